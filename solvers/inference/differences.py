"""Folds the n or 2n calls with which a program takes finite differences into one call that has a gradient."""

import math

import numpy as np

from solvers.diagnosis.rays import norm
from solvers.inference.calls import Call
from solvers.vectors import EPS

_LONGEST_PROBE = 0.011
"""As a share of the coordinate's size, or of 1 if that is more."""


class DifferenceFolder:
    """A block of probes opens with two calls that differ in the first coordinate alone, and takes the others in turn.

    Calls are held back while they may belong to a block. Of each, only two coordinates and f are kept.
    """

    def __init__(self) -> None:
        self.has_seen_gradient = False
        self._first: Call | None = None
        self._is_first_passed_on = False
        self._probes: list[tuple[float, int, float, float]] = []
        """For each later call: its first coordinate, the other one that moved (or 0) with its value, and f."""
        self._last_count = 0

    def feed(self, call: Call) -> list[Call]:
        """The calls that are now known to be no probes, or the one that a finished block stands for."""
        if call.g is None and self._first is not None and self._joins(self._first, call):
            return self._folded(self._first) if self._is_complete(call.x.size) else []
        released = self.flush()
        self.has_seen_gradient |= call.g is not None
        if call.g is None and call.x.size > 1:
            # A program that has a gradient seldom takes differences, so its calls need not wait.
            self._first, self._is_first_passed_on = call, self.has_seen_gradient
            if not self.has_seen_gradient:
                return released
        return [*released, call]

    def flush(self) -> list[Call]:
        first, probes = self._first, self._probes
        if first is None:
            return []
        released = [] if self._is_first_passed_on else [first]
        # Over a few of them can only be a block that was cut short, which is no part of any search.
        for leading, index, value, f in probes if len(probes) < 200 and all(p[1] < 2 for p in probes) else ():
            x = first.x.copy()
            x[index], x[0] = value, leading
            released.append(first._replace(x=x, f=f))
        self._first, self._probes, self._last_count = None, [], 0
        return released

    def _joins(self, first: Call, call: Call) -> bool:
        x, probes = call.x, self._probes
        if x.size != first.x.size or call.f is None:
            return False
        # Moving a coordinate in place and back again leaves a little rounding behind.
        rounding = 4 * call.precision.relative
        if not probes and abs(x[1] - first.x[1]) > rounding * max(abs(x[1]), _LONGEST_PROBE):
            return False
        change = np.abs(x - first.x)
        moved = np.flatnonzero(change > rounding * np.maximum(np.abs(x), _LONGEST_PROBE)).tolist()
        index = moved[-1] if moved else 0
        if not (moved or probes) or len(moved) > 1 + (0 in moved):
            return False
        if any(change[each] > 2 * _LONGEST_PROBE * max(1.0, abs(x[each])) for each in moved):
            return False
        reached = max((probe[1] for probe in probes[-3:]), default=0)
        if index and index - reached not in (0, 1):
            return False
        probes.append((float(x[0]), index, float(x[index]), call.f))
        self._last_count += index == x.size - 1
        return True

    def _is_complete(self, n: int) -> bool:
        """The last coordinate has had as many probes as the first."""
        if not self._last_count:
            return False
        assert self._first is not None
        return self._last_count >= len(self._samples(self._first)[1].get(0, ()))

    def _samples(self, first: Call) -> tuple[float | None, dict[int, dict[float, float]]]:
        """f at the centre if it was asked for, and f by coordinate and by that coordinate's value."""
        assert first.f is not None
        centre, at_centre = self._centre(), None
        samples: dict[int, dict[float, float]] = {}
        for _, index, value, f in [(0.0, 0, float(first.x[0]), first.f), *self._probes]:
            if index == 0 and abs(value - centre) <= 4 * first.precision.relative * max(abs(centre), _LONGEST_PROBE):
                at_centre = f
            else:
                samples.setdefault(index, {})[value] = f
        return at_centre, samples

    def _centre(self) -> float:
        return next(leading for leading, index, _, _ in self._probes if index)

    def _folded(self, first: Call) -> list[Call]:
        at_centre, samples = self._samples(first)
        x = first.x.copy()
        x[0] = self._centre()
        g, shortest = np.empty_like(x), math.inf
        for index in range(x.size):
            pairs = sorted(samples.get(index, {}).items())
            if len(pairs) == 1 and at_centre is not None:
                pairs.append((float(x[index]), at_centre))
            if len(pairs) < 2:
                return self.flush()
            (left, left_f), (right, right_f) = pairs[0], pairs[-1]
            g[index] = (right_f - left_f) / (right - left)
            shortest = min(shortest, abs(right - left) / max(abs(left), abs(right)))
        # The program may have divided by the step that it meant, and we by the one that rounding left.
        precision = first.precision
        floor = precision.relative / shortest * norm(g) / math.sqrt(x.size)
        if precision.relative > EPS:
            floor += (precision.relative * abs(left_f) + precision.f_floor) / abs(right - left)
        probes = len(self._probes) + (not self._is_first_passed_on)
        self._first, self._probes, self._last_count = None, [], 0
        if self.has_seen_gradient:  # The program was only checking its own.
            return []
        return [first._replace(x=x, f=at_centre, g=g, precision=precision._replace(g_floor=floor), probes=probes)]
