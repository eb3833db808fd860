"""Write docs/studies.md from the studies' input models: make docs."""

from pathlib import Path

from icelib.studies import STUDY_NAMES, get_study
from icelib.studies.definition import InputSpec
from icelib.views.fragments import input_text

_HEAD = """\
# The studies and their inputs

<!-- Written by `make docs` from the input models. Edit those. -->

`icelib list STUDY` prints the same in a terminal. Inputs in bold are the ones that matter most.
An optional input is unset with `null`. Each default is labelled by its origin:

| origin | meaning |
|---|---|
| published | printed in the source |
| inferred | worked back from the source's results |
| assumed | missing from the source, and chosen here: check it for your ship |
| synthetic | simulated, as an example |
"""


def _row(spec: InputSpec) -> str:
    name = f"**`{spec.name}`**" if spec.primary else f"`{spec.name}`"
    allowed = spec.range_text or spec.wanted_text
    cells = [name, input_text(spec, spec.default), spec.unit, allowed, spec.origin, spec.meaning]
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def studies_page() -> str:
    studies = [get_study(name) for name in STUDY_NAMES]
    lines = [_HEAD, "| study | question |", "|---|---|"]
    lines += [f"| [{study.name}](#{study.name}) | {study.question} |" for study in studies]
    for study in studies:
        lines += ["", f"## {study.name}", "", f"{study.title}. Source: {study.source}.", ""]
        lines += ["| input | default | unit | allowed | origin | meaning |", "|---" * 6 + "|"]
        lines += map(_row, study.specs.values())
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    Path(__file__).with_name("studies.md").write_text(studies_page(), encoding="utf-8")
