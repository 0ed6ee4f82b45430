"""Problems solved and calls of the objective: the default and the preset memory, beside their peers in one run.

    python -m tests.benchmarks.calls [held-out] [applied] [nist] [jacobi] [tuning]

With no argument it measures the first. Only the sets of `tuning` may be used to choose a method's constants.
"""

from functools import partial

import numpy as np

from cgtui.inputs.choices import Choices
from tests.benchmarks.applied import applied
from tests.benchmarks.fits import curve_fits, regressions
from tests.benchmarks.judging import (
    BUDGETS,
    NAMES,
    catalogue,
    cost_ratio,
    rotated,
    run_minimize,
    run_parts,
    run_scipy,
    score,
)
from tests.solvers.diagnosis.nist import FITS

FRESH_DATA = 1000
"""The first seed of the fits' data that no method was tuned on."""


def problem_sets(held_out):
    """Each has a title, its problems, and the calls allowed on one of them."""
    seed = FRESH_DATA if held_out else 0
    for n, budget in BUDGETS.items():
        # A call of chebyquad takes n² operations, so it alone would need minutes.
        yield f"catalogue, n≈{n:,}", [p for p in catalogue(n, held_out) if p.id != "chebyquad"], budget
    yield "catalogue, n≈120, rotated", [rotated(p) for p in catalogue(120, held_out) if p.id != "chebyquad"], 3_000
    yield "curve fits", curve_fits(seed), 3_000
    yield "logistic regressions", regressions(seed), 3_000


def applied_set(held_out):
    return "applied", applied(held_out), 10_000


def compare(sets, held_out):
    for title, problems, budget in sets:
        scores = {method: [score(method, problem, budget) for problem in problems] for method in NAMES}
        print(f"\n{title}, {'held out' if held_out else 'for tuning'}: {len(problems)} problems, {budget:,} calls each")
        print(f"  {'':26}{'solved':>7}{'default ÷ it':>14}{'memory ÷ it':>13}{'the same two in nfev + 3·njev':>32}")
        for method, theirs in scores.items():
            ratios = [
                cost_ratio(scores[ours], theirs, cost)
                for cost in ("calls", "weighted")
                for ours in ("default", "memory")
            ]
            solved = sum(each.solved for each in theirs)
            print("  {:26}{:7}{:14.3f}{:13.3f}{:24.2f}{:8.2f}".format(NAMES[method], solved, *ratios), flush=True)
        for ours in ("default", "memory"):
            if left := [problem.id for problem, each in zip(problems, scores[ours], strict=True) if not each.solved]:
                print(f"  {ours} leaves", *left)


def nist():
    """Each method ends by its own tests, and is judged by the digits of the point that it returns."""
    methods = {
        "default": run_minimize,
        "default with jacobi": partial(run_minimize, precondition="jacobi"),
        "memory": partial(run_minimize, preset="memory"),
        "memory with jacobi": partial(run_minimize, preset="memory", precondition="jacobi"),
        "SciPy BFGS": partial(run_scipy, method="BFGS"),
        "L-BFGS-B": partial(run_scipy, method="L-BFGS-B"),
        "SciPy CG": partial(run_scipy, method="CG"),
    }
    cases = [(fit, start) for fit in FITS for start in fit.starts]
    print(f"\nNIST's {len(cases)} certified fits: those with four digits right in every parameter, and median calls")
    for name, run in methods.items():
        results = [run(fit.value_and_gradient, start, max_iter=3_000) for fit, start in cases]
        right = sum(fit.digits(result.x) >= 4 for (fit, _), result in zip(cases, results, strict=True))
        print(f"  {name:26}{right:7}{np.median([result.nfev for result in results]):8.0f}", flush=True)


def jacobi():
    sets = {"curve fits": curve_fits(FRESH_DATA), "catalogue, n≈120": catalogue(120, held_out=True)}
    for title, problems in sets.items():
        print(f"\n{title}, held out: solved of {len(problems)}, the same with jacobi, and calls with it ÷ without")
        for name, choices in {"default": {}, "prp+": {"rule": "prp+"}, "memory": {"preset": "memory"}}.items():
            plain, scaled = (
                [score(Choices(precondition=given, **choices), problem, 3_000) for problem in problems]
                for given in (None, "jacobi")
            )
            solved = [sum(each.solved for each in scores) for scores in (plain, scaled)]
            print(f"  {name:26}{solved[0]:7}{solved[1]:7}{cost_ratio(scaled, plain):8.2f}", flush=True)


if __name__ == "__main__":
    others = {
        "applied": lambda: compare([applied_set(True)], held_out=True),
        "nist": nist,
        "jacobi": jacobi,
        "tuning": lambda: compare([*problem_sets(False), applied_set(False)], held_out=False),
    }
    run_parts(__doc__, {"held-out": lambda: compare(problem_sets(True), held_out=True)}, others)
