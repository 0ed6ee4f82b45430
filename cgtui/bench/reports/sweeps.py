"""Cost and problems solved against a parameter.

A sweep is known by its labels, such as `dhs mu=2` and `dhs mu=4`, so a table that a user typed can hold one too.
"""

import math
import re
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from cgtui.bench.reports.profiles import Profile
from cgtui.text import counted, exact

_SETTING = re.compile(r"(?<!\S)([^\W\d]\w*)=([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,3})?)(?!\S)")
_WIDE_RANGE = 20


class SweepPoint(NamedTuple):
    """One method. `cost` is NaN where there is no fair mean to give."""

    column: int
    value: float
    solved: int
    cost: float


class Sweep(NamedTuple):
    """`curves` has one entry, called "", or in a grid one for each setting of the other parameters, such as `t=2`.

    A cost is the geometric mean over the same `shared` problems for all, so that failing a hard one earns nothing.
    """

    family: str
    parameter: str
    curves: dict[str, list[SweepPoint]]
    measure: str
    shared: int
    problems: int

    @property
    def points(self) -> list[SweepPoint]:
        return [point for curve in self.curves.values() for point in curve]

    @property
    def values(self) -> list[float]:
        return sorted({point.value for point in self.points})

    @property
    def is_logarithmic(self) -> bool:
        return self.values[0] > 0 and self.values[-1] >= _WIDE_RANGE * self.values[0]

    @property
    def cost_note(self) -> str:
        if not self.shared:
            return "No problem was solved at every value, so there is no mean cost."
        if any(math.isnan(point.cost) for point in self.points):
            left_out = "A value that solved under half as many as the best has no mean. "
            return f"{left_out}For the others it is the geometric mean over the {self.shared:,} that they all solved."
        return f"The cost is the geometric mean over the {counted(self.shared, 'problem')} that every value solved."


def sweeps_in(profile: Profile) -> list[Sweep]:
    families: defaultdict[tuple[str, ...], dict[int, dict[str, float]]] = defaultdict(dict)
    for column, label in enumerate(profile.methods):
        settings = {name: float(value) for name, value in _SETTING.findall(label)}
        if settings and all(map(math.isfinite, settings.values())):
            rest = " ".join(word for word in _SETTING.sub("", label).split() if word != "--set")
            families[rest, *sorted(settings)][column] = settings
    return [sweep for key, members in families.items() if (sweep := _sweep(profile, key[0], members))]


def _sweep(profile: Profile, family: str, members: dict[int, dict[str, float]]) -> Sweep | None:
    some = next(iter(members.values()))
    counts = {name: len({settings[name] for settings in members.values()}) for name in some}
    parameter = max(counts, key=counts.__getitem__)
    if counts[parameter] < 2:
        return None
    solved = {column: int(np.isfinite(profile.costs[:, column]).sum()) for column in members}
    # One value that fails nearly everywhere would otherwise leave no problem to compare the rest on.
    compared = [column for column in members if 2 * solved[column] >= max(solved.values())]
    costs = profile.costs[:, compared]
    shared = costs[(np.isfinite(costs) & (costs > 0)).all(axis=1)]
    means = dict(zip(compared, np.exp(np.log(shared).mean(axis=0)).tolist(), strict=True)) if len(shared) else {}
    others = [name for name in counts if name != parameter and counts[name] > 1]
    curves = defaultdict(list)
    for column, settings in sorted(members.items(), key=lambda item: [item[1][name] for name in (*others, parameter)]):
        point = SweepPoint(column, settings[parameter], solved[column], means.get(column, math.nan))
        curves[" ".join(f"{name}={exact(settings[name])}" for name in others)].append(point)
    name = " ".join([family, *(f"{name}={exact(some[name])}" for name in counts if counts[name] == 1)]).strip()
    return Sweep(name, parameter, dict(curves), profile.measure, len(shared), len(profile.problems))
