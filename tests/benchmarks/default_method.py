"""The default method against its peers: problems solved, calls of the objective, and time.

    python -m tests.benchmarks.default_method [counts] [time]

One judge serves all. It counts the calls itself, and computes the gradient again at the point returned.
"""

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
from tests.benchmarks.fits import curve_fits, regressions

STOPS = Stops(tol=1e-6, norm=math.inf)
DEFAULT = resolve_method(Choices())
RIVALS = ("cg-descent", "cg-descent-plain", "scipy-cg")
BUDGETS = {120: 3_000, 1_200: 10_000}
HELD_OUT = frozenset(sorted(CATALOGUE)[2::3])
"""The default was tuned without these."""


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


def passes(problem, x):
    f, g = problem.value_and_gradient(x)
    return bool(math.isfinite(f) and np.abs(g).max() <= STOPS.tol)


def run_default(objective, x0):
    """The loop as `cgtui run` drives it, recording every iteration and trial."""
    solver = Solver.start(objective, x0, DEFAULT, STOPS)
    while solver.reason is None:
        solver.step()
    return solver


def run_scipy(objective, x0):
    """With its own tolerance, which its line search consults too, and no limit but the budget."""
    from scipy.optimize import minimize

    with np.errstate(all="ignore"):
        return minimize(objective, x0, jac=True, method="CG", options={"gtol": STOPS.tol, "maxiter": 10**9})


def score(method, problem, budget):
    counted = CallMeter(problem.value_and_gradient, budget)
    try:
        if method == "default":
            x = run_default(counted.both, problem.x0).best().x
        elif method == "scipy-cg":
            x = run_scipy(counted.both, problem.x0).x
        else:
            x = PEERS[method].run(counted, problem.x0).x
    except OutOfBudget:
        x = problem.x0
    return Score(passes(problem, x), counted.calls, counted.nfev + 3 * counted.ngev)


def catalogue(n):
    return [definition.at(definition.sizes.nearest(n)) for definition in CATALOGUE.values()]


def compare(title, scores):
    """`scores` has one mapping from method to score for each problem."""
    print(f"\n{title}: {len(scores)} problems, of which the default solves {sum(s['default'].solved for s in scores)}")
    for rival in RIVALS:
        pairs = [(s["default"], s[rival]) for s in scores if s["default"].solved and s[rival].solved]
        calls = geometric_mean(ours.calls / theirs.calls for ours, theirs in pairs)
        weighted = geometric_mean(ours.weighted / theirs.weighted for ours, theirs in pairs)
        solved = sum(s[rival].solved for s in scores)
        print(
            f"  {rival:17} solves {solved:3}; default/it: calls {calls:.3f}, nfev + 3·njev {weighted:.3f}", flush=True
        )


def scores_of(problems, budget):
    return {p.id: {method: score(method, p, budget) for method in ("default", *RIVALS)} for p in problems}


def counts():
    for n, budget in BUDGETS.items():
        scores = scores_of(catalogue(n), budget)
        compare(f"n≈{n}, within {budget} calls", list(scores.values()))
        print("  the default leaves", *(name for name, s in scores.items() if not s["default"].solved))
        compare(f"n≈{n}, held out", [s for name, s in scores.items() if name in HELD_OUT])
    for title, problems in {
        "logistic regression, n ≤ 10": [p for p in regressions() if p.n <= 10],
        "logistic regression, n ≥ 30": [p for p in regressions() if p.n > 10],
        "curve fits": curve_fits(),
    }.items():
        compare(title, list(scores_of(problems, 3_000).values()))


def least_times(runs, repeats):
    """The least CPU time of each, taking turns so that a busy machine slows them alike."""
    times = [math.inf] * len(runs)
    for _ in range(repeats):
        for index, run in enumerate(runs):
            began = process_time()
            run()
            times[index] = min(times[index], process_time() - began)
    return times


def time_ratios(problem):
    """Without the meter, whose copies would slow every method."""
    objective, x0 = problem.value_and_gradient, problem.x0
    runs = [
        lambda: run_default(objective, x0),
        lambda: cgtui.minimize(objective, x0, jac=True, tol=STOPS.tol, norm=STOPS.norm),
        lambda: run_scipy(objective, x0),
    ]
    loop, whole, theirs = least_times(runs, 5)
    return loop / theirs, whole / theirs


def time():
    both_solve = [
        p for p in catalogue(1_200) if all(score(m, p, BUDGETS[1_200]).solved for m in ("scipy-cg", "default"))
    ]
    loop, whole = map(geometric_mean, zip(*map(time_ratios, both_solve), strict=True))
    print(f"\nTime over SciPy CG's at n≈1200, on {len(both_solve)} problems: loop {loop:.3f}, minimize {whole:.3f}")


if __name__ == "__main__":
    parts = {"counts": counts, "time": time}
    if not parts.keys() >= set(sys.argv[1:]):
        sys.exit(__doc__)
    with one_blas_thread():
        for name in sys.argv[1:] or parts:
            parts[name]()
