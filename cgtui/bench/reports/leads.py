"""Whether the first method of a ranking is really ahead, by a bootstrap over the problems."""

from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from cgtui.bench.reports.labels import fitted_labels, split_case_label
from cgtui.bench.reports.profiles import Profile
from cgtui.text import counted

FEWEST_PROBLEMS = 10
"""With fewer, a bootstrap interval is much too narrow, and would call many a chance lead real."""

_RESAMPLES = 2000
_LONGEST_NAME = 40


class Lead(NamedTuple):
    """`gap` is the first method's area less the second's, and `low` to `high` is its 95% interval.

    `close` names every method whose interval against the first includes 0.
    """

    first: str
    second: str
    gap: float
    low: float
    high: float
    problems: int
    close: tuple[str, ...]

    @property
    def is_real(self) -> bool:
        return self.problems >= FEWEST_PROBLEMS and not self.close

    @property
    def verdict(self) -> str:
        if self.problems < FEWEST_PROBLEMS:
            return "too few problems to judge"
        return "the lead is real" if self.is_real else "it may be chance"

    def __str__(self) -> str:
        first, second, *close = fitted_labels([self.first, self.second, *self.close], _LONGEST_NAME)
        if self.gap == 0:
            return f"{first} and {second} tie in area, so neither leads."
        lead = f"{first} leads {second} by {self.gap:.3f} in area"
        over = counted(self.problems, "problem")
        if self.problems < FEWEST_PROBLEMS:
            return f"{lead}, on only {over}. A bootstrap interval needs {FEWEST_PROBLEMS} to tell that from chance."
        text = f"{lead}. The 95% bootstrap interval over {over} is {self.low:.3f} to {self.high:.3f}: {self.verdict}."
        if others := [name for name in close if name != second]:
            more = f" and {len(others) - 3} more" * (len(others) > 3)
            text += f" It is not clearly ahead of {', '.join(others[:3])}{more}{' either' * (second in close)}."
        return text


def lead_of(profile: Profile) -> Lead | None:
    """None with fewer than two methods, or no problem.

    A problem is drawn with all its sizes and starts, since those are no independent evidence. All methods get the same
    draws, and the seed is fixed, so one table always gives one answer.
    """
    if len(profile.methods) < 2 or not profile.problems:
        return None
    areas = [score.area for score in profile.standings()]
    first, *others = sorted(range(len(areas)), key=lambda column: -areas[column])
    names, problem_of = np.unique([split_case_label(label)[0] for label in profile.problems], return_inverse=True)
    count, cases = len(names), np.bincount(problem_of)
    gaps = np.zeros((count, len(others)))
    np.add.at(gaps, problem_of, profile.areas[:, [first]] - profile.areas[:, others])
    random = np.random.default_rng(0)
    draws = (np.bincount(random.integers(count, size=count), minlength=count) for _ in range(_resamples(count)))
    tail = _tail_percent(count)
    lows, highs = np.percentile([times @ gaps / (times @ cases) for times in draws], [tail, 100 - tail], axis=0)
    close = tuple(profile.methods[column] for column, low in zip(others, lows, strict=True) if low <= 0)
    methods = profile.methods[first], profile.methods[others[0]]
    return Lead(*methods, areas[first] - areas[others[0]], float(lows[0]), float(highs[0]), count, close)


def _tail_percent(problems: int) -> float:
    """2.5 for many problems, and less for few, where plain percentiles are too narrow.

    This is the expanded percentile interval (Hesterberg 2015), with Student's t from the first terms of its series.
    """
    normal, freedom = NormalDist(), max(problems - 1, 1)
    z = normal.inv_cdf(0.975)
    t = z + (z**3 + z) / (4 * freedom) + (5 * z**5 + 16 * z**3 + 3 * z) / (96 * freedom**2)
    return 100 * normal.cdf(-t * (problems / freedom) ** 0.5)


def _resamples(problems: int) -> int:
    """Fewer for a huge table, where each is slow and the interval is narrow anyway."""
    return max(200, min(_RESAMPLES, 10_000_000 // problems))
