import errno
import os
from pathlib import Path

import pytest

from icelib.errors import InputError
from icelib.reports import store

OLD = {"results.json": b"old", "report.html": b"old", "gone.csv": b"old"}
NEW = {"results.json": b"new", "report.html": b"new"}


def content(folder):
    return {p.name: p.read_bytes() for p in folder.iterdir() if p.name != store.MANIFEST}


@pytest.fixture
def folder(tmp_path):
    store.publish(tmp_path, tmp_path / "case", OLD, "report", fingerprint="old")
    return tmp_path / "case"


def test_only_icelibs_own_files_are_replaced(folder):
    (folder / "notes.txt").write_bytes(b"mine")
    (folder / "report.html").write_bytes(b"edited")
    assert not store.is_current(folder, "old")
    store.publish(folder.parent, folder, NEW, "report", fingerprint="new")
    assert content(folder) == NEW | {"notes.txt": b"mine", "report.edited-1.html": b"edited"}
    assert store.is_current(folder, "new")


def test_a_file_in_the_way_is_refused(folder):
    (folder / "costs.csv").write_bytes(b"mine")
    with pytest.raises(InputError, match=r"costs\.csv was not written by icelib"):
        store.publish(folder.parent, folder, NEW | {"costs.csv": b"new"}, "report")
    assert content(folder) == OLD | {"costs.csv": b"mine"}


def test_a_batch_does_not_replace_a_report(folder):
    with pytest.raises(InputError, match="holds a report"):
        store.publish(folder, folder, {"index.html": b""}, "batch")


def test_a_full_disk_leaves_everything_as_it_was(folder, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    for target in (folder, folder.parent / "other"):
        with pytest.raises(OSError, match="No space"):
            store.publish(folder.parent, target, NEW, "report")
    assert content(folder) == OLD and store.is_current(folder, "old")
    assert list(folder.parent.iterdir()) == [folder]


@pytest.mark.parametrize("renames", range(1, 4))
def test_a_stop_between_renames_is_mended_by_the_next_run(folder, monkeypatch, renames):
    replace, left = Path.replace, iter(range(renames))

    def until_stopped(self, target):
        if next(left, None) is None:
            raise KeyboardInterrupt
        return replace(self, target)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Path, "replace", until_stopped)
        store.publish(folder.parent, folder, NEW, "report", fingerprint="new")
    assert "results.json" not in content(folder) or content(folder) == NEW
    assert not store.is_current(folder, "old") and not store.is_current(folder, "new")
    store.publish(folder.parent, folder, NEW, "report", fingerprint="new")
    assert content(folder) == NEW


def test_two_runs_cannot_share_a_folder(tmp_path):
    with store.claimed(tmp_path), pytest.raises(InputError, match="another icelib"):
        store.claimed(tmp_path).__enter__()
