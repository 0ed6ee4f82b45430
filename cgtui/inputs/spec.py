"""The one frozen specification of a run, from which the loop starts."""

from dataclasses import dataclass, replace

from cgtui.errors import InputError
from cgtui.inputs.choices import Choices
from cgtui.inputs.formulas.formulas import formula_target, looks_like_formula
from cgtui.inputs.method import resolve_method, resolve_stops
from cgtui.inputs.names import unknown
from cgtui.inputs.objectives.autodiff import LIBRARIES
from cgtui.inputs.objectives.catalogue import catalogue_target
from cgtui.inputs.objectives.memory_limit import check_dimension
from cgtui.inputs.objectives.models import is_file_reference, model_target
from cgtui.inputs.objectives.starts import read_start
from cgtui.inputs.objectives.target import Target
from problems import matches
from solvers.directions.memory_rule import LONG_VECTORS, vectors_for
from solvers.method import Method, Stops
from solvers.rules import BASES, Rule


@dataclass(frozen=True, eq=False)
class RunSpec:
    choices: Choices
    target: Target
    method: Method
    stops: Stops

    def __post_init__(self) -> None:
        if self.method.has_memory:
            object.__setattr__(self, "method", self.method.sized(self.target.n))
            if self.target.n > LONG_VECTORS:
                check_dimension(self.target.n, vectors_for(self.method.rule_parameters["pairs"]))

    @property
    def notes(self) -> tuple[str, ...]:
        """What a user should know before believing the run."""
        rule = self.method.rule
        return self.target.notes + (
            (f"The rule {rule.id} is {rule.basis}: {BASES[rule.basis]}.",) if rule.is_doubtful else ()
        )


def resolve(choices: Choices, target: Target | None = None, rule: Rule | None = None) -> RunSpec:
    """Check every choice, the cheap ones first. `target` and `rule` stand in for those that `choices` name."""
    method, stops = resolve_method(choices, rule), resolve_stops(choices)
    target = target or resolve_target(choices.problem, choices.n, choices.x0, choices.jac)
    return RunSpec(choices, target, method, stops)


def resolve_target(problem: str, n: int | None, x0: str | None, jac: str | None = None) -> Target:
    if not problem.strip():
        raise InputError("Name a problem: an id from `cgtui list problems`, a file such as model.py, or a formula.")
    if problem.endswith(".cgtui"):
        raise InputError(f"{problem!r} is a recording. `cgtui open` brings one back.")
    start = None if x0 is None else read_start(x0, n)
    is_file = is_file_reference(problem)
    if jac is not None and jac not in LIBRARIES:
        raise unknown(jac, LIBRARIES, "library for --jac")
    if jac is not None and not is_file:
        raise InputError("--jac is for a model file. A formula or a problem of the catalogue has an exact gradient.")
    if matches(problem) or not (is_file or looks_like_formula(problem)):
        target = catalogue_target(problem, n, start)
    else:
        if n is not None:
            check_dimension(n)
        target = model_target(problem, n, start, jac) if is_file else formula_target(problem, n, start)
    return target if start is None else replace(target, notes=target.notes + start.notes)
