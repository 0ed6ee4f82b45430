"""A typed formula as a function to minimise: `(1-x)^2 + 100(y-x^2)^2`, `x1^2 + 3*x2^4`, `sum(i*x^2)`."""

import re

import numpy as np

from cgtui.errors import InputError
from cgtui.inputs.expressions.parser import parse_expression
from cgtui.inputs.expressions.tokens import tidied
from cgtui.inputs.expressions.tree import Node
from cgtui.inputs.expressions.vocabulary import function_named
from cgtui.inputs.formulas.variables import LETTERS, NUMBERED, Variables, find_variables
from cgtui.inputs.objectives.starts import Start, fit_start
from cgtui.inputs.objectives.structure import Part
from cgtui.inputs.objectives.target import Target
from solvers.vectors import Objective, Vector

DEFAULT_N = 10
# autograd keeps every intermediate vector of an evaluation. This many numbers take 1.6 GB.
MAX_PARTS_TIMES_N = 200_000_000

_HEADING = re.compile(r"\s*[A-Za-z]\w*\s*(?:\([^()=]*\)\s*)?:?=(?!=)")
_ONLY_IN_FORMULAS = re.compile(r"[\^*=|²³⁴√×·∑Σ]")
# 0 and 1 are left out: they are the minimiser, a saddle or a pole of too many formulas.
_START_PATTERNS = ((0.5,), (2.0,), (-0.5,), (2.0, 0.5), (0.5, 2.0), (0.1,), (10.0,), (-10.0,), (1000.0,))


def formula_target(text: str, n: int | None, start: Start | None) -> Target:
    """The formula's target. A leading `f(x, y) =` is passed over.

    A formula with a sum takes any n: the one given, else the length of a start of several values, else DEFAULT_N.
    """
    text = text.strip()
    heading = _HEADING.match(text)
    tree = parse_expression(text, heading.end() if heading else 0)
    variables = find_variables(text, tree)
    n = _dimension(tree, variables, n, start)

    from cgtui.inputs.formulas.arrays import compile_objective  # autograd is slow to import

    objective, value = compile_objective(text, tree, variables, n)
    x0, notes = (fit_start(start, n), ()) if start else _default_start(objective, n)
    shown = tidied(text)
    parts = tuple(map(Part, variables.letters)) or (Part("x", (n,), numbered=variables.first == 1),)
    return Target(
        name=shown, kind="formula", objective=objective, x0=x0, formula=shown, notes=notes, parts=parts, value=value
    )


def looks_like_formula(text: str) -> bool:
    """Whether `text` was meant as a formula, right or wrong, and not as a problem's id."""
    if _ONLY_IN_FORMULAS.search(text) or any(function_named(word) for word in re.findall(r"([A-Za-z]\w*)\(", text)):
        return True
    words = re.findall(r"[A-Za-z][A-Za-z0-9_]*", text)
    variables = [word for word in words if word in LETTERS or NUMBERED.fullmatch(word)]
    return bool(variables) and (len(variables) == len(words) or any(sign in text for sign in "+(["))


def _dimension(tree: Node, variables: Variables, n: int | None, start: Start | None) -> int:
    if variables.n is not None:
        if n not in (None, variables.n):
            raise InputError(
                f"This formula fixes n at {variables.n:,}, so n cannot be {n:,}. For any n, use a sum: sum(i*x^2)."
            )
        return variables.n
    if n is None:
        n = start.values.size if start and (start.from_file or start.values.size > 1) else DEFAULT_N
    largest = MAX_PARTS_TIMES_N // sum(1 for _ in tree.walk())
    if not 1 <= n <= largest:
        raise InputError(f"For a formula of this length, n must be from 1 to {largest:,}, not {n:,}.")
    return n


def _default_start(objective: Objective, n: int) -> tuple[Vector, tuple[str, ...]]:
    """The first pattern at which the formula is defined and not already flat, with a note that says which."""
    patterns = [pattern for pattern in _START_PATTERNS if len(pattern) <= n]
    chosen = next((pattern for pattern in patterns if _has_slope(objective, np.resize(pattern, n))), patterns[0])
    shown = ",".join(f"{value:g}" for value in chosen)
    return np.resize(chosen, n), (f"No start was given, so the run starts as with --x0={shown}.",)


def _has_slope(objective: Objective, x: Vector) -> bool:
    value, gradient = objective(x)
    return bool(np.isfinite(value) and np.isfinite(gradient).all() and gradient.any())
