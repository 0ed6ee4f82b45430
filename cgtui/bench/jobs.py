"""What is raced: a case, an entrant and the terms make a job, and a job gives a result."""

import math
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from hashlib import sha256
from typing import NamedTuple

from cgtui.bench.running.counted_objective import MAX_EVALS
from cgtui.bench.user_files import Source
from cgtui.errors import InputError
from cgtui.inputs.choices import Choices
from cgtui.inputs.method import chosen_preset, resolve_stops
from cgtui.text import exact, one_line, shell_command
from solvers.stopping import Reason

CRASHED, HUNG = "crashed", "hung"


@dataclass(frozen=True)
class Case:
    """A problem at one size from one start. `n` is None only for a model that failed before it gave its size."""

    problem: str
    n: int | None
    x0: str | None = None
    model: Source | None = None
    start: Source | None = None

    @property
    def label(self) -> str:
        return case_label(self.problem, "" if self.n is None else str(self.n), self.x0 or "")

    @property
    def fingerprint(self) -> str:
        return fingerprint(self.problem, self.n, self.x0, *(file and file.digest for file in (self.model, self.start)))


@dataclass(frozen=True)
class Entrant:
    """A method: the peer with the id `peer`, or else ours as `choices` make it. `label` is the user's text.

    `files` holds the user's files, by the option that names each: rule, search or precondition.
    """

    label: str
    choices: Choices
    fingerprint: str = ""
    peer: str = ""
    files: Mapping[str, Source] = field(default_factory=dict, hash=False)


@dataclass(frozen=True)
class Terms:
    """The one stop test and the one budget. `max_evals` bounds the values of f and the gradients, each."""

    tol: float = 1e-6
    norm: float = 2.0
    max_evals: int = 20_000
    time_limit: float = 60.0

    def __post_init__(self) -> None:
        resolve_stops(Choices(tol=self.tol, norm=self.norm, time_limit=self.time_limit))
        if self.max_evals < 1:
            raise InputError(f"The evaluation limit must be at least 1, not {self.max_evals}.")

    def options(self) -> list[str]:
        return [word for name, value in vars(self).items() for word in (f"--{name.replace('_', '-')}", exact(value))]


class JobResult(NamedTuple):
    """`f` and `gnorm` are recomputed at the point returned. They are NaN, and the counts None, if there is none.

    The counts from `checked_claims` on are None for a peer, and for a row that 0.1.0 wrote. `first_broken` is the
    iteration at which a claim first broke. `verdicts` counts the rejected trials by Verdict. No results file keeps it.
    """

    reason: str
    iterations: int | None = None
    nfev: int | None = None
    ngev: int | None = None
    seconds: float = math.nan
    f: float = math.nan
    gnorm: float = math.nan
    message: str = ""
    checked_claims: int | None = None
    broken_claims: int | None = None
    uphill: int | None = None
    forced_steps: int | None = None
    first_broken: int | None = None
    verdicts: tuple[int, ...] = ()

    @property
    def solved(self) -> bool:
        return self.reason == Reason.CONVERGED


@dataclass(frozen=True)
class Job:
    case: Case
    entrant: Entrant
    terms: Terms

    @property
    def choices(self) -> Choices:
        """The run. An iteration limit of the entrant's own stands; otherwise only the budget ends it."""
        case, own, terms = self.case, self.entrant.choices, self.terms
        return replace(
            own,
            problem=case.problem,
            n=case.n,
            x0=case.x0,
            tol=terms.tol,
            norm=terms.norm,
            max_iter=terms.max_evals if own.max_iter is None else own.max_iter,
            time_limit=terms.time_limit,
        )

    def repeat(self, result: JobResult) -> Choices:
        """Choices that make the same iterations and end on the same one, however slowly they are watched."""
        choices = self.choices
        usual = chosen_preset(choices).stops
        if result.iterations is not None and result.reason in (MAX_EVALS, Reason.TIME_LIMIT):
            choices = replace(choices, max_iter=result.iterations)
        elif result.iterations is not None and result.iterations < min(usual.max_iter, self.terms.max_evals):
            choices = replace(choices, max_iter=self.entrant.choices.max_iter)
        return replace(
            choices,
            tol=None if choices.tol == usual.tol else choices.tol,
            norm=None if choices.norm == usual.norm else choices.norm,
            time_limit=None if usual.time_limit == math.inf else math.inf,
        )

    def command(self, result: JobResult) -> str:
        if not self.entrant.peer:
            return shell_command(["cgtui", "run", self.case.problem, *self.repeat(result).options()])
        start = Choices(n=self.case.n, x0=self.case.x0).options()
        words = ["--problem", self.case.problem, *start, "--method", self.entrant.peer, *self.terms.options()]
        return shell_command(["cgtui", "bench", *words, "--out", "repeat.csv"])


def case_label(problem: str, n: str, x0: str) -> str:
    return as_label(" ".join(filter(None, (problem, n and f"n={n}", x0 and f"x0={x0}"))))


def as_label(text: str) -> str:
    """A name that stays the same on its way through a file."""
    return one_line(unicodedata.normalize("NFC", text).replace("\u200b", ""))


def fingerprint(*facts: object) -> str:
    return sha256(repr(facts).encode()).hexdigest()[:10]
