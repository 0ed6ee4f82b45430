"""The pictures that a pane can ask for. They are sampled on demand, and no run counts their evaluations."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np

from cgtui.session.analysis.landscape.survey import LandscapeRequest
from cgtui.session.analysis.notation import indexed
from cgtui.session.analysis.search_picture import LineCurve
from cgtui.session.runs.replay import Replay
from cgtui.session.solver_thread import Steps
from solvers.vectors import Vector

_BUCKETS = 400


class ComponentRanges(NamedTuple):
    """The least and the greatest component in each run of indices, and the largest of all."""

    name: str
    first_indices: Vector
    least: Vector
    greatest: Vector
    peak_index: int
    peak: float


@dataclass(frozen=True)
class Components:
    """Gives the ComponentRanges of x, of g and of the d that led there."""

    k: int

    def take(self, replay: Replay, show: Callable[[object], None]) -> Steps[None]:
        yield from replay.seek(self.k)
        named = {indexed("x", self.k): replay.x, indexed("g", self.k): replay.g}
        named |= {indexed("d", self.k - 1): replay.d} if self.k else {}
        show([_ranges(name, vector) for name, vector in named.items()])


def _ranges(name: str, vector: Vector) -> ComponentRanges:
    starts = np.unique(np.linspace(0, vector.size, _BUCKETS, endpoint=False).astype(np.intp))
    peak = max(int(vector.argmax()), int(vector.argmin()), key=lambda index: abs(vector[index]))
    least, greatest = np.fmin.reduceat(vector, starts), np.fmax.reduceat(vector, starts)
    return ComponentRanges(name, starts.astype(np.float64), least, greatest, peak, float(vector[peak]))


Subject: TypeAlias = LineCurve | Components | LandscapeRequest
