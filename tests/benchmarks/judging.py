"""One judge for every method. It counts the calls itself, and computes the gradient again at the point returned."""

import math
import sys
from statistics import geometric_mean
from time import process_time
from typing import NamedTuple

import numpy as np

import cgtui
from cgtui.bench.running.counted_objective import MAX_EVALS, CountedObjective, OutOfBudget
from cgtui.bench.running.peers import PEERS
from cgtui.inputs.choices import Choices
from cgtui.inputs.method import resolve_method
from cgtui.session.runs.solve import one_blas_thread
from problems import CATALOGUE
from solvers.loop import Solver
from solvers.method import Stops
from tests.benchmarks.fits import Fit

STOPS = Stops(tol=1e-6, norm=math.inf)
BUDGETS = {120: 3_000, 1_200: 10_000}
"""The calls allowed on the catalogue, by its size n."""

_HELD_OUT_IDS = """
    arwhead booth chainwoo colville cube denschnb denschnc-andrei diag-aup1 diagonal-3 diagonal-6 dixmaan-c
    dixmaan-f dixmaan-i dixmaan-l dixon3dq-andrei edensch-andrei eg3 errinros extended-booth
    extended-freudenstein-roth extended-maratos extended-powell extended-qp2 extended-tridiagonal-1
    extended-white-holst fletchcr-andrei generalized-quartic-gq2 genhumps himmelbg himmelbh-andrei linear-perturbed
    nondia nonscomp perturbed-quadratic quadratic-diagonal-perturbed quartc raydan-1 sinquad sphere sum-squares
    tridia zettl
"""
HELD_OUT = frozenset(_HELD_OUT_IDS.split())
"""Every third id in alphabetical order. No method is tuned on these. They are listed, so a new problem moves none."""

NAMES = {
    "default": "default",
    "memory": "memory",
    "scipy-lbfgsb": "L-BFGS-B",
    "cg-descent": "CG_DESCENT",
    "cg-descent-plain": "CG_DESCENT without memory",
    "scipy-cg": "SciPy CG",
}


class Score(NamedTuple):
    """`weighted` is nfev + 3·njev."""

    solved: bool
    calls: int
    weighted: int


class CallMeter(CountedObjective):
    """Counts a call for each new point, so that asking for f and then for g there costs one."""

    def __init__(self, objective, budget):
        def counted(x):
            if self.is_charging:
                if self.calls == budget:
                    raise OutOfBudget(MAX_EVALS)
                self.calls += 1
            return objective(x)

        super().__init__(counted, STOPS)
        self.calls, self.is_charging = 0, True

    def passes(self, x):
        self.is_charging = self.calls == 0
        passed = super().passes(x)
        self.is_charging = True
        return passed


def catalogue(n, held_out=None):
    """All of it at the sizes nearest to n, or only the part that is held out, or only the rest."""
    chosen = [each for each in CATALOGUE.values() if held_out in (None, each.id in HELD_OUT)]
    return [definition.at(definition.sizes.nearest(n)) for definition in chosen]


def rotated(problem, seed=0):
    """The same problem along randomly turned axes, where no diagonal matrix fits its Hessian."""
    turn = np.linalg.qr(np.random.default_rng(seed).normal(size=(problem.n, problem.n)))[0]

    def value_and_gradient(z):
        f, g = problem.value_and_gradient(turn @ z)
        return f, g @ turn

    return Fit(problem.id, problem.x0 @ turn, value_and_gradient)


def passes(problem, x):
    f, g = problem.value_and_gradient(x)
    return bool(math.isfinite(f) and np.abs(g).max() <= STOPS.tol)


def run_loop(objective, x0, method):
    """The bare loop, recording every iteration and trial."""
    solver = Solver.start(objective, x0, method, STOPS)
    solver.run_out()
    return solver


def run_minimize(objective, x0, **options):
    """The whole call, as a user makes it."""
    return cgtui.minimize(objective, x0, jac=True, tol=STOPS.tol, norm=STOPS.norm, **options)


def run_scipy(objective, x0, method, max_iter=10**9):
    """Called directly, with the same gradient test, and no other way to stop but failure."""
    from scipy.optimize import minimize

    options = {"gtol": STOPS.tol, "maxiter": max_iter} | (
        {"ftol": 0.0, "maxfun": 10**9} if method == "L-BFGS-B" else {}
    )
    with np.errstate(all="ignore"):
        return minimize(objective, x0, jac=True, method=method, options=options)


def score(method, problem, budget):
    """`method` is a peer's id, a preset's id, or Choices."""
    counted = CallMeter(problem.value_and_gradient, budget)
    try:
        if method == "scipy-cg":
            x = run_scipy(counted.both, problem.x0, "CG").x
        elif isinstance(method, str) and method in PEERS:
            x = PEERS[method].run(counted, problem.x0).x
        else:
            choices = Choices(preset=method) if isinstance(method, str) else method
            x = run_loop(counted.both, problem.x0, resolve_method(choices)).best().x
    except OutOfBudget:
        return Score(False, counted.calls, counted.nfev + 3 * counted.ngev)
    return Score(passes(problem, x), counted.calls, counted.nfev + 3 * counted.ngev)


def cost_ratio(ours, theirs, cost="calls"):
    """The geometric mean, over the problems that both solve."""
    pairs = [(mine, other) for mine, other in zip(ours, theirs, strict=True) if mine.solved and other.solved]
    return geometric_mean(getattr(mine, cost) / getattr(other, cost) for mine, other in pairs)


def least_times(runs, repeats, seconds=math.inf):
    """The least CPU time of each, taking turns so that a busy machine slows them alike.

    It makes no further round once it has used this many `seconds`, since the time of a long run varies little.
    """
    times, until = [math.inf] * len(runs), process_time() + seconds
    for _ in range(repeats):
        for index, run in enumerate(runs):
            began = process_time()
            run()
            times[index] = min(times[index], process_time() - began)
        if process_time() > until:
            break
    return times


def run_parts(usage, usual, others=None):
    """The parts of a benchmark that the command line names, or else the usual ones."""
    parts = usual | (others or {})
    if not parts.keys() >= set(sys.argv[1:]):
        sys.exit(usage)
    with one_blas_thread():
        for name in sys.argv[1:] or usual:
            parts[name]()
