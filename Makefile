PYTHON ?= python3
BIN := .venv/bin
# More than four workers would only crowd the browser tests.
PYTEST_FLAGS ?= -n auto --maxprocesses 4

.PHONY: reports dashboards lab validate test compatible lint bench docs

reports: .venv/.base
	$(BIN)/icelib batch --out reports

dashboards: .venv/.base
	$(BIN)/icelib serve

# Without its ./ the folder would be taken for a subcommand of jupyter lab.
# The flags keep JupyterLab from asking the internet for news, updates and extensions.
lab: .venv/.base
	$(BIN)/icelib init workspace
	$(BIN)/jupyter lab ./workspace --LabApp.news_url=None --LabApp.extension_manager=readonly \
		--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate

validate: .venv/.base
	$(BIN)/icelib validate

test: .venv/.test
	$(BIN)/pytest --nbval-lax --nbval-current-env --dist loadscope --no-loadscope-reorder $(PYTEST_FLAGS)

# Holds today's code to each release's API, notebooks and stored files. It needs the git history.
compatible: .venv/.test
	$(BIN)/pytest tests/release

lint: .venv/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: .venv/.bench
	$(BIN)/python -m tests.benchmarks $(BENCH)

docs: .venv/.base
	$(BIN)/python docs/generate.py

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "icelib needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.base: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e .
	@touch $@

.venv/.test: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e ".[test,dask]"
	@touch $@ .venv/.base

.venv/.bench: .venv/.test
	$(BIN)/python -m pip install --quiet -e ".[bench]"
	@touch $@
