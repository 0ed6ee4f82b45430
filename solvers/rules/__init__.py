"""The direction rules. Importing a family's module registers its rules."""

from solvers.rules import classical, damped, hybrid, papers, secant, three_term  # noqa: F401
from solvers.rules.rule import BASES, RULES, Rule

ABSENT_RULES = {
    "HCGM": "HCGM (Wasi, Shiker 2020) is a comparator in the MTT paper, and no formula for it could be found. "
    "Its nearest relative here is hus.",
    "NEW+": "NEW+ (Zheng 2021) is a comparator in the AOAAH paper, and no formula for it could be found. "
    "Its nearest relative here is yt+.",
}

__all__ = ["ABSENT_RULES", "BASES", "RULES", "Rule"]
