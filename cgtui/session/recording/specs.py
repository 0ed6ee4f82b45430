"""A run's choices, method and stops, to and from a recording. A user's code is stored by its name alone."""

from collections.abc import Callable
from dataclasses import asdict, replace
from typing import Any

from cgtui.inputs.choices import Choices
from cgtui.inputs.method import resolve_restart
from cgtui.inputs.objectives.target import Target
from cgtui.inputs.preconditioners import recorded_preconditioner
from cgtui.inputs.rules.claims import claims_text, with_claims
from cgtui.inputs.rules.typed import editable_formula, typed_rule
from cgtui.inputs.spec import RunSpec
from cgtui.session.recording.values import Json, finite_numbers, optional, require
from cgtui.session.runs.run import not_loaded
from solvers.directions.memory_rule import MEMORY
from solvers.method import Method, Stops
from solvers.parameters import enforce
from solvers.rules import RULES, Rule
from solvers.searches import SEARCHES, Search
from solvers.searches.functions import search_function
from solvers.searches.line import LIMITS

_CHOICES: dict[str, Callable[[Any], Any]] = {
    **dict.fromkeys(("n", "max_iter"), int),
    **dict.fromkeys(("tol", "norm", "time_limit"), float),
    **dict.fromkeys(("x0", "preset", "rule", "search", "restart", "jac", "precondition"), str),
}


def stored_spec(spec: RunSpec) -> Json:
    method, rule = spec.method, spec.method.rule
    return {
        "choices": vars(spec.choices) | {"parameters": dict(spec.choices.parameters)},
        "rule": {
            "id": rule.id,
            "basis": rule.basis,
            "formula": editable_formula(rule),
            "claims": claims_text(rule.claim, rule.length_bound),
        },
        "rule_parameters": dict(method.rule_parameters),
        "search": method.search.id,
        "search_is_yours": method.search.id not in SEARCHES or not method.search.states_conditions,
        "search_parameters": dict(method.search_parameters),
        "restart": method.restart.id,
        "recovers": method.recovers,
        "searches_uphill": method.searches_uphill,
        "preconditioner": method.preconditioner and method.preconditioner.name,
        "stops": asdict(spec.stops),
    }


def read_spec(leg: Json, target: Target) -> RunSpec:
    rule_parameters, search_parameters = map(finite_numbers, (leg["rule_parameters"], leg["search_parameters"]))
    rule, search = _rule(leg["rule"], rule_parameters), _search(leg, search_parameters)
    require(set(rule_parameters) == set(rule.defaults), "its parameters are not its rule's.")
    enforce("its rule", rule.requires, rule_parameters)
    method = Method(
        rule,
        rule_parameters,
        search,
        search_parameters,
        resolve_restart(str(leg["restart"])),
        recovers=bool(leg["recovers"]),
        searches_uphill=bool(leg.get("searches_uphill")),
        preconditioner=recorded_preconditioner(optional(str, leg.get("preconditioner"))),
    )
    return RunSpec(_choices(leg["choices"]), target, method, _stops(leg["stops"]))


def _choices(asked: Json) -> Choices:
    options: Json = {name: optional(kind, asked.get(name)) for name, kind in _CHOICES.items()}
    parameters = finite_numbers(asked["parameters"])
    return Choices(str(asked["problem"]), parameters=parameters, verify=bool(asked.get("verify")), **options)


def _stops(stops: Json) -> Stops:
    return Stops(
        tol=float(stops["tol"]),
        norm=float(stops["norm"]),
        max_iter=int(stops["max_iter"]),
        time_limit=float(stops["time_limit"]),
        small_change=bool(stops["small_change"]),
        least_step=float(stops.get("least_step", 0)),
    )


def _rule(rule: Json, parameters: dict[str, float]) -> Rule:
    name, formula = str(rule["id"]), str(rule["formula"])
    if rule["basis"] != "yours" and (name in RULES or name == MEMORY.id):
        known = RULES.get(name, MEMORY)
        # A formula that was a guess when the run was made may have been identified since, with other parameters.
        return replace(known, basis="unconfirmed") if rule["basis"] == "reconstructed" else known
    if formula:
        return replace(typed_rule(formula, parameters), id=name)
    return with_claims(Rule(name, "", not_loaded, parameters), str(rule.get("claims", "")))


def _search(leg: Json, parameters: dict[str, float]) -> Search:
    if leg.get("search_is_yours"):
        return replace(search_function(str(leg["search"]), not_loaded, parameters), about="")
    search = SEARCHES[leg["search"]]
    require(set(parameters) <= set(search.defaults), "its parameters are not its search's.")
    enforce("its search", LIMITS, parameters)
    return search
