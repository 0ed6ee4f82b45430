"""`cgtui check`: is the gradient right?"""

from cgtui.cli.common.arguments import PROBLEM_HELP, Parser, add_start_options, read_dimension
from cgtui.cli.common.output import DONE, prints_to_stderr, say, say_wrapped
from cgtui.errors import InputError
from cgtui.inputs.choices import Choices
from cgtui.inputs.files.python_files import reporting_failure
from cgtui.inputs.objectives.target import Target
from cgtui.inputs.spec import RunSpec, resolve
from cgtui.session.runs.solve import begin, nan_on_error, one_blas_thread
from cgtui.text import counted, number, one_line
from solvers.diagnosis.audit import WORST, Audit, Inspection, audit
from solvers.diagnosis.findings import fault
from solvers.diagnosis.slopes import tolerance_for

WRONG = 1
_SHORT_X = 12


def main(arguments: list[str]) -> int:
    parser = Parser(
        "check",
        "Compare the gradient with differences of f, at the start and at two points near it. "
        "Exit status: 0 no error found, 1 wrong, 2 bad input.",
    )
    parser.add_argument("problem", metavar="PROBLEM", help=PROBLEM_HELP)
    add_start_options(parser)
    options = parser.read(arguments)
    x0 = None if options.x0 is None else options.x0.strip()
    with prints_to_stderr():
        spec = resolve(Choices(problem=options.problem.strip(), n=read_dimension(options), x0=x0, jac=options.jac))
        if spec.target.by_differences:
            raise InputError(
                f"{spec.target.name} has no gradient to check: a run takes it from central differences of f. "
                "Define `grad`, return (f, g), or give --jac if it is written for JAX, PyTorch or autograd."
            )
        result = _audit(spec)

    say(f"{one_line(spec.target.name)}   n={spec.target.n:,}")
    say_wrapped(_error(result) if result.is_wrong else _no_error(result, tolerance_for(spec.target.objective)))
    if result.is_wrong:
        _show_components(result.inspections[-1], spec.target, is_start=len(result.inspections) == 1)
    say()
    say(f"{counted(result.evaluations + 1, 'evaluation')}.")
    return WRONG if result.is_wrong else DONE


def _audit(spec: RunSpec) -> Audit:
    with one_blas_thread():
        with reporting_failure(f"{spec.target.name} failed at the start"):
            start = begin(spec).best()
        return audit(nan_on_error(spec.target.objective), start)


def _error(result: Audit) -> str:
    where = "at the start" if len(result.inspections) == 1 else "at a point near the start, though not at the start"
    return f"Wrong. {fault(result.factor)} {where}."


def _no_error(result: Audit, tolerance: float) -> str:
    tested = len(result.inspections)
    if not result.confirmed:
        return (
            "No error found, but the gradient is not confirmed: differences of f do not settle near the start. "
            "f may be noisy, not smooth, badly scaled or on the edge of its domain. Try another point with --x0."
        )
    where = f"at the start and {counted(tested - 1, 'point')} near it" if tested > 1 else "at the start"
    if result.confirmed < tested:
        where = f"at {result.confirmed} of the {tested} points tested (elsewhere they do not settle)"
    precision = f"to a relative {number(tolerance, 2)} or to the rounding of f"
    return f"Right. The gradient matches differences of f {where}, {precision}."


def _show_components(at: Inspection, target: Target, is_start: bool) -> None:
    def name(index: int) -> str:
        return one_line(target.component(index)) if target.parts else f"g[{index}]"

    x, numbering = at.point.x, "" if target.parts else " Indices start at 0."
    wrong = sorted((item for item in at.components.items() if item[1].is_wrong), key=lambda item: -abs(item[1].gap))
    say()
    if wrong:
        _table(
            ("component", "x", "gradient", "differences", "error"),
            *(
                (name(i), number(x[i], 6), number(each.claimed, 7), number(each.measured, 7), number(-each.gap, 3))
                for i, each in wrong[:WORST]
            ),
        )
        say()
    else:
        shown = next(each for each in at.directions if each.is_wrong)
        say_wrapped(
            f"Along one line it gives a slope of {number(shown.claimed, 7)}, and differences of f give "
            f"{number(shown.measured, 7)}. No single component stands out."
        )
    if len(at.components) == x.size:
        say_wrapped(f"Wrong components: {len(wrong)} of {x.size}.{numbering}")
    else:
        say_wrapped(f"Wrong components: {len(wrong)} of the {len(at.components)} tested singly.{numbering}")
    if not is_start and x.size <= _SHORT_X:
        say_wrapped(f"The point: --x0={','.join(number(value, 6) for value in x.tolist())}")


def _table(*rows: tuple[str, ...]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        say("".join(f"  {cell:>{width}}" for cell, width in zip(row, widths, strict=True)))
