"""CPU time beside the peers, as ratios within one run. Every iteration and trial of ours is recorded, as always.

    python -m tests.benchmarks.times [default] [applied] [long] [growth] [long-default]

With no argument it measures the first two. The peers are called directly, since a meter's copies would slow them.
"""

import tracemalloc
from functools import partial
from statistics import geometric_mean
from time import process_time

from cgtui.inputs.choices import Choices
from cgtui.inputs.method import resolve_method
from problems import CATALOGUE
from tests.benchmarks.applied import applied
from tests.benchmarks.judging import (
    BUDGETS,
    STOPS,
    catalogue,
    least_times,
    passes,
    run_loop,
    run_minimize,
    run_parts,
    run_scipy,
    score,
)

DEFAULT = resolve_method(Choices())
LONG_PROBLEMS = ("extended-rosenbrock", "extended-powell", "dixmaan-a", "engval1", "liarwhd")
SMALL, LARGE = 100_000, 1_000_000

with_memory = partial(run_minimize, preset="memory")
lbfgsb = partial(run_scipy, method="L-BFGS-B")


def sized(name, n):
    return CATALOGUE[name].at(CATALOGUE[name].sizes.nearest(n))


def default_loop(objective, x0):
    return run_loop(objective, x0, DEFAULT).best()


def cg_descent(objective, x0):
    import pycgdescent

    def both(g, x):
        f, g[:] = objective(x)
        return f

    def gradient(g, x):
        both(g, x)

    return pycgdescent.minimize(lambda x: objective(x)[0], x0, jac=gradient, funjac=both, tol=STOPS.tol)


def race(title, ours, theirs, problems, repeats):
    print(f"\n{title}")
    ratios = [ratio for problem in problems if (ratio := race_on(problem, ours, theirs, repeats))]
    print(f"  geometric mean over the {len(ratios)} that both solve: {geometric_mean(ratios):.3f}")


def race_on(problem, ours, theirs, repeats):
    """The ratio of the times, or None unless both solve it."""
    ends = {}

    def run(side, method):
        ends[side] = method(problem.value_and_gradient, problem.x0).x

    mine, other = least_times([partial(run, "ours", ours), partial(run, "theirs", theirs)], repeats)
    failed = [f"{side} failed" for side, x in ends.items() if not passes(problem, x)]
    print(f"  {problem.id:22} {mine:7.3f} s / {other:7.3f} s = {mine / other:.2f}", *failed, flush=True)
    return None if failed else mine / other


def default():
    """chebyquad is left out unseen, because it takes minutes to find that neither solves it."""
    ratios = []
    for problem in catalogue(1_200):
        if problem.id != "chebyquad" and all(score(m, problem, BUDGETS[1_200]).solved for m in ("scipy-cg", "default")):
            methods = (default_loop, run_minimize, partial(run_scipy, method="CG"))
            runs = [partial(method, problem.value_and_gradient, problem.x0) for method in methods]
            loop, whole, theirs = least_times(runs, 5, seconds=0.3)
            ratios.append((loop / theirs, whole / theirs))
    loop, whole = map(geometric_mean, zip(*ratios, strict=True))
    print(f"\nThe default ÷ SciPy CG at n≈1,200, on {len(ratios)} problems: loop {loop:.3f}, minimize {whole:.3f}")


def applied_problems():
    race("minimize with memory ÷ L-BFGS-B, applied, held out", with_memory, lbfgsb, applied(held_out=True), 3)


def long_vectors(title, ours, theirs):
    race(f"{title} at n≈{LARGE:,}", ours, theirs, (sized(name, LARGE) for name in LONG_PROBLEMS), 2)


def seconds(problem):
    """Of an iteration, of the loop's own work for each call, and of one call of the objective."""
    inside = []

    def timed(x):
        began = process_time()
        evaluation = problem.value_and_gradient(x)
        inside.append(process_time() - began)
        return evaluation

    x0, began = problem.x0, process_time()
    iterations = run_loop(timed, x0, DEFAULT).k
    total = process_time() - began
    return total / iterations, (total - sum(inside)) / len(inside), sum(inside) / len(inside)


def peak_bytes(work, *arguments):
    tracemalloc.start()
    work(*arguments)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def growth_on(name):
    small, large = sized(name, SMALL), sized(name, LARGE)
    repeats = [(seconds(small), seconds(large)) for _ in range(3)]
    costs = []
    for problem, times in zip((small, large), zip(*repeats, strict=True), strict=True):
        objective, x0 = problem.value_and_gradient, problem.x0
        memory = peak_bytes(default_loop, objective, x0), peak_bytes(objective, x0)
        costs.append([*map(min, zip(*times, strict=True)), *memory])
    ratios = [after / before for before, after in zip(*costs, strict=True)]
    vectors = (costs[1][-2] - costs[1][-1]) / (8 * large.n)
    print(f"  {name:20}", *(f"{ratio:10.1f}" for ratio in ratios), f"{vectors:10.1f}", flush=True)
    return ratios


def growth():
    print(f"\nThe default's growth from n≈{SMALL:,} to n≈{LARGE:,}, and the vectors that its loop holds")
    titles = ("iteration", "loop/call", "objective", "memory", "obj. mem.", "vectors")
    print(" " * 22, *(f"{title:>10}" for title in titles))
    means = map(geometric_mean, zip(*map(growth_on, LONG_PROBLEMS), strict=True))
    print(f"  {'geometric mean':20}", *(f"{mean:10.1f}" for mean in means))


if __name__ == "__main__":
    others = {
        "long": partial(long_vectors, "minimize with memory ÷ L-BFGS-B", with_memory, lbfgsb),
        "growth": growth,
        "long-default": partial(long_vectors, "The default's loop ÷ CG_DESCENT", default_loop, cg_descent),
    }
    run_parts(__doc__, {"default": default, "applied": applied_problems}, others)
