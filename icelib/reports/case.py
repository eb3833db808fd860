"""What tells whether a case's stored outputs are still those of the case."""

import hashlib
import json
from functools import cache
from pathlib import Path

import icelib
from icelib import cases
from icelib.resources import shipped
from icelib.studies import input_digest


@cache
def code_digest() -> str:
    """Tells one icelib from another, even in a checkout that is edited under one version."""
    package = Path(icelib.__file__).parent
    paths = [p for p in package.rglob("*") if p.suffix in (".py", ".j2", ".css", ".js")]
    # The studies read the data, but for the case files, which are the user's to edit.
    paths += [p for p in shipped("data").rglob("*") if p.parent.name != "cases"]
    # Line ends differ between a Windows checkout and a wheel.
    contents = (p.read_bytes().replace(b"\r\n", b"\n") for p in paths if p.is_file())
    parts = sorted(hashlib.sha256(content).hexdigest() for content in contents)
    return hashlib.sha256(" ".join([icelib.__version__, *parts]).encode()).hexdigest()


def fingerprint(case: cases.Case, digests: dict[Path, str]) -> str:
    """Changes when anything does that the case's outputs depend on. `digests` is a cache."""
    paths = {key: Path(case.parameters[key]) for key in case.files}
    for path in {case.notebook, *paths.values()} - digests.keys():
        digests[path] = input_digest(path)
    inputs = dict(case.parameters) | {k: [p.name, digests[p]] for k, p in paths.items()}
    facts = [code_digest(), digests[case.notebook], inputs]
    return hashlib.sha256(json.dumps(facts, sort_keys=True).encode()).hexdigest()
