"""The releases, unpacked from the project's history."""

import os
import subprocess
import sys
import tarfile
from io import BytesIO
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
RELEASES = {"42b7ff0": "0.1.0", "04a7903": "0.2.0"}


@pytest.fixture(scope="session")
def trees(tmp_path_factory):
    """Each release's files, by its commit."""
    folders = {}
    for commit, version in RELEASES.items():
        folders[commit] = tmp_path_factory.mktemp(commit)
        archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
        with tarfile.open(fileobj=BytesIO(archive)) as files:
            files.extractall(folders[commit], filter="data")
        assert f'"{version}"' in (folders[commit] / "icelib/__init__.py").read_text("utf-8")
    return folders


@pytest.fixture(scope="session")
def python(tmp_path_factory):
    """Run Python with the icelib of a given tree, and give what it prints."""
    elsewhere = tmp_path_factory.mktemp("elsewhere")

    def run(tree, *arguments, allowed=(0,)):
        done = subprocess.run(
            [sys.executable, *map(str, arguments)],
            cwd=elsewhere,
            env=os.environ | {"PYTHONPATH": str(tree)},
            capture_output=True,
            text=True,
        )
        assert done.returncode in allowed, done.stdout[-4000:] + done.stderr[-4000:]
        return done.stdout

    return run
