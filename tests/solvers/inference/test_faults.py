"""Every fault is named in a loop that has it, and no correct loop is accused. The benchmark runs many more."""

import re
import tomllib

import numpy as np
import pytest

from tests.benchmarks.loops.objectives import exponentials, valley
from tests.benchmarks.watching import BUGS, LOOPS, are_same, run_loop

STYLES = tomllib.loads((LOOPS / "development.toml").read_text(encoding="utf-8"))


def shortened(source):
    return source.replace("k in range(60)", "k in range(25)").replace("range(40)", "range(10)")


@pytest.mark.parametrize("style", STYLES)
def test_a_correct_loop_has_its_iterates_and_its_rule_and_no_fault(style):
    (run,), iterates = run_loop(shortened(STYLES[style]["source"]), exponentials, 10)
    identity, faults = run.record.assessment[:2]
    assert are_same([each.x for each in run.record.kept.by_iteration.values()], iterates)
    assert STYLES[style]["rule"] in identity.rules
    assert faults == ()


@pytest.mark.parametrize("guard", ["1e-8", "1e-12"])
def test_a_small_number_in_the_denominator_does_not_hide_the_rule(guard):
    (run,), _ = run_loop(STYLES["flat-script"]["source"].replace("(g @ g)", f"(g @ g + {guard})"), exponentials, 10)
    assert run.record.assessment.identity.rules == ("fr",)


@pytest.mark.parametrize("bug", BUGS)
def test_each_bug_is_named_in_some_loop(bug):
    kind, words = BUGS[bug]
    edits = [(loop["source"], old, new) for loop in STYLES.values() for each, old, new in loop["bugs"] if each == bug]
    runs = (run_loop(shortened(source.replace(old, new, 1)), valley, 6)[0][0] for source, old, new in edits)
    assert any(
        fault.kind == kind and re.search(words, fault.message) for run in runs for fault in run.record.assessment.faults
    )


@pytest.mark.parametrize(("make", "n"), [(valley, 2), (exponentials, 10)])
def test_a_loop_that_stalls_on_a_stale_gradient_is_shown_at_no_point_that_it_only_tried(make, n):
    loop = STYLES["class-in-place"]
    ((old, new),) = [edit for bug, *edit in loop["bugs"] if bug == "stale"]
    (run,), iterates = run_loop(loop["source"].replace(old, new).replace("range(60)", "range(25)"), make, n)
    shown = [each.x for each in run.record.kept.by_iteration.values()]
    assert len(shown) > 10
    assert max(np.linalg.norm(np.array(iterates) - x, axis=1).min() for x in shown) < 1e-9
