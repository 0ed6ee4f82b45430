"""The problems and sizes that a user names, checked before any job runs."""

from collections.abc import Callable, Iterable, Sequence

from cgtui.bench.jobs import Case
from cgtui.bench.running.process import Lost, WorkerProcess
from cgtui.bench.user_files import Source, data_source, python_source
from cgtui.errors import InputError
from cgtui.inputs.files.python_files import is_file_reference
from cgtui.inputs.formulas.formulas import looks_like_formula
from cgtui.inputs.objectives.catalogue import find_definition
from cgtui.inputs.objectives.memory_limit import check_dimension
from cgtui.inputs.objectives.starts import read_start
from cgtui.inputs.spec import resolve_target
from problems import matches


def read_cases(
    problems: Iterable[str],
    sizes: Sequence[int],
    x0: str | None,
    time_limit: float,
    tell: Callable[[str], object] = lambda note: None,
) -> list[Case]:
    """Each problem at each size, or at its own. One of the catalogue takes the nearest size that it allows.

    `tell` is given the notes on how a start's file was read.
    """
    for size in sizes:
        check_dimension(size)
    wanted: list[int | None] = [*sizes] or [None]
    start = None
    if x0 is not None and (values := read_start(x0, wanted[0])).from_file:
        start = data_source(x0)
        for note in values.notes:
            tell(note)
    cases: list[Case] = []
    for problem in map(str.strip, problems):
        if is_file_reference(problem):
            cases += [_model_case(problem, n, x0, start, time_limit) for n in wanted]
        elif looks_like_formula(problem) and not matches(problem):
            cases += [
                Case(" ".join(problem.split()), resolve_target(problem, n, x0).n, x0, None, start) for n in wanted
            ]
        else:
            definition = find_definition(problem)
            for n in (size and definition.sizes.nearest(size) for size in wanted):
                cases.append(Case(definition.id, resolve_target(definition.id, n, x0).n, x0, None, start))
    return distinct(cases)


def distinct(cases: Iterable[Case]) -> list[Case]:
    return list({case.label: case for case in cases}.values())


def _model_case(reference: str, n: int | None, x0: str | None, start: Source | None, time_limit: float) -> Case:
    """A file that does not load is bad input. A function that fails when it is called is a failed row for each job."""
    with WorkerProcess() as worker:
        try:
            source = worker.call(_load, (reference,), time_limit)
        except Lost as lost:
            raise InputError(f"{reference} failed while it was loading. {lost}") from None
        try:
            size = worker.call(_size, (reference, n, x0), time_limit)
        except Lost:
            size = n
    return Case(reference, size, x0, source, start)


def _load(reference: str, starting: Callable[[], object]) -> Source:
    return python_source(reference)


def _size(reference: str, n: int | None, x0: str | None, starting: Callable[[], object]) -> int | None:
    starting()
    try:
        return resolve_target(reference, n, x0).n
    except InputError as error:
        if error.__cause__ is None:
            raise
        return n
