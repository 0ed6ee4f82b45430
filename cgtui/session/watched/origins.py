"""Where in the user's source each call came from, and the numbers in its variables at the time."""

import linecache
import os
import sysconfig
from array import array
from functools import cache, lru_cache
from inspect import CO_GENERATOR
from types import FrameType
from typing import NamedTuple

import numpy as np

from cgtui.namesakes import ROOT, SHARED_NAMES
from solvers.vectors import packed

_MOST_FRAMES, _MOST_NUMBERS = 3, 24
_NUMBERS = frozenset((float, int, np.float64, np.float32, np.int64, np.int32))
_NOT_THE_USERS = (
    *(f"{ROOT / name}{os.sep}" for name in ("cgtui", *SHARED_NAMES)),
    *(sysconfig.get_path(name) + os.sep for name in ("stdlib", "purelib", "platlib", "scripts")),
    "<frozen",
)


class SourcePlace(NamedTuple):
    """A line of the user's, and the names of the variables there that held numbers."""

    file: str
    line: int
    function: str
    names: tuple[str, ...]


class Origin(NamedTuple):
    """The user's own frames, innermost first. `values` go with all their names, in order."""

    places: tuple[SourcePlace, ...]
    values: list[float]

    def frames(self) -> list[tuple[SourcePlace, dict[str, float]]]:
        values = map(_as_double, self.values)
        return [(place, {name: next(values) for name in place.names}) for place in self.places]


class StackReader:
    """Frames that have been waiting on one callee since the last call have not changed, and are not read again."""

    def __init__(self) -> None:
        self._scope: tuple[FrameType, ...] = ()
        self._outer: list[tuple[int, Origin]] = []
        """For each frame of the scope, outermost first: the site and the origin of the call that made it."""

    def read(self, frame: FrameType | None) -> tuple[int, tuple[FrameType, ...], Origin]:
        """The site, the scope and the origin of a call that `frame` is making. `Call` explains the first two."""
        old, outer, fresh, shared = self._scope, self._outer, [], len(self._scope)
        site, origin = _NOWHERE
        while frame is not None:
            fresh.append(frame)
            if frame in old and not frame.f_code.co_flags & CO_GENERATOR:
                shared = old.index(frame) + 1
                site, origin = outer[-shared]
                break
            frame = frame.f_back
        del outer[len(old) - shared :]
        for each in reversed(fresh):
            outer.append((site, origin))
            site = hash((site, each.f_lasti))
            if is_users(each.f_code.co_filename):
                origin = _inside(origin, each)
        self._scope = (*fresh, *old[shared:])
        return site, self._scope, origin


_NOWHERE = 0, Origin((), [])


def _inside(outer: Origin, frame: FrameType) -> Origin:
    numbers = {name: value for name, value in frame.f_locals.items() if type(value) in _NUMBERS}
    place = _place(frame.f_code.co_filename, frame.f_lineno, frame.f_code.co_name, tuple(numbers))
    places, values = _NOWHERE[1] if place.function == "<module>" else outer  # What ran a file is no part of it.
    if len(places) == _MOST_FRAMES:
        places, values = places[:-1], values[: len(values) - len(places[-1].names)]
    return packed(Origin, ((place, *places), [*numbers.values()][-_MOST_NUMBERS:] + values))


@lru_cache(maxsize=256)
def _place(file: str, line: int, function: str, names: tuple[str, ...]) -> SourcePlace:
    return SourcePlace(file, line, function, names[-_MOST_NUMBERS:])


@cache
def is_users(file: str) -> bool:
    return not (file.startswith(_NOT_THE_USERS) or f"{os.sep}site-packages{os.sep}" in file)


class OriginLog:
    """The origin of the start and then of each trial, packed. `sources` has the text that ran, by file.

    One thread may append while others read.
    """

    def __init__(self) -> None:
        self.stacks: list[tuple[SourcePlace, ...]] = []
        self.sources: dict[str, list[str]] = {}
        self.stack_numbers, self.starts, self.values = array("d"), array("d"), array("d")
        self._numbers: dict[tuple[SourcePlace, ...], int] = {}

    def append(self, origin: Origin) -> None:
        if (number := self._numbers.get(origin.places)) is None:
            number = self._numbers[origin.places] = len(self.stacks)
            self.stacks.append(origin.places)
            for place in origin.places:
                self.source(place.file)
        self.starts.append(len(self.values))
        try:
            self.values.fromlist(origin.values)
        except OverflowError:
            self.values.extend(map(_as_double, origin.values))
        self.stack_numbers.append(number)

    def at(self, index: int) -> Origin | None:
        if index >= len(self.stack_numbers):
            return None
        places, start = self.stacks[int(self.stack_numbers[index])], int(self.starts[index])
        return Origin(places, self.values[start : start + sum(len(place.names) for place in places)].tolist())

    def source(self, file: str) -> list[str]:
        """Reads the file the first time. A recording uses `sources` alone."""
        if file not in self.sources:
            self.sources[file] = [line.rstrip() for line in linecache.getlines(file)]
        return self.sources[file]


def _as_double(value: float) -> float:
    """An integer may be too large for a double."""
    return float(max(-(10**308), min(value, 10**308)) if isinstance(value, int) else value)
