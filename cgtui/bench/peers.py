"""Other people's solvers, run under our stop test and counted by our meter."""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from typing import Any, NamedTuple

import numpy as np

from cgtui.bench.extras import require
from cgtui.bench.meter import Meter, OutOfBudget
from solvers.vectors import Vector

GAVE_UP = "gave-up"
_UNLIMITED = 2**31 - 1


class Returned(NamedTuple):
    """`reason` and `message` say why the peer stopped, in case x does not pass the stop test."""

    x: Vector
    iterations: int
    reason: str
    message: str


class _Watch:
    """Keeps the latest iterate, which a peer that is cut off cannot return."""

    def __init__(self, meter: Meter, x0: Vector) -> None:
        self.meter, self.x, self.iterations = meter, x0, 0

    def is_done(self, x: Vector, iterations: int) -> bool:
        self.x, self.iterations = np.array(x), iterations
        return self.meter.passes(x)

    def ended(self, result: Any) -> Returned:
        return Returned(np.asarray(result.x), int(result.nit), GAVE_UP, str(result.message))


@dataclass(frozen=True)
class Peer:
    id: str
    about: str
    module: str
    solve: Callable[[_Watch], Returned]

    def require(self) -> None:
        require(self.module.partition(".")[0], "peers", f"The method {self.id}")

    def load(self) -> None:
        """Import the library, so that a run's clock need not wait for it."""
        self.require()
        import_module(self.module)

    def run(self, meter: Meter, x0: Vector) -> Returned:
        """It stops at the first iterate that passes the meter's test, as our loop does, and by no test of its own."""
        watch = _Watch(meter, x0.copy())
        try:
            with np.errstate(all="ignore"):
                if meter.passes(x0):
                    meter.both(x0)
                    return Returned(x0, 0, GAVE_UP, "")
                return self.solve(watch)
        except OutOfBudget as spent:
            return Returned(watch.x, watch.iterations, str(spent), "")


def _scipy(method: str, options: dict[str, float], watch: _Watch) -> Returned:
    from scipy.optimize import minimize

    def callback(x: Vector) -> None:
        if watch.is_done(x, watch.iterations + 1):
            raise StopIteration

    meter, options = watch.meter, {"gtol": 0.0, "maxiter": _UNLIMITED, **options}
    return watch.ended(
        minimize(meter.value, watch.x, jac=meter.gradient, method=method, callback=callback, options=options)
    )


def _scipy_cg(watch: _Watch) -> Returned:
    """Its line search consults the tolerance too, so it gets the real one."""
    stops = watch.meter.stops
    return _scipy("CG", {"gtol": stops.tol, "norm": stops.norm}, watch)


def _cg_descent(options: dict[str, int], watch: _Watch) -> Returned:
    import pycgdescent

    meter = watch.meter

    def gradient(g: Vector, x: Vector) -> None:
        g[:] = meter.gradient(x)

    def both(g: Vector, x: Vector) -> float:
        f, g[:] = meter.both(x)
        return f

    def goes_on(info: Any) -> int:
        return not watch.is_done(info.x, info.it)

    result = pycgdescent.minimize(
        meter.value, watch.x, jac=gradient, funjac=both, tol=sys.float_info.min, options=options, callback=goes_on
    )
    return watch.ended(result)


PEERS = {
    peer.id: peer
    for peer in (
        Peer("scipy-cg", "SciPy's CG: PRP+ with a strong Wolfe search.", "scipy.optimize", _scipy_cg),
        Peer(
            "scipy-lbfgsb",
            "SciPy's L-BFGS-B, which keeps 10 pairs of vectors.",
            "scipy.optimize",
            partial(_scipy, "L-BFGS-B", {"ftol": 0.0, "maxfun": _UNLIMITED}),
        ),
        Peer(
            "cg-descent",
            "CG_DESCENT 6.8 (Hager, Zhang) with its memory of 11 vectors. For n ≤ 11 that is L-BFGS.",
            "pycgdescent",
            partial(_cg_descent, {}),
        ),
        Peer(
            "cg-descent-plain",
            "CG_DESCENT 6.8 (Hager, Zhang) with no memory: plain CG.",
            "pycgdescent",
            partial(_cg_descent, {"memory": 0}),
        ),
    )
}
