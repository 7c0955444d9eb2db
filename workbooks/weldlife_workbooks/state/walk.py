"""Find the workbooks below folders, and say what else might have been one.

Links are followed last, so that a file that can be reached in two ways keeps its real name.
"""

import os
from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from weldlife.messages import message, system_message
from weldlife_workbooks.state import file_kinds, outputs, records
from weldlife_workbooks.state.jobs import (
    BROKEN_LINK,
    STATE_FOLDER,
    SUFFIXES,
    SUMMARY,
    InputGoneError,
    Inputs,
    Job,
    PassedOver,
    UsageError,
    record_path,
    with_outputs,
)

_HIDDEN = message("passed-hidden", "its name starts with a dot, which hides it: rename it")
_FORMAT = message("passed-format", "weldlife does not read this format: save it as .xlsx")
_LOOP = message("passed-loop", "a link to a folder that holds the input folder itself")
_SHORTCUT = message(
    "passed-shortcut", "a Windows shortcut is not followed: name its target in the command"
)
_IN_OUT = message(
    "passed-in-out", "it is in the output folder, and is not a result: move it to the inputs"
)
_EDITED = message(
    "passed-edited",
    "a result that was edited after weldlife wrote it: make the edit in the input, "
    "or move this file to the inputs",
)


def find_jobs(paths: Iterable[Path], out: Path) -> list[Job]:
    return find_inputs(paths, out).jobs


def find_inputs(paths: Iterable[Path], out: Path) -> Inputs:
    out = out.resolve()
    if out.exists() and not out.is_dir():
        raise UsageError(
            message("job-out-is-file", "the output folder {folder} is a file", folder=out)
        )
    walk = Walk(out)
    for given in paths:
        path = given.resolve()
        if not path.exists():
            raise InputGoneError(message("job-missing", "{path} does not exist", path=given))
        if path == out:
            raise UsageError(
                message("job-out-is-input", "the output folder must differ from the input folder")
            )
        if path.is_dir():
            walk.add_folder(path)
        else:
            walk.add_file(path, given.name)
    walk.finish()
    return Inputs(with_outputs(walk.names, out), walk.passed_over)


@dataclass(frozen=True)
class _Place:
    path: Path
    """As it was reached."""
    real: Path
    root: Path
    """The folder that was named."""
    owner: Path | None
    """The nearest folder above it that is or was an output folder."""

    @property
    def name(self) -> str:
        return self.path.relative_to(self.root).as_posix()


class Walk:
    def __init__(self, out: Path) -> None:
        self.names: dict[Path, str] = {}
        """Of each input."""
        self.passed_over: list[PassedOver] = []
        self._out = out
        self._seen: dict[Path, _Place] = {}
        self._links: deque[_Place] = deque()
        self._named_results: list[tuple[_Place, Path]] = []

    def add_file(self, path: Path, name: str) -> None:
        """A file that is named is an input, whatever it is. Its path must be resolved."""
        self._seen.setdefault(path, _Place(path, path, path.parent, None))
        self.names.setdefault(path, name)

    def add_folder(self, path: Path) -> None:
        """Its path must be resolved."""
        self._folder(_Place(path, path, path, self._owner_above(path)))

    def finish(self) -> None:
        while self._links:
            self._link(self._links.popleft())
        for place, stored in self._named_results:
            record = records.load(stored)
            if not (record and Path(record.source) in self.names):
                self.names.setdefault(place.path, place.name)
        read = {place.path for place in self._seen.values()}  # such as a hidden file that is named
        unique = {each.path: each for each in self.passed_over if each.path not in read}
        self.passed_over = sorted(unique.values(), key=lambda each: each.name)

    def _pass(self, place: _Place, reason: str) -> None:
        self.passed_over.append(PassedOver(place.path, place.name, reason))

    def _is_output_folder(self, folder: Path) -> bool:
        return folder == self._out or os.path.isdir(folder / STATE_FOLDER)  # noqa: PTH112

    def _owner_above(self, real: Path) -> Path | None:
        return next(filter(self._is_output_folder, real.parents), None)

    def _is_first_visit(self, place: _Place) -> bool:
        first = self._seen.setdefault(place.real, place)
        if first.path != place.path:
            name = first.name if first.path != first.root else first.path.name
            self._pass(place, message("passed-same", "another way to {name}", name=name))
        return first is place

    def _folder(self, place: _Place) -> None:
        if not self._is_first_visit(place):
            return
        owner = place.real if self._is_output_folder(place.real) else place.owner
        try:
            with os.scandir(place.path) as listing:
                entries = sorted(listing, key=lambda entry: entry.name)
        except OSError as error:
            # Windows puts links that nobody may list, such as My Music, into Documents.
            if place.path != place.real and isinstance(error, PermissionError):
                del self._seen[place.real]
                return self._pass(place, system_message(error))
            raise InputGoneError(
                message(
                    "job-cannot-list",
                    "cannot list {folder}: {cause}",
                    folder=place.path,
                    cause=error.strerror,
                )
            ) from None
        for entry in sorted(entries, key=lambda entry: entry.is_dir(follow_symlinks=False)):
            if file_kinds.is_of_a_program(entry.name) and not entry.is_file(follow_symlinks=False):
                continue
            below = _Place(place.path / entry.name, place.real / entry.name, place.root, owner)
            if _is_link(entry, below.real):
                self._links.append(below)
            elif entry.is_dir():
                self._subfolder(below)
            else:
                self._file(below)

    def _subfolder(self, place: _Place) -> None:
        if not place.path.name.startswith("."):
            self._folder(place)
        elif not self._is_output_folder(place.real) and file_kinds.holds_spreadsheets(place.path):
            self._pass(place, _HIDDEN)

    def _link(self, link: _Place) -> None:
        real = Path(os.path.realpath(link.path))  # unlike `resolve`, it bears a loop
        place = _Place(link.path, real, link.root, self._owner_above(real))
        if os.path.isdir(real):  # noqa: PTH112
            if place.root.is_relative_to(real):
                self._pass(place, _LOOP)
            else:
                self._subfolder(place)
        elif not os.path.exists(real) and file_kinds.may_name_a_folder(link.path.name):  # noqa: PTH110
            self._pass(place, BROKEN_LINK)
        else:  # a broken link with a workbook's name is an input that fails
            self._file(place)

    def _file(self, place: _Place) -> None:
        name = place.path.name.lower()
        if name.endswith(".lnk") and file_kinds.is_shortcut_to_inputs(place.path):
            self._pass(place, _SHORTCUT)
        elif not file_kinds.is_spreadsheet(name):
            return
        elif name.startswith("."):
            self._pass(place, _HIDDEN)
        elif not name.endswith(SUFFIXES):
            self._pass(place, _FORMAT)
        elif place.owner:
            self._in_output_folder(place, place.owner)
        else:
            self._input(place)

    def _input(self, place: _Place) -> None:
        if self._is_first_visit(place):
            self.names.setdefault(place.path, place.name)

    def _in_output_folder(self, place: _Place, owner: Path) -> None:
        """In a folder that is itself named, a result is an input, unless its own input is one."""
        name = place.real.relative_to(owner).as_posix()
        stored = record_path(owner, name)
        is_named = place.root.is_relative_to(owner)
        if outputs.is_untouched(place.path, stored):
            if is_named and name != SUMMARY:
                self._named_results.append((place, stored))
        elif name == SUMMARY and not outputs.is_foreign(place.path):
            return
        elif is_named:
            self._input(place)
        elif stored.exists() and not outputs.is_foreign(place.path):
            self._pass(place, _EDITED)
        elif owner == self._out:
            self._pass(place, _IN_OUT)
        else:
            self._input(place)


def _is_link(entry: os.DirEntry[str], real: Path) -> bool:
    """To Python, a junction on Windows is a folder, and no symbolic link."""
    if entry.is_symlink():
        return True
    if not entry.is_dir(follow_symlinks=False):
        return False
    # A broken junction may resolve to itself.
    return Path(os.path.realpath(real)) != real or not os.path.exists(real)  # noqa: PTH110
