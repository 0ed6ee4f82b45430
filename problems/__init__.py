"""The catalogue of test problems: a family a module, NumPy only."""

from problems.absent import ABSENT
from problems.catalogue import CATALOGUE
from problems.definition import Absent, Definition, Problem
from problems.legend import ACCURACY, CHECKED, NOTATION
from problems.names import matches
from problems.sizes import Sizes
from problems.variants import VARIANTS

__all__ = [
    "ABSENT",
    "ACCURACY",
    "CATALOGUE",
    "CHECKED",
    "NOTATION",
    "VARIANTS",
    "Absent",
    "Definition",
    "Problem",
    "Sizes",
    "matches",
]
