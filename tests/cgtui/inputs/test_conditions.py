import math

import pytest

from cgtui.errors import InputError
from cgtui.inputs.expressions.conditions import parse_condition

RECORD = {"k": 137, "gnorm": 1e-4, "beta": -0.5, "trials": 2, "restart": True, "forced": False, "gamma": math.nan}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("k == 137", True),
        ("k = 137", True),
        ("137", True),
        ("136", False),
        ("gnorm < 1e-3 and beta < 0", True),
        ("trials > 5", False),
        ("restart", True),
        ("forced", False),
        ("not forced and k % 2 = 1", True),
        ("gamma", False),
        ("|β| ≥ 0.5", True),
        ("k/forced == inf", True),
    ],
)
def test_conditions(text, expected):
    assert parse_condition(text, RECORD)(RECORD) is expected


def test_it_needs_only_the_names_that_it_uses():
    condition = parse_condition(" k > pi ", RECORD)
    assert (condition.text, condition.names) == ("k > pi", {"k"})
    assert condition({"k": 4})


@pytest.mark.parametrize(
    ("text", "cause"), [("k > 1 and gnrom < 1", "Did you mean gnorm"), ("zzz", "Choose from: k, gnorm"), (" ", "empty")]
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_condition(text, RECORD)
