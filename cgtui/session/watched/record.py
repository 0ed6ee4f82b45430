"""What a watched run knows beyond its rows: the assessment, the iterates that were kept, and the source lines."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from cgtui.session.watched.kept import KeptIterates
from cgtui.session.watched.origins import OriginLog
from solvers.inference.observer import Assessment
from solvers.parameters import Values

if TYPE_CHECKING:
    from cgtui.session.runs.run import Run

MOST_TOGETHER = 4
"""Watched runs that share the plots. That leaves room for a fork and a rival."""


@dataclass(eq=False)
class WatchedRecord:
    """`given` is what --set said. `extra_calls` are ours, and no part of `f_calls` and `g_calls`.

    `siblings` are all the runs of the program so far, this one among them, and they share `notes`. Those with one
    `problem` minimise the same function. `gradient_is_right` says that our own calls confirmed the gradient.
    """

    given: Values
    siblings: list["Run"]
    notes: list[str]
    problem: int = 0
    kept: KeptIterates = field(default_factory=KeptIterates)
    origins: OriginLog = field(default_factory=OriginLog)
    assessment: Assessment = field(default_factory=Assessment)
    f_calls: int = 0
    g_calls: int = 0
    extra_calls: int = 0
    gradient_is_right: bool = False


def shown_with(run: "Run") -> list["Run"]:
    """A watched run, after the latest of its earlier siblings that are of the same problem."""
    record = run.watched
    assert record is not None
    earlier = record.siblings[: record.siblings.index(run) + 1]
    return [each for each in earlier if each.watched and each.watched.problem == record.problem][-MOST_TOGETHER:]
