"""How well `cgtui watch` recovers iterates, rules and bugs, against what the optimisers' own callbacks say.

    python -m tests.benchmarks.watching [libraries] [ours] [development] [set_aside] [overhead] [memory] [-v]

With no part named, it runs them all. -v lists each run that went wrong.
"""

import contextlib
import io
import re
import sys
import tempfile
import time
import tomllib
import tracemalloc
import warnings
from collections import Counter
from pathlib import Path
from types import ModuleType

import numpy as np
from scipy.optimize import minimize

import cgtui
from cgtui.session.runs.checkpoints import DEFAULT_BUDGET
from cgtui.watching.sources.script import Script
from cgtui.watching.watcher import Watcher
from solvers.rules import RULES
from tests.benchmarks.loops.objectives import (
    beale,
    chain,
    exponentials,
    logistic,
    quadratic,
    quartic,
    smooth_norms,
    valley,
)

LOOPS = Path(__file__).with_name("loops")
PROBLEMS = [(valley, 2), (valley, 6), (quadratic, 6), (exponentials, 10), (quartic, 4)]
PROBLEMS_SET_ASIDE = [(beale, 2), (logistic, 5), (chain, 12), (smooth_norms, 3), (quadratic, 20)]
SEARCHES = ("approx-wolfe", "armijo", "exact", "bisection")
BUGS = {
    "beta-one": ("direction-bug", "one array"),
    "beta-zero": ("direction-bug", "one array"),
    "upside-down": ("direction-bug", "upside down"),
    "unsquared": ("direction-bug", "not squared"),
    "beta-sign": ("direction-bug", "sign reversed|for g − g_old"),
    "new-norm": ("direction-bug", "new gradient's norm"),
    "never-updated": ("direction-bug", "never updated"),
    "old-gradient-for-d": ("direction-bug", "in place of the old direction"),
    "step-for-d": ("direction-bug", "the last step"),
    "starts-from-old": ("direction-bug", "from the old gradient"),
    "stale": ("direction-bug", "stale"),
    "ascent": ("uphill", ""),
    "no-descent-test": ("uphill", "restart with d = −g"),
    "armijo-reversed": ("search-bug", "reversed"),
    "slope-sign": ("search-bug", "wrong sign"),
    "no-alpha": ("search-bug", "missing from"),
    "never-reset": ("search-bug", "never reset"),
    "halved-again": ("search-bug", "once too often"),
    "gave-up": ("search-bug", "gives up"),
    "gradient-component": ("wrong-gradient", ""),
    "gradient-factor": ("wrong-gradient", ""),
    "gradient-sign": ("wrong-gradient", "sign is reversed"),
}
"""A bug counts as named if a finding has its kind and these words."""


def distinct(points):
    """Without the steps that only rounding tells from none, and up to where the numbers overflow."""
    kept = []
    for x in map(np.ravel, points):
        if not np.abs(x).max() < 1e100:
            break
        if not kept or not is_same(x, kept[-1]):
            kept.append(x)
    return kept


def is_same(x, y):
    return np.linalg.norm(x - y) <= 1e-13 * np.linalg.norm(x)


def are_same(points, others):
    points, others = distinct(points), distinct(others)
    return len(points) == len(others) and all(map(is_same, points, others))


def corners(points):
    """Where the path turns. Calls cannot tell several steps along one line from the trials of one search."""
    kept = []
    for x in distinct(points):
        while len(kept) > 1 and is_in_line(*kept[-2:], x):
            kept.pop()
        kept.append(x)
    return kept


def is_in_line(*points):
    start, middle, end = points
    along, other = sorted((middle - start, end - start), key=np.linalg.norm, reverse=True)
    across = other - (other @ along) / (along @ along) * along
    return np.linalg.norm(across) <= 1e-14 * max(map(np.linalg.norm, points))


class Score(Counter):
    def correct(self, label, runs, iterates, truth):
        """`truth` is a rule's id, or the families that would be right."""
        self.path(label, runs, iterates, "correct")
        for run in runs:
            identity, faults = run.record.assessment[:2]
            is_rule = isinstance(truth, str)
            self.note("rule named", truth in identity.rules if is_rule else identity.family == truth[0], "")
            is_wrong = identity.rules and truth not in identity.rules
            self.note("no wrong rule", not is_wrong, f"{label}: {identity.rules}")
            # Where every step does go along −g, it is right to ask whether that was meant.
            alarms = [fault for fault in faults if not fault.is_question]
            self.note("no question asked", len(alarms) == len(faults), "")
            self.note("no false alarm", not alarms, f"{label}: {alarms}")

    def path(self, label, runs, iterates, kind):
        seen = [each.x for run in runs for each in run.record.kept.by_iteration.values()]
        lengths = f"{label}: {[run.newest for run in runs]} iterations for {len(iterates) - 1}"
        self.note(f"every iterate right, {kind} loops", len(runs) == 1 and are_same(seen, iterates), "")
        is_right = len(runs) == 1 and (are_same(seen, iterates) or are_same(corners(seen), corners(iterates)))
        self.note(f"every turn right, {kind} loops", is_right, lengths)

    def note(self, what, is_good, detail):
        self[what, True] += bool(is_good)
        self[what, None] += 1
        if not is_good and detail and "-v" in sys.argv:
            print(f"    NOT {what}: {detail}"[:330])

    def show(self, title):
        print(title)
        for what in dict.fromkeys(what for what, _ in self):
            good, count = self[what, True], self[what, None]
            print(f"  {what:36}{good:5} of {count:<5}{good / count:7.1%}")


def watched_runs(watched):
    return watched._settled()


def libraries():
    score = Score()
    for make, n in PROBLEMS + PROBLEMS_SET_ASIDE:
        name, (f, g, x0) = f"{make.__name__} {n}", make(n)
        for method, truth, has_gradient in [
            ("CG", "prp+", True),
            ("CG", "prp+", False),
            ("BFGS", ("quasi-newton",), True),
            ("L-BFGS-B", ("quasi-newton",), True),
        ]:
            watched, iterates = cgtui.watch(f, jac=g), [x0]
            jac, visit = watched.jac if has_gradient else None, lambda x, seen=iterates: seen.append(x.copy())
            minimize(watched.fun, x0, jac=jac, method=method, callback=visit)
            score.correct(f"{method} {has_gradient} {name}", watched_runs(watched), iterates, truth)
        with contextlib.suppress(ImportError):
            cg_descent(score, name, f, g, x0)
    score.show("SciPy's CG (with a gradient, and by differences), BFGS and L-BFGS-B, and CG_DESCENT if it is installed")


def cg_descent(score, name, f, g, x0):
    import pycgdescent

    for memory in (0, 11):  # Its default θ = 1 makes Hager and Zhang's β that of Dai and Kou.
        watched, iterates = cgtui.watch(f, jac=g), [x0]

        def gradient(out, x, watched=watched):
            out[:] = watched.jac(x)

        def visit(info, iterates=iterates):
            iterates.append(info.x.copy())
            return 1

        options = {"memory": memory}
        result = pycgdescent.minimize(watched.fun, x0, jac=gradient, tol=1e-6, options=options, callback=visit)
        runs = watched_runs(watched)
        # With memory it is L-BFGS where n is small, and CG with spells of L-BFGS elsewhere.
        is_cg = not memory or "dk" in runs[0].record.assessment.identity.rules
        score.correct(f"CG_DESCENT {memory} {name}", runs, [*iterates, result.x], "dk" if is_cg else ("quasi-newton",))


def ours():
    score = Score()
    for place, rule in enumerate(RULES):
        for shift, search in enumerate(SEARCHES):
            for make, n in (PROBLEMS[(place + shift) % 5], PROBLEMS_SET_ASIDE[(place + 2 * shift) % 5]):
                name, (f, g, x0) = f"{make.__name__} {n}", make(n)
                watched, iterates, runs = cgtui.watch(f, jac=g), [x0], []

                def visit(x, iterates=iterates, watched=watched, runs=runs):
                    iterates.append(x)
                    if len(iterates) > 40:
                        raise StopIteration

                cgtui.minimize(watched.fun, x0, jac=watched.jac, rule=rule, search=search, callback=visit)
                score.correct(f"{rule} {search} {name}", watched_runs(watched), iterates, rule)
    score.show(f"Our {len(RULES)} rules from outside, with {len(SEARCHES)} searches")


def run_loop(source, make, n):
    """The runs that watching a script gives, and the iterates that the script says that it visited."""
    value, gradient, x0 = make(n)
    f, g = lambda x: value(np.ravel(x)), lambda x: gradient(np.ravel(x))
    case, iterates = ModuleType("case"), [x0.copy()]
    vars(case).update(value=f, gradient=g, x0=x0.copy(), visit=lambda x: iterates.append(np.array(x)))
    vars(case).update(halved=lambda x: g(x) / 2, negated=lambda x: -g(x))
    case.one_component_wrong = lambda x: g(x) * np.r_[0.7, np.ones(n - 1)]
    sys.modules["case"] = case
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()), np.errstate(all="ignore"):
        (path := Path(folder, "loop.py")).write_text(source, encoding="utf-8")
        watcher = Watcher("loop.py", {}, DEFAULT_BUDGET)
        with warnings.catch_warnings():
            Script(str(path), [], None, None).run(watcher, follows=False)
    del sys.modules["case"]
    return watcher.runs, iterates


def loops(file, problems):
    score, styles = Score(), tomllib.loads((LOOPS / f"{file}.toml").read_text(encoding="utf-8"))
    for style, loop in styles.items():
        for make, n in problems:
            name = f"{make.__name__} {n}"
            runs, correct = run_loop(loop["source"], make, n)
            score.correct(f"{style} {name}", runs, correct, loop["rule"])
            for bug, old, new in loop["bugs"]:
                assert old in loop["source"], (style, bug)
                runs, iterates = run_loop(loop["source"].replace(old, new, 1), make, n)
                if are_same(iterates, correct) and len(iterates) == len(correct):
                    continue
                label, (kind, words) = f"{style} {bug} {name}", BUGS[bug]
                score.path(label, runs, iterates, "buggy")
                faults = [fault for run in runs for fault in run.record.assessment.faults]
                said = [run.record.assessment.identity.summary for run in runs] + [
                    fault.message[:60] for fault in faults
                ]
                is_named = any(fault.kind == kind and re.search(words, fault.message) for fault in faults)
                score.note("bug named", is_named, f"{label} ({len(iterates) - 1}): {said}")
                score.note("a finding of its kind", any(fault.kind == kind for fault in faults), "")
    score.show(f"{len(styles)} loops of {file}.toml on {len(problems)} problems, with each bug that changes an iterate")


def backtracking_cg(f, g, x, iterations):
    gradient, value = g(x), f(x)
    d, alpha = -gradient, 1.0
    for _ in range(iterations):
        alpha *= 4
        while (new := f(trial := x + alpha * d)) > value + 0.1 * alpha * (gradient @ d):
            alpha /= 2
        x, value, old, gradient = trial, new, gradient, g(trial)
        d = -gradient + max(0, gradient @ (gradient - old) / (old @ old)) * d
        d = d if gradient @ d < 0 else -gradient


def overhead():
    print("Overhead on a call at n = 100, inference included: CPU time, the best of 5")
    f, g, x0 = valley(100)
    solvers = {
        "SciPy's CG": lambda f, g: minimize(f, x0, jac=g, method="CG", options={"maxiter": 500}),
        "a backtracking loop": lambda f, g: backtracking_cg(f, g, x0, 500),
    }
    for name, solve in solvers.items():
        plain, seen = [], []
        for _ in range(5):
            watched, began = cgtui.watch(f, jac=g), time.process_time()
            solve(f, g)
            plain.append((middle := time.process_time()) - began)
            solve(watched.fun, watched.jac)
            run = watched.runs[-1]
            seen.append(time.process_time() - middle)
        own, added = (seconds / (run.nfev + run.njev) * 1e6 for seconds in (min(plain), min(seen) - min(plain)))
        print(f"  {name:36}{added:5.0f} µs, beside {own:.0f} µs unwatched")


def memory():
    print(f"Peak memory beyond the loop's own at n = 1e6, with a budget of {DEFAULT_BUDGET / 1e6:.0f} MB")
    weights = np.linspace(1, 1e3, 10**6)
    f, g = lambda x: float(weights @ (x * x)) / 2, lambda x: weights * x

    def peak(f, g, iterations):
        tracemalloc.start()
        backtracking_cg(f, g, np.ones(weights.size), iterations)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    own = peak(f, g, 3)
    for iterations in (10, 40):
        watched = cgtui.watch(f, jac=g)
        print(f"  {iterations} iterations{'':23}{(peak(watched.fun, watched.jac, iterations) - own) / 1e6:5.0f} MB")


PARTS = {
    "libraries": libraries,
    "ours": ours,
    "development": lambda: loops("development", PROBLEMS),
    "set_aside": lambda: loops("set_aside", PROBLEMS_SET_ASIDE),
    "overhead": overhead,
    "memory": memory,
}

if __name__ == "__main__":
    for part in [name for name in sys.argv[1:] if name != "-v"] or PARTS:
        PARTS[part]()
