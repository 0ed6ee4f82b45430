"""Choices of rule, search, preset and parameters, checked and turned into a method and its stops."""

import math
import re
from contextlib import suppress
from dataclasses import replace
from functools import cache
from numbers import Real
from typing import Any

from cgtui.errors import InputError
from cgtui.inputs.choices import Choices, PythonValue
from cgtui.inputs.expressions.messages import suggestion
from cgtui.inputs.files.python_files import is_file_reference
from cgtui.inputs.names import find, look_up, unknown
from cgtui.inputs.numbers import read_count
from cgtui.inputs.preconditioners import resolve_preconditioner
from cgtui.inputs.rules.functions import function_rule
from cgtui.inputs.rules.typed import file_rule, typed_rule
from cgtui.inputs.searches import resolve_search
from solvers.directions.memory_rule import MEMORY
from solvers.directions.restarts import RESTARTS, Restart, every
from solvers.method import Method, Stops
from solvers.parameters import Values, enforce
from solvers.presets import PRESETS, Preset
from solvers.rules import ABSENT_RULES, RULES, Rule
from solvers.searches import Search
from solvers.searches.functions import FunctionSearch
from solvers.searches.line import LIMITS

_RULE_ALONE = Preset("", "", rule="", search="approx-wolfe")
_ONLY_IN_FORMULAS = re.compile(r"[=/*(^]|^\s*-?[\d.]+\s*$")


def chosen_preset(choices: Choices) -> Preset:
    """The preset that fills in what `choices` leave open. A rule named alone gets one with no name and no extras."""
    if choices.preset is not None:
        return look_up(choices.preset, PRESETS, "preset")
    if choices.rule is not None and _names_memory(choices.rule):
        return PRESETS["memory"]
    return PRESETS["default"] if choices.rule is None else _RULE_ALONE


def resolve_method(choices: Choices, rule: Rule | None = None) -> Method:
    """`rule` is one that the caller has already made from `choices.rule`."""
    preset = chosen_preset(choices)
    named = (rule, choices.rule, choices.search, choices.restart, choices.precondition)
    if named.count(None) == len(named) and not choices.parameters:
        return _method_of_preset(preset.id)
    return _method(preset, choices, rule)


@cache
def _method_of_preset(name: str) -> Method:
    """Checking a method takes as long as a few iterations, and a program may call `minimize` thousands of times."""
    return _method(PRESETS[name], Choices(), None)


def _method(preset: Preset, choices: Choices, rule: Rule | None) -> Method:
    given = {name: _finite(name, value) for name, value in choices.parameters.items()}
    rule = rule or resolve_rule(preset.rule if choices.rule is None else choices.rule, given)
    search = resolve_search(preset.search if choices.search is None else choices.search, given)
    known = [*rule.defaults, *search.defaults]
    given = {_parameter_name(name, known, rule, search): value for name, value in given.items()}

    rule_parameters = _overridden(rule.defaults, given)
    search_parameters = _overridden(search.defaults, {**preset.parameters, **given})
    is_function = isinstance(search, FunctionSearch)
    if search.id != preset.search and (is_function or _objection(search, search_parameters)):
        search_parameters = _overridden(search.defaults, given)
    _check_limits(rule, rule_parameters, search, search_parameters)
    restart = resolve_restart(preset.restart if choices.restart is None else choices.restart)
    # Our own searches need a direction that descends.
    searches_uphill = preset.searches_uphill and is_function
    preconditioner = resolve_preconditioner(choices.precondition)
    return Method(
        rule, rule_parameters, search, search_parameters, restart, preset.recovers, searches_uphill, preconditioner
    )


def with_parameters(method: Method, values: Values) -> Method:
    """The same rule and search with some parameters changed, and checked. No file is loaded again."""
    rule_parameters = _overridden(method.rule_parameters, values)
    search_parameters = _overridden(method.search_parameters, values)
    _check_limits(method.rule, rule_parameters, method.search, search_parameters)
    return replace(method, rule_parameters=rule_parameters, search_parameters=search_parameters)


def resolve_rule(text: str, given: Values) -> Rule:
    if isinstance(text, PythonValue):
        return function_rule(text.value, str(text), given)
    if _names_memory(text):
        return MEMORY
    if rule := find(text, RULES):
        return rule
    if why := find(text, ABSENT_RULES):
        raise InputError(why)
    if is_file_reference(text):
        return file_rule(text, given)
    if _ONLY_IN_FORMULAS.search(text):
        return typed_rule(text, given)
    raise unknown(text, RULES, "rule")


def resolve_restart(text: str) -> Restart:
    if restart := find(text, RESTARTS):
        return restart
    if not (period := re.fullmatch(r"\s*(?:every)?[\s:=-]*?(-?\d[\d_,.e]*)\s*", text, re.IGNORECASE)):
        raise unknown(text, [*RESTARTS, "a number of iterations"], "restart")
    if (count := read_count(period[1], "The restart period")) < 1:
        raise InputError(f"The restart period must be at least 1, not {count}.")
    return every(count)


def resolve_stops(choices: Choices) -> Stops:
    stops: dict[str, Any] = vars(chosen_preset(choices).stops).copy()
    if choices.tol is not None:
        stops["tol"] = _not_negative("The tolerance", _finite("The tolerance", choices.tol))
    if choices.norm is not None:
        if choices.norm not in (2, math.inf):
            raise InputError(f"The norm must be 2 or inf, not {choices.norm!r}.")
        stops["norm"] = float(choices.norm)
    if choices.max_iter is not None:
        limit = _not_negative("The iteration limit", _finite("The iteration limit", choices.max_iter))
        if not limit.is_integer():
            raise InputError(f"The iteration limit must be a whole number, not {limit:g}.")
        stops["max_iter"] = int(limit)
    if choices.time_limit is not None:
        if not (isinstance(choices.time_limit, Real) and choices.time_limit > 0):
            raise InputError(f"The time limit must be a number of seconds above 0, not {choices.time_limit!r}.")
        stops["time_limit"] = float(choices.time_limit)
    return Stops(**stops)


def _names_memory(text: str) -> bool:
    return not isinstance(text, PythonValue) and text.strip().casefold() == MEMORY.id


def _overridden(defaults: Values, given: Values) -> dict[str, float]:
    return {name: given.get(name, default) for name, default in defaults.items()}


def _check_limits(rule: Rule, rule_parameters: Values, search: Search, search_parameters: Values) -> None:
    if objection := _objection(search, search_parameters):
        raise InputError(objection)
    try:
        enforce(f"The rule {rule.id}", rule.requires, rule_parameters)
    except ValueError as error:
        raise InputError(str(error)) from None


def _objection(search: Search, values: Values) -> str:
    try:
        enforce(f"The search {search.id}", (*(LIMITS if search.states_conditions else ()), *search.requires), values)
    except ValueError as error:
        return str(error)
    return ""


def _parameter_name(name: str, known: list[str], rule: Rule, search: Search) -> str:
    match = name if name in known else find(str(name), {candidate: candidate for candidate in known})
    if match is None:
        raise InputError(
            f"Neither the rule {rule.id} nor the search {search.id} has a parameter {name!r}. "
            + suggestion(str(name), known)
        )
    return match


def _finite(what: str, value: object) -> float:
    with suppress(OverflowError):  # an integer too large for a float
        if isinstance(value, (float, Real)) and math.isfinite(value):
            return float(value)
    raise InputError(f"{what} must be a finite number, not {value!r:.40}.")


def _not_negative(what: str, value: float) -> float:
    if value < 0:
        raise InputError(f"{what} cannot be negative, and it is {value:g}.")
    return value
