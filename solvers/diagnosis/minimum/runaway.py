"""A gradient also becomes small on a plateau, and on a slope that levels out for ever. This looks further along."""

import math
from collections.abc import Collection, Iterator

import numpy as np

from solvers import vectors
from solvers.diagnosis.minimum import doubts
from solvers.diagnosis.rays import Counted, Ray, norm
from solvers.diagnosis.steps import Steps
from solvers.diagnosis.subject import ExaminedFunction
from solvers.directions.memory_rule import MEMORY
from solvers.directions.restarts import RESTARTS
from solvers.loop import BadStart, Point, Solver
from solvers.method import Method, Stops
from solvers.outcome import Finding
from solvers.presets import PRESETS
from solvers.record import Flag
from solvers.searches import SEARCHES
from solvers.vectors import EPS, Vector

_DISTANCES = (0.03, 0.3, 3.0, 30.0, 1000.0)
"""How far to look, as multiples of the distance that the run has come."""

_SEARCH = SEARCHES["approx-wolfe"]
_FIRST_EVALUATIONS, _FURTHER_EVALUATIONS = 30, 100
_FURTHER_METHOD = Method(
    MEMORY, {"pairs": 3.0}, _SEARCH, {**_SEARCH.defaults, **PRESETS["memory"].parameters}, RESTARTS["none"], True
)
_MOST_SLEEPERS = 3
_LEAP = 0.22
"""A step to the minimum of a parabola gains 1/2 of what its first slope promised, and to that of x⁴ it gains 1/4."""


def examine(subject: ExaminedFunction, solver: Solver, steps: Steps, unseen: Collection[int]) -> Finding | None:
    """For a run that converged. It evaluates nothing unless the record shows a symptom.

    `unseen` are the variables in which the last central differences saw no curvature.
    """
    point = solver.best()
    if solver.last.gnorm == 0 and solver.last.has(Flag.FORCED) and point.f > steps.f[0]:
        return doubts.landed_on_plateau(point.f, min(steps.f))
    if not any(map(steps.is_uneven, range(1, solver.k + 1))):
        return None
    travel = point.x - subject.x0
    is_suspect = _was_still_travelling(steps, solver, norm(travel))
    if is_suspect and (finding := _runs_away(subject, point)):
        return finding
    for index in _sleepers(steps, solver, travel, unseen):
        if finding := no_effect(subject, point, index, travel[index]):
            return finding
    return _level_beyond(subject, point, travel, solver.stops.tol) if is_suspect else None


def _level_beyond(subject: ExaminedFunction, point: Point, travel: Vector, tol: float) -> Finding | None:
    """The finding, if the gradient test holds just as well when the run's whole way is gone once more."""
    f, g = subject.objective(point.x + travel)
    if not (vectors.largest(g) <= tol and abs(f - point.f) <= tol * norm(travel)):
        return None
    return doubts.level_ground(norm(travel))


def _runs_away(subject: ExaminedFunction, point: Point) -> Finding | None:
    reach = vectors.largest(point.x - subject.x0)
    for origin, direction in _ways_on(subject, point):
        if (length := vectors.largest(direction)) > 0 and (
            finding := _falls_for_ever(subject, point, origin, direction * (reach / length))
        ):
            return finding
    return None


def no_effect(subject: ExaminedFunction, point: Point, index: int, move: float) -> Finding | None:
    """The finding, if f is all but the same when that one variable is moved."""
    moved = point.x.copy()
    moved[index] += move
    allowed = max(1e-8, 4 * vectors.precision_of(subject.objective)) * abs(point.f)
    if not abs(subject.objective(moved)[0] - point.f) <= allowed:
        return None
    return doubts.no_effect(subject.name(index), point.x[index], moved[index])


def _was_still_travelling(steps: Steps, solver: Solver, distance: float) -> bool:
    """Near a minimum, steps are short once the slope is small, or else f is a parabola. Far out, neither is so.

    One step may also leap all the way out. It gains far less than was promised, and ends on level ground.
    """
    last = solver.last
    tol = solver.stops.tol * (last.gg**0.5 / last.gnorm if last.gnorm else 1.0)
    far = min(0.05 * distance, max(1.0, 0.03 * solver.x.size**0.5))  # Tiny moves of many variables add up.
    travelled, f, gentle, level = 0.0, steps.f, 50 * tol, (1e3 * tol) * (1e3 * tol)
    for k in range(1, len(f)):
        if (length := steps.length(k)) > far / 2.0:
            is_far_out = f[k - 1] - f[k] <= gentle * length or (steps.gg[k] <= level and steps.gains_less(k, _LEAP))
            if is_far_out and steps.is_uneven(k):
                travelled += length
    return travelled >= far or _keeps_its_stride(steps)


def _keeps_its_stride(steps: Steps) -> bool:
    """Whether the last few steps stayed as long, though uneven, while the gradient fell a hundredfold."""
    end = steps.last + 1
    for count in (2, 4, 6):
        if not (count < steps.last and steps.is_uneven(end - count + 1) and steps.is_uneven(end - count)):
            break
        if steps.gnorm[-count - 1] >= 100 * steps.gnorm[-1]:
            latest, share = range(end - count, end), 0.4 if count > 2 else _LEAP
            lengths = list(map(steps.length, latest))
            is_steady = 0.8 * sum(lengths[: count // 2]) <= sum(lengths[count // 2 :])
            if is_steady and any(steps.gains_less(k, share) for k in latest):
                return True
    return False


def _sleepers(steps: Steps, solver: Solver, travel: Vector, unseen: Collection[int]) -> list[int]:
    """The variables that came furthest, among those whose gradient has died."""
    last, effect, change = solver.last, np.abs(solver.g * travel), np.abs(solver.direction.y)
    least_change, least_effect = 1e-7 * last.yy**0.5, 1e-3 * EPS * abs(last.f)
    if not unseen and change.item(change.argmin()) > least_change and effect.item(effect.argmin()) > least_effect:
        return []
    is_dead = (change <= least_change) | ((effect > 0) & (effect < least_effect))
    is_dead[list(unseen)] = True
    if steps.is_uneven(solver.k) and steps.gains_less(solver.k, _LEAP):
        is_dead |= solver.g == 0
    distances = np.abs(travel)
    dead = np.flatnonzero(is_dead & (distances > 0.3 * np.abs(solver.x)))
    return [int(index) for index in dead[np.argsort(-distances[dead])[:_MOST_SLEEPERS]]]


def _ways_on(subject: ExaminedFunction, point: Point) -> Iterator[tuple[Point, Vector]]:
    """The way that the run came, and straight outward. If only some variables run away, more steps may show which."""
    yield point, (travel := point.x - subject.x0)
    if subject.x0.any():
        yield point, point.x
    for share in (0.01, 1.0):
        if np.any((leading := _leading(travel, share)) != travel):
            yield point, (travel := leading)
    counted = Counted(subject.objective)

    def within_budget(x: Vector) -> tuple[float, Vector]:
        """Past the budget f is undefined, which ends a search that is under way at no further cost."""
        return counted(x) if counted.evaluations < _FURTHER_EVALUATIONS else (math.nan, point.g)

    try:
        further = Solver.start(within_budget, point.x, _FURTHER_METHOD, Stops(tol=1e-6 * norm(point.g)))
    except BadStart:
        return
    halfway = point.x
    while further.reason is None and counted.evaluations < _FURTHER_EVALUATIONS:
        further.step()
        if counted.evaluations > _FIRST_EVALUATIONS and further.trace.column("gnorm").min() > 0.3 * norm(point.g):
            return  # On an endless slope the gradient would have gone on falling.
        if further.last.gnorm > 1e-3 * norm(point.g):
            halfway = further.x.copy()
    end = further.best()
    yield end, end.x - halfway
    yield end, (onward := end.x - point.x)
    yield end, _leading(onward, 0.01)


def _leading(move: Vector, share: float) -> Vector:
    """A variable that has all but settled would make f rise in the end, however little of it the line holds."""
    return np.where(np.abs(move) < share * vectors.largest(move), 0.0, move)


def _falls_for_ever(subject: ExaminedFunction, point: Point, origin: Point, travel: Vector) -> Finding | None:
    """The finding, if f is below its value at `point` all along a line from `origin`, for as far as it is finite."""
    ray, reach = Ray(subject.objective, origin, travel), vectors.largest(travel)
    rounding = 4 * vectors.precision_of(subject.objective) * abs(point.f)
    seen: list[float] = []
    for distance in _DISTANCES:
        reading = ray(distance * reach)
        if not reading.is_finite and reading.f != math.inf and len(seen) >= 2:
            break  # Far out, an exponential that overflows may give NaN.
        is_lower = reading.f < point.f - rounding
        # Where f has no digits left to fall by, a slope that is still dying away shows it.
        is_dying = reading.f <= point.f + rounding and 0.9 * ray(0.0).slope < reading.slope <= 0
        if not (is_lower or is_dying) or not (seen or reading.slope < 0 or is_dying or origin is not point):
            return None
        seen.append(distance * reach)
    if ray(seen[-1]).f >= point.f - rounding and ray(seen[-1]).slope < 1e-3 * ray(0.0).slope:
        return None
    index, far = int(np.abs(travel).argmax()), seen[min(2, len(seen) - 1)]
    end = origin.x[index] + far * ray.u[index]
    return doubts.no_minimiser(subject.name(index), point.x[index], end, point.f, ray(far).f)
