"""Whether to interpolate once more after an acceptable first trial.

It doubles the cost of an iteration, and buys conjugacy. That pays where f is quadratic, and once a run has gone on
for so long that the problem must be ill-conditioned.
"""

from solvers.searches.line import Line, Settings, Trial
from solvers.vectors import EPS

_LONG_RUN = 20


def is_worth_refining(line: Line, settings: Settings, trial: Trial, k: int) -> bool:
    left = abs(trial.slope / line.slope)
    if settings.refine < 2.0:
        return settings.refine == 1 and left > 1e-3
    on_parabola = trial.alpha * (line.slope + trial.slope) / 2.0
    allowed = 1e-8 * abs(on_parabola) if k < _LONG_RUN else 1e-3 * abs(on_parabola) + 16.0 * EPS * abs(line.phi)
    return left > 1e-5 and abs(trial.phi - line.phi - on_parabola) <= allowed
