"""Other people's solvers, run under our stop test and counted by our meter."""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from typing import Any, NamedTuple

import numpy as np

from cgtui.bench.running.counted_objective import CountedObjective, OutOfBudget
from cgtui.errors import InputError
from cgtui.extras import is_installed, require
from solvers.vectors import Vector

GAVE_UP = "gave-up"
_UNLIMITED = 2**31 - 1


class PeerResult(NamedTuple):
    """`reason` and `message` say why the peer stopped, in case x does not pass the stop test."""

    x: Vector
    iterations: int
    reason: str
    message: str


class _LatestIterate:
    """Keeps the latest iterate, which a peer that is cut off cannot return."""

    def __init__(self, counted: CountedObjective, x0: Vector) -> None:
        self.counted, self.x, self.iterations = counted, x0, 0

    def is_done(self, x: Vector, iterations: int) -> bool:
        self.x, self.iterations = np.array(x), iterations
        return self.counted.passes(x)

    def ended(self, result: Any) -> PeerResult:
        return PeerResult(np.asarray(result.x), int(result.nit), GAVE_UP, str(result.message))


@dataclass(frozen=True)
class Peer:
    id: str
    about: str
    module: str
    solve: Callable[[_LatestIterate], PeerResult]

    def require(self) -> None:
        if self.module == "pycgdescent" and not is_installed(self.module):
            raise InputError(
                f'The method {self.id} needs pycgdescent. In cgtui\'s folder, run: pip install ".[peers]"\n'
                "On an Intel Mac, or on Linux or Windows for ARM, that leaves it out, since it has to be compiled "
                "there: pip install pycgdescent"
            )
        require(self.module.partition(".")[0], "peers", f"The method {self.id}")

    def load(self) -> None:
        """Import the library, so that a run's clock need not wait for it."""
        self.require()
        import_module(self.module)

    def run(self, counted: CountedObjective, x0: Vector) -> PeerResult:
        """It stops at the first iterate that passes the common test, as our loop does, and by none of its own."""
        watch = _LatestIterate(counted, x0.copy())
        try:
            with np.errstate(all="ignore"):
                if counted.passes(x0):
                    counted.both(x0)
                    return PeerResult(x0, 0, GAVE_UP, "")
                return self.solve(watch)
        except OutOfBudget as spent:
            return PeerResult(watch.x, watch.iterations, str(spent), "")


def _scipy(method: str, options: dict[str, float], watch: _LatestIterate) -> PeerResult:
    from scipy.optimize import minimize

    def callback(x: Vector) -> None:
        if watch.is_done(x, watch.iterations + 1):
            raise StopIteration

    counted, options = watch.counted, {"gtol": 0.0, "maxiter": _UNLIMITED, **options}
    return watch.ended(
        minimize(counted.value, watch.x, jac=counted.gradient, method=method, callback=callback, options=options)
    )


def _scipy_cg(watch: _LatestIterate) -> PeerResult:
    """Its line search consults the tolerance too, so it gets the real one."""
    stops = watch.counted.stops
    return _scipy("CG", {"gtol": stops.tol, "norm": stops.norm}, watch)


def _cg_descent(options: dict[str, int], watch: _LatestIterate) -> PeerResult:
    import pycgdescent

    counted = watch.counted

    def gradient(g: Vector, x: Vector) -> None:
        g[:] = counted.gradient(x)

    def both(g: Vector, x: Vector) -> float:
        f, g[:] = counted.both(x)
        return f

    def goes_on(info: Any) -> int:
        return not watch.is_done(info.x, info.it)

    result = pycgdescent.minimize(
        counted.value, watch.x, jac=gradient, funjac=both, tol=sys.float_info.min, options=options, callback=goes_on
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
