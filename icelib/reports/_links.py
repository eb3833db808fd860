"""Cases that take another case's output: by `case:NAME`, or by a path into its folder."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from icelib.cases import Case, spellings
from icelib.errors import InputError, unknown_name
from icelib.reports.folders import folder_names
from icelib.reports.store import manifest
from icelib.studies import RESULTS_TAKEN_AS

_PREFIX = "case:"


class Links:
    """Where the cases of a batch write, and so which of them an input comes from.

    Without `out`, only `case:NAME` can be told.
    """

    def __init__(self, names: Sequence[str], out: Path | None) -> None:
        self.folders, self._out = folder_names(names), out

    @cached_property
    def _owners(self) -> dict[str, str]:
        # By its name too: a path may well spell that where the folder's is cut or marked.
        pairs = [*zip(self.folders, self.folders, strict=True), *self.folders.items()]
        return {folder: name for name, folder in pairs}

    @cached_property
    def _linked_folders(self) -> dict[Path, str]:
        """The case folders that are symbolic links, by where they lead."""
        paths = self._out.iterdir() if self._out and self._out.is_dir() else []
        links = (path for path in paths if path.name in self._owners and path.is_symlink())
        return {path.resolve(): self._owners[path.name] for path in links}

    def _owner(self, folder: Path) -> str | None:
        assert self._out
        same = folder.parent == self._out.resolve()
        if not same and folder.parent.is_dir() and self._out.is_dir():
            same = folder.parent.samefile(self._out)
        if not same:
            return self._linked_folders.get(folder)
        if folder.name in self._owners or not folder.is_dir():
            return self._owners.get(folder.name)
        # Windows and macOS open a folder under its name in any case.
        alike = (own for own in self._owners if own.casefold() == folder.name.casefold())
        paths = (path for own in alike if (path := self._out / own).is_dir())
        return next((self._owners[path.name] for path in paths if path.samefile(folder)), None)

    def source(self, text: str, base: Path) -> tuple[str, str] | None:
        """The case that writes this input, and the file's name; None if it is no case's output."""
        if text.lower().startswith(_PREFIX):
            name = text[len(_PREFIX) :].strip()
            if name in self.folders:
                return name, "results.json"
            head, _, file = name.replace("\\", "/").rpartition("/")
            if head in self.folders and file.strip("."):
                return head, file
            raise InputError(unknown_name("case", name, list(self.folders)[:1000])[:300])
        for path in map(Path.resolve, spellings(text, base) if self._out else ()):
            if owner := self._owner(path):
                return owner, "results.json"
            # A file that the user keeps in a case's folder is no output.
            owner = self._owner(path.parent)
            if owner and (not path.exists() or path.name in manifest(path.parent)["files"]):
                return owner, path.name
        return None

    def awaited(self, text: str, base: Path) -> str | None:
        """What stands in a case for an input that another case writes, and may not be there yet."""
        found = self.source(text, base)
        if found is None or self._out is None:
            return found and text
        return str(self._out.resolve() / self.folders[found[0]] / found[1])

    def join(self, cases: Sequence[Case]) -> tuple[list[Case], Mapping[str, set[str]]]:
        """The cases with paths for their links, and the names of the cases that each waits for."""
        studies = {case.name: case for case in cases} if any(c.files for c in cases) else {}
        joined = []
        needs: dict[str, set[str]] = {}
        for case in cases:
            for key in case.files:
                if not (found := self.source(case.parameters[key], Path())):
                    continue
                other = studies[found[0]]
                if key in RESULTS_TAKEN_AS and case.is_shipped and other.is_shipped:
                    _check_kind(key, case, other)
                needs[case.name] = needs.get(case.name, set()) | {other.name}
                path = self.awaited(case.parameters[key], Path())
                case = replace(case, parameters={**case.parameters, key: path})
            joined.append(case)
        try:
            TopologicalSorter(needs).prepare()
        except CycleError as error:
            circle = " needs ".join(map(repr, reversed(error.args[1])))
            raise InputError(f"case {circle}: break this cycle") from None
        return joined, needs


def _check_kind(key: str, case: Case, other: Case) -> None:
    if other.study != RESULTS_TAKEN_AS[key] and other.name != case.name:
        raise InputError(
            f"case {case.name!r} takes its {key} from {other.name!r}, which makes no "
            f"{key.removesuffix('_file')}: name a case of {RESULTS_TAKEN_AS[key]}"
        )
