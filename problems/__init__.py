"""The catalogue of test problems: a family a module, NumPy only."""

from problems.absent import ABSENT
from problems.catalogue import CATALOGUE, matches
from problems.definition import Absent, Definition, Problem
from problems.legend import ACCURACY, CHECKED, NOTATION
from problems.sizes import Sizes

__all__ = [
    "ABSENT",
    "ACCURACY",
    "CATALOGUE",
    "CHECKED",
    "NOTATION",
    "Absent",
    "Definition",
    "Problem",
    "Sizes",
    "matches",
]
