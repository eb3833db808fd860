"""From a case to the content of its folder, through papermill."""

import base64
import json
from dataclasses import dataclass, field
from typing import Any

from icelib.cases import Case, notebook_defaults
from icelib.reports._workers import StoppedError
from icelib.reports.kernel import Kernel, KernelPool
from icelib.studies import STUDY_NAMES, Progress, input_digests, make_record, no_progress, plain

FIXED_FILES = ("report.html", "report.ipynb", "results.json")


@dataclass(frozen=True)
class Output:
    """A case's files by name, and what an index says of it.

    `error` is empty if the case ran; `refused` tells that its input was at fault.
    """

    files: dict[str, bytes]
    summary: dict[str, Any] = field(default_factory=dict)
    error: str = ""
    refused: bool = False


def failure(error: str, detail: str = "", notebook: Any = None, refused: bool = False) -> Output:
    """The output of a case that failed."""
    files = {"error.txt": f"{error}\n\n{detail}".rstrip().encode(errors="replace") + b"\n"}
    if notebook is not None:
        files["report.ipynb"] = _notebook_bytes(notebook)
    return Output(files, error=" ".join(error.split())[:1000], refused=refused)


def _notebook_bytes(notebook: Any) -> bytes:
    return json.dumps(notebook, indent=1).encode()


def _parameterised(content: bytes, case: Case) -> Any:
    import nbformat
    from papermill.parameterize import parameterize_notebook

    # Through the converter and not the reader, whose schema check would be paid for every case.
    notebook = nbformat.v4.to_notebook_json(json.loads(content))
    notebook = nbformat.v4.upgrade(notebook) if notebook.nbformat_minor < 5 else notebook
    notebook.metadata.papermill = {"parameters": {}}
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    notebook.metadata.kernelspec = nbformat.from_dict(kernel)
    for cell in notebook.cells:
        cell.metadata.setdefault("tags", [])
    parameters = dict(case.parameters)
    # For Report, which cannot tell otherwise whether a default in the cell was typed.
    if case.is_shipped and case.files:
        parameters["_as_shipped"] = True
    if case.warnings:
        parameters["_case_warnings"] = list(case.warnings)
    if not parameters:
        return notebook
    return parameterize_notebook(notebook, parameters, kernel_name="python3")


def run_case(
    case: Case, pool: KernelPool, timeout_s: float, progress: Progress = no_progress
) -> Output:
    """Execute a case. Whatever goes wrong in it comes back as a failed Output."""
    try:
        # A reset clears variables but not modules, and a user's notebook may change those.
        with pool.lend(reuse=case.is_shipped) as kernel:
            views = [case.study] if case.study in STUDY_NAMES else []
            modules = [f"icelib.views.{name}" for name in ("report", *views)]
            kernel._launch(modules, draws_aside=pool.alone and case.is_shipped)
            return _execute(case, kernel, timeout_s, progress)
    except Exception as error:
        return failure(f"{type(error).__name__}: {error}")


def _execute(case: Case, kernel: Kernel, timeout_s: float, progress: Progress) -> Output:
    # Only now, so that this process and a new kernel import side by side.
    from nbclient.exceptions import CellExecutionError, DeadKernelError

    from icelib.reports._engine import KernelEngine
    from icelib.reports.export import report_html, without_colours

    notebook = None
    try:
        content = case.notebook.read_bytes()
        notebook = _parameterised(content, case)
        if case.is_shipped and not kernel.runs:
            report_html(notebook, "")  # sets the text, which is kept, while the kernel starts
        KernelEngine.execute_notebook(
            notebook,
            "python3",
            progress_bar=False,
            kernel=kernel,
            folder=str(case.notebook.parent),
            timeout_s=timeout_s,
            progress=progress,
        )
        return _collect(notebook, case, notebook_defaults(content))
    except CellExecutionError as error:
        if error.ename == "InputError":
            return failure(error.evalue, notebook=notebook, refused=True)
        detail = without_colours(error.traceback)
        return failure(f"{error.ename}: {error.evalue}", detail, notebook)
    except StoppedError as error:
        return failure(str(error), notebook=notebook)
    except DeadKernelError:
        return failure("the kernel died: it may have run out of memory", notebook=notebook)
    except Exception as error:
        return failure(f"{type(error).__name__}: {error}", notebook=notebook)


def _collect(notebook: Any, case: Case, defaults: dict[str, Any]) -> Output:
    from icelib.reports.export import carried, report_html

    parts = [carried(output) for cell in notebook.cells for output in cell.get("outputs", [])]
    top = next((part for part in parts if part.get("role") == "top"), None)
    if top is None and any(part.get("role") == "style" for part in parts):
        return failure("the notebook has no answer: end it with report.finish(...)", "", notebook)
    inputs = defaults | dict(case.parameters)
    top = top or {"title": case.study, "record": make_record(case.study, inputs, {}, [])}
    record = top["record"] | {"inputs": plain(inputs) | top["record"]["inputs"]}
    stored = record.get("input_sha256", {})
    others = {key: case.parameters[key] for key in case.files if key not in stored}
    for key, found in input_digests(others).items():
        record[key] = record.get(key, {}) | found
    own = {k: "user" if k in case.parameters else "default" for k in record["inputs"]}
    record["input_origins"] = own | record.get("input_origins", {})
    texts = {f"{n}.csv": text for part in parts for n, text in part.get("tables", {}).items()}
    texts["report.html"] = report_html(notebook, top["title"])
    files = {name: text.encode(errors="replace") for name, text in texts.items()}
    # Taken out of the notebook, which need not hold a second copy.
    files |= {name: base64.b64decode(data) for name, data in top.get("files", {}).items()}
    top.get("files", {}).clear()
    files["report.ipynb"] = _notebook_bytes(notebook)
    files["results.json"] = json.dumps(record, indent=2).encode() + b"\n"
    summary = {key: top[key] for key in ("title", "answer", "headlines") if key in top}
    return Output(files, json.loads(json.dumps(summary)))
