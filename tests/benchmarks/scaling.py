"""The default method on long vectors: its time against CG_DESCENT's, and how its costs grow with n.

python -m tests.benchmarks.scaling
"""

import tracemalloc
from statistics import geometric_mean
from time import process_time

import pycgdescent

from cgtui.session.runs.solve import one_blas_thread
from problems import CATALOGUE
from tests.benchmarks.default_method import STOPS, least_times, passes, run_default

PROBLEMS = ("extended-rosenbrock", "extended-powell", "dixmaan-a", "engval1", "liarwhd")
SMALL, LARGE = 100_000, 1_000_000
REPEATS = 3


def sized(name, n):
    return CATALOGUE[name].at(CATALOGUE[name].sizes.nearest(n))


def run_cg_descent(objective, x0):
    """Called directly, since the meter's copies would slow it."""

    def both(g, x):
        f, g[:] = objective(x)
        return f

    def gradient(g, x):
        both(g, x)

    return pycgdescent.minimize(lambda x: objective(x)[0], x0, jac=gradient, funjac=both, tol=STOPS.tol)


def race(problem):
    """The ratio of the times, or None unless both solve it."""
    objective, ends = problem.value_and_gradient, {}
    ours, theirs = least_times(
        [
            lambda: ends.update(default=run_default(objective, problem.x0).best().x),
            lambda: ends.update(cg_descent=run_cg_descent(objective, problem.x0).x),
        ],
        REPEATS,
    )
    failed = [method for method, x in ends.items() if not passes(problem, x)]
    print(f"  {problem.id:20} {ours:6.2f} s / {theirs:6.2f} s = {ours / theirs:.2f}", *(f"{m} failed" for m in failed))
    return None if failed else ours / theirs


def seconds(problem):
    """Of an iteration, of the loop's own work for each call, and of one call of the objective."""
    inside = []

    def timed(x):
        began = process_time()
        evaluation = problem.value_and_gradient(x)
        inside.append(process_time() - began)
        return evaluation

    x0, began = problem.x0, process_time()
    iterations = run_default(timed, x0).k
    total = process_time() - began
    return total / iterations, (total - sum(inside)) / len(inside), sum(inside) / len(inside)


def peak_bytes(work, *arguments):
    tracemalloc.start()
    work(*arguments)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def growth(name):
    small, large = sized(name, SMALL), sized(name, LARGE)
    repeats = [(seconds(small), seconds(large)) for _ in range(REPEATS)]
    costs = []
    for problem, times in zip((small, large), zip(*repeats, strict=True), strict=True):
        objective, x0 = problem.value_and_gradient, problem.x0
        memory = peak_bytes(run_default, objective, x0), peak_bytes(objective, x0)
        costs.append([*map(min, zip(*times, strict=True)), *memory])
    ratios = [after / before for before, after in zip(*costs, strict=True)]
    vectors = (costs[1][-2] - costs[1][-1]) / (8 * large.n)
    print(f"  {name:20}", *(f"{ratio:10.1f}" for ratio in ratios), f"{vectors:10.1f}", flush=True)
    return ratios


def main():
    print(f"CPU time at n≈{LARGE:,}: the default / CG_DESCENT")
    ratios = [ratio for name in PROBLEMS if (ratio := race(sized(name, LARGE)))]
    print(f"  geometric mean over the {len(ratios)} that both solve: {geometric_mean(ratios):.2f}")
    print(f"\nGrowth from n≈{SMALL:,} to n≈{LARGE:,}, and the vectors that the loop holds")
    titles = ("iteration", "loop/call", "objective", "memory", "obj. mem.", "vectors")
    print(" " * 22, *(f"{title:>10}" for title in titles))
    means = map(geometric_mean, zip(*map(growth, PROBLEMS), strict=True))
    print(f"  {'geometric mean':20}", *(f"{mean:10.1f}" for mean in means))


if __name__ == "__main__":
    with one_blas_thread():
        main()
