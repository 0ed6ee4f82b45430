"""What a lesson holds, and how large it may be."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from cgtui.inputs.choices import Choices
from cgtui.inputs.expressions.conditions import RowCondition
from cgtui.session.analysis.scene import Scene

MAX_BYTES = 200_000
MAX_STOPS = 100
MAX_TITLE = 80
MAX_CAPTION = 600
MAX_N = 10_000
MAX_FORKS = 8
"""Forks of forks, in one run."""

MAX_ITERATIONS = 10_000
MAX_SECONDS = 10
"""A stop computes its runs ahead, but each only this far, and all of them only for this long."""

END: Literal["end"] = "end"
Place: TypeAlias = int | RowCondition | Literal["end"]
"""An iteration, the first one at which a condition holds, or the last."""


class PlannedRun(NamedTuple):
    """A run from the start or, with a `parent`, a fork that leaves that run at the place `at`."""

    choices: Choices
    label: str = ""
    parent: "PlannedRun | None" = None
    at: Place = 0


@dataclass(frozen=True)
class Stop:
    """`active` is an index into `runs`, and `at` a place in that run. `trial` counts from 0.

    A stop that is to `play` moves on from its place at once. `line` is where it begins in its file.
    """

    caption: str
    runs: tuple[PlannedRun, ...]
    scene: Scene
    active: int = 0
    at: Place = 0
    trial: int | None = None
    play: bool = False
    line: int = 0


@dataclass(frozen=True)
class Lesson:
    """`source` names it in messages: the id of one of ours, or a file."""

    source: str
    title: str
    about: str
    stops: tuple[Stop, ...]
