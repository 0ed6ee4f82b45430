"""The limited-memory method as users choose it: its name, its one parameter, and what it does at each n."""

from solvers.parameters import at_least, at_most, whole
from solvers.rules import Rule
from solvers.rules.products import Coefficients, Products

MOST_PAIRS = 100

LONG_VECTORS = 100_000
DROP_PERIOD = 64
"""Above LONG_VECTORS the pairs are dropped this often, so that a checkpoint taken there need not hold them."""

_NUMBERS_IN_STEPS = 5_000_000


def pairs_for(n: int) -> int:
    """20, or as many as fit in 80 MB, but at least 5. It depends on n alone, so a command repeats on any machine."""
    return max(5, min(20, _NUMBERS_IN_STEPS // n))


def vectors_for(pairs: float) -> int:
    """What it holds beyond a CG method's vectors: the pairs, and the diagonal with its two sums."""
    return 2 * int(pairs) + 3


def _no_conjugate_term(v: Products, pairs: float = 0) -> Coefficients:
    """L-BFGS is the Hestenes–Stiefel method in a metric H that it learns, and there β comes out as 0."""
    return Coefficients()


MEMORY = Rule(
    "memory",
    "",
    _no_conjugate_term,
    {"pairs": 0},
    basis="ours",
    authors="After Liu, Nocedal 1989; Biggs 1971; Vlček, Lukšan 2013",
    about="Limited-memory BFGS: d = −Hg, where H is built from the last few steps and changes of gradient. Each such "
    "pair is corrected towards the one that an exact search would have given, and H starts from a learned diagonal "
    "where that fits the pairs. The parameter pairs says how many are kept, and 0 chooses from n.",
    requires=(whole("pairs"), at_least("pairs", 0), at_most("pairs", MOST_PAIRS)),
    chosen=("pairs",),
)
"""It has no formula in dot products, so it is not among `RULES`."""
