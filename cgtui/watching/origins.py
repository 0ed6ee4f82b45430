"""Where in the user's source each call came from, and the numbers in its variables at the time."""

import linecache
import os
import sysconfig
from array import array
from functools import cache
from types import FrameType
from typing import NamedTuple

import numpy as np

from cgtui.namesakes import ROOT, SHARED_NAMES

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
        values = iter(self.values)
        return [(place, {name: next(values) for name in place.names}) for place in self.places]


def look_at_stack(frame: FrameType | None) -> tuple[int, tuple[FrameType, ...], Origin]:
    """The site, the scope and the origin of a call that `frame` is making. `Call` explains the first two."""
    scope, instructions, places = [], [], list[SourcePlace]()
    values: list[float] = []
    while frame is not None:
        scope.append(frame)
        instructions.append(frame.f_lasti)
        code = frame.f_code
        if len(places) < _MOST_FRAMES and is_users(code.co_filename):
            numbers = {name: value for name, value in frame.f_locals.items() if type(value) in _NUMBERS}
            names = tuple(numbers)[-_MOST_NUMBERS:]
            values += [*numbers.values()][-_MOST_NUMBERS:]
            places.append(SourcePlace(code.co_filename, frame.f_lineno, code.co_name, names))
        frame = frame.f_back
    return hash(tuple(instructions)), tuple(scope), Origin(tuple(places), values)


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
        self.values.extend([value if -1e308 < value < 1e308 else _extreme(value) for value in origin.values])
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


def _extreme(value: float) -> float:
    """An integer may be too large for a double."""
    return value if not isinstance(value, int) else np.inf if value > 0 else -np.inf
