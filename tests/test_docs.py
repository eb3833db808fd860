"""The manual's examples, run as written. Blocks marked console set up machines, and are not run."""

import re
import shlex
from pathlib import Path

import pytest

from docs import generate
from icelib.cli import run_command
from icelib.errors import collect_warnings
from icelib.reports.case_files import read_cases
from icelib.reports.workspace import init_workspace
from icelib.shell import read_ship

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page):
    text = page.read_text(encoding="utf-8")
    return re.findall(r"^```(python|sh|yaml|csv)\n(.*?)^```", text, flags=re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda p: p.name)
def test_examples_run(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    init_workspace(tmp_path)
    names = {}
    for language, code in blocks(page):
        if language == "python":
            capsys.readouterr()
            with collect_warnings():
                exec(code, names)
            # A comment after a print states what it prints.
            printed = capsys.readouterr().out.splitlines()
            for stated in re.findall(r"^print\(.*\)  # (.*)$", code, flags=re.MULTILINE):
                assert stated in printed
        elif language == "sh" and page.name == "README.md":
            continue  # .ci/check_readme.py runs these, in a fresh clone
        elif language == "sh":
            for line in code.replace("\\\n", " ").splitlines():
                if words := shlex.split(line, comments=True):
                    assert words[0] == "icelib" and run_command(words[1:]) == 0, line
        else:  # a case file, named in its first line
            path = Path(code.splitlines()[0].removeprefix("# "))
            path.write_text(code, encoding="utf-8")
            assert (read_ship if "ship_format" in code else read_cases)(path)


@pytest.mark.parametrize("name", generate.PAGES)
def test_a_generated_page_follows_the_code(name):
    assert (ROOT / "docs" / name).read_text(encoding="utf-8") == generate.PAGES[name](), "make docs"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
