"""Spends evaluations around the best point of a run, and names a cause only where it has measured one."""

import math
from functools import cached_property

import numpy as np

from solvers import vectors
from solvers.diagnosis import findings, noise, obstacles, slopes
from solvers.diagnosis.rays import Ray, norm, scattered
from solvers.diagnosis.slopes import ComparedSlope
from solvers.diagnosis.subject import ExaminedFunction
from solvers.loop import Point, Solver
from solvers.outcome import Finding
from solvers.record import Flag
from solvers.vectors import Vector

MAX_EVALUATIONS = 1 + 4 * slopes.MAX_EVALUATIONS + noise.MAX_EVALUATIONS + 2 * (obstacles.MAX_EVALUATIONS + 1)

_PLAIN_ERROR = 1e-3
"""Far from where the run ended, a smaller relative error in the gradient would not explain it."""


class Examination:
    """Every measurement is made at most once, and only when a question needs it."""

    def __init__(self, subject: ExaminedFunction, solver: Solver, gnorm: float) -> None:
        objective, x0, self._by_differences, self._name, self._met_imaginary = subject
        self._objective, self._solver, self._x0, self._gnorm = objective, solver, x0, gnorm
        self._best = solver.best()
        self._reach = max(vectors.largest(self._best.x), vectors.largest(x0)) or 1.0
        self._generator = np.random.default_rng(0)
        self._across = Ray(objective, self._best, scattered(self._best.x, self._generator))

    def cause(self) -> Finding | None:
        """Why a run stopped short. The order matters: each fault can pass for those after it."""
        return self.wrong_gradient() or self._obstacle() or self._noisy() or self._rounding_floor()

    def wrong_gradient(self) -> Finding | None:
        if self._by_differences:
            return None
        at_best, at_start = self._distinct(self._at_best), self._distinct(self._at_start())
        # Where the gradient has all but vanished, it agrees with any multiple of itself.
        telling = [each for each in at_best if each.is_wrong or (each.is_right and not at_start)]
        factor = findings.common_factor(telling + [each for each in at_start if each.is_wrong or each.is_right])
        for where, comparisons in (("the best point", at_best), ("the start", at_start)):
            if errors := [each for each in comparisons if each.is_wrong]:
                return findings.wrong_gradient(errors[0], where, factor)
        return None

    def least_true_gradient(self) -> float:
        """A lower bound on the norm of f's own gradient at the best point, where the given one is wrong there."""
        dual = 2 if self._solver.stops.norm == 2 else 1
        pairs = zip(self._compared_rays, self._at_best, strict=True)
        bounds = [abs(each.measured) / float(np.linalg.norm(ray.u, dual)) for ray, each in pairs if each.is_wrong]
        return max(bounds, default=0.0)

    def _distinct(self, comparisons: list[ComparedSlope]) -> list[ComparedSlope]:
        """In one dimension, all rays are one line."""
        return comparisons if self._x0.size > 1 else sorted(comparisons, key=lambda each: each.is_wrong)[-1:]

    @cached_property
    def _downhill(self) -> list[Ray]:
        """The line that was searched last, then steepest descent if that is another line."""
        solver, g = self._solver, self._best.g
        searched = [solver.d if vectors.dot(g, solver.d) <= 0 else -solver.d] if solver.k else []
        directions = searched if searched and g.size == 1 else [*searched, -g]
        return [Ray(self._objective, self._best, u) for u in directions if _is_direction(u)]

    @cached_property
    def _compared_rays(self) -> list[Ray]:
        return [*self._downhill[-1:], self._across]

    @cached_property
    def _at_best(self) -> list[ComparedSlope]:
        return [self._compare(ray, slopes.TOLERANCE) for ray in self._compared_rays]

    def _at_start(self) -> list[ComparedSlope]:
        if np.array_equal(self._best.x, self._x0):
            return []
        start = Point(self._x0, *self._objective(self._x0))
        directions = [u for u in (-start.g, scattered(self._x0, self._generator)) if _is_direction(u)]
        return [self._compare(Ray(self._objective, start, u), _PLAIN_ERROR) for u in directions]

    def _compare(self, ray: Ray, tolerance: float) -> ComparedSlope:
        comparison = slopes.compare(ray, tolerance)
        return comparison._replace(is_wrong=comparison.is_wrong and not self._noise.explains(comparison))

    @cached_property
    def _noise(self) -> noise.Noise:
        return noise.measure(self._across, self._reach, self._solver.trace[0].f)

    @cached_property
    def _ends(self) -> list[tuple[Ray, obstacles.RayEnd]]:
        allowance = 1000 * self._noise.f.floor
        ends = [(ray, obstacles.end_of_descent(ray, self._reach, allowance)) for ray in self._downhill]
        return [(ray, end) for ray, end in ends if end is not None]

    def _obstacle(self) -> Finding | None:
        levels, reach = self._noise, self._reach
        met_edge = np.any(self._solver.trace.column("flags")[-3:].astype(np.int64) & Flag.NOT_FINITE)
        for ray, end in self._ends:
            if met_edge and not (beyond := ray(end.after)).is_finite:
                return findings.domain_edge(end.after, *beyond, self._met_imaginary())
        # The levels' roundings are those of doubles. A function in single precision climbs in far higher stairs.
        coarser = 10 * vectors.precision_of(self._objective) / vectors.EPS
        for ray, end in self._ends:
            jump = obstacles.jump(ray, end, reach, max(1e4 * levels.f.floor, coarser * levels.f.rounding))
            if jump and obstacles.is_penalty(ray, end, jump, self._solver.trace[0].f):
                return findings.penalty(end.after, jump)
            # So does one that hides its precision, and a stair is no kink.
            stair = 1e-4 * abs(ray(0.01 * reach).slope - ray(0.0).slope)
            least = max(max(1000, coarser) * levels.gradient.rounding, stair if stair < math.inf else 0.0)
            if jump:
                return findings.jump(jump)
            if kink := obstacles.kink(ray, end, reach, least):
                return findings.kink(kink)
        return None

    def _noisy(self) -> Finding | None:
        levels = self._noise
        if self._by_differences:
            levels = levels._replace(gradient=noise.Level(0.0, 0.0))
        drowns_gradient = levels.gradient.is_noise and norm(self._best.g) <= 1000 * levels.gradient.scatter
        if not (levels.f.is_noise or drowns_gradient):
            return None
        precision = vectors.precision_of(self._objective)
        return findings.noisy(levels, self._gnorm, precision, self._solver.method.search.approximate)

    def _cure(self) -> str:
        """For a run that rounding has stopped."""
        sizes = np.maximum(np.abs(self._best.x), np.abs(self._x0))
        # A variable that began at 0 and has come back to it has no size to go by.
        has_size = (self._x0 != 0) | (sizes > 1e-8 * sizes.max())
        small, large = int(np.where(has_size, sizes, np.inf).argmin()), int(sizes.argmax())
        spread = [(self._name(k), sizes[k]) for k in (small, large)] if sizes[large] > 1e3 * sizes[small] else []
        return findings.cure_for_rounding(self._gnorm, self._solver.stops.tol, spread)

    def _rounding_floor(self) -> Finding | None:
        solver, levels, length = self._solver, self._noise, norm(self._best.g)
        if self._by_differences:
            error = max(levels.gradient.scatter, *(abs(each.gap) for each in self._at_best if each.is_wrong), 0.0)
            if length <= 10 * error:
                return findings.differences_floor(error, self._gnorm, vectors.precision_of(self._objective))
        if length <= 10 * levels.gradient.floor:
            return findings.gradient_floor(levels.gradient.floor, self._gnorm, self._cure())
        if solver.k == 0 or not self._ends or self._ends[0][0] is not self._downhill[0]:
            return None
        ray, end = self._ends[0]
        if not ray(end.after).slope >= 0:
            return None
        promised = -solver.last.slope * (solver.last.alpha + end.after / vectors.largest(solver.d))
        rounding = max(levels.f.scatter, vectors.precision_of(self._objective) * abs(self._best.f))
        if promised > 1000 * rounding:
            return None
        return findings.f_floor(promised, rounding, self._best.f, self._cure(), solver.method.search.approximate)


def _is_direction(u: Vector) -> bool:
    return 0 < vectors.largest(u) < math.inf
