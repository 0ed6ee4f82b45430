"""`cgtui reproduce`: set our counts beside a paper's."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from cgtui.bench.papers.papers import PAPERS, TABLES, Counts
from cgtui.bench.papers.reproduction import EXACT, UNDECIDED, ComparedRow, Experiment, areas, ranking_holds, tally
from cgtui.bench.reports.profiles import Profile
from cgtui.bench.running.pool import Pool
from cgtui.cli.common.arguments import Parser
from cgtui.cli.common.benchmarking import KEY, add_jobs_option, progress, read_workers, show_curves
from cgtui.cli.common.output import DONE, say, say_json, say_wrapped
from cgtui.errors import InputError
from cgtui.inputs.names import look_up
from cgtui.inputs.numbers import read_count
from cgtui.text import counted
from problems import VARIANTS
from solvers.stopping import Reason

_PLACES = ("first", "second", "third", "fourth")
_NOT_SOLVED = {
    Reason.SMALL_CHANGE: "stopped by Himmelblau's test",
    Reason.SMALL_STEP: "stopped at a tiny step",
    Reason.NOT_FINITE: "ended on a value that is not finite",
    Reason.ERROR: "could not start, the gradient there being infinite",
}
"""The ways in which a run can be a success to a paper without having converged."""


def main(arguments: list[str]) -> int:
    parser = Parser("reproduce", "Run a paper's experiment, and set our counts beside the printed ones.")
    parser.add_argument("paper", metavar="|".join(PAPERS), help="the paper whose table to repeat")
    parser.add_argument("--max-n", metavar="N", help="leave out larger problems (default: enough for about a minute)")
    parser.add_argument("--full", action="store_true", help="lift our caps on n and on iterations")
    parser.add_argument(
        "--as-stated",
        action="store_true",
        help="run what the paper's text says on the catalogue's problems, and not what we infer to have made its table",
    )
    add_jobs_option(parser)
    parser.add_argument("--json", action="store_true", help="print the comparison as one JSON object")
    options = parser.read(arguments)
    paper, workers = look_up(options.paper, PAPERS if options.as_stated else TABLES, "paper"), read_workers(options)
    max_n, max_iter = (None, None) if options.full else (paper.max_n, paper.max_iter)
    experiment = Experiment(paper, max_n if options.max_n is None else read_count(options.max_n, "--max-n"), max_iter)
    if not experiment.rows():
        least = min(row.case.n or 0 for row in experiment.too_large())
        raise InputError(f"--max-n {experiment.max_n} leaves nothing to run: the paper's smallest n is {least:,}.")

    results = []
    # The largest first, so that no core is left alone with them at the end.
    jobs = sorted(map(experiment.job, experiment.rows()), key=lambda job: -(job.case.n or 0))
    with Pool(jobs, workers) as pool, progress(len(jobs)) as advance:
        for finished in pool:
            results.append(finished)
            advance()
    rows = experiment.compare(results)
    if options.json:
        say_json(_as_json(experiment, rows))
    else:
        _show_rows(experiment, rows)
        _show_profiles(*experiment.profiles(rows))
        _show_summary(experiment, rows)
    return DONE


def _show_rows(experiment: Experiment, rows: list[ComparedRow]) -> None:
    say_wrapped(f"The table of {experiment.paper.credit}, beside ours. {experiment.paper.counting}")
    evaluations = _has_evaluations(rows)
    say()
    say(f"{'':15}{'iterations':>18}" + f"{'evaluations':>18}" * evaluations)
    say(f"{'':15}" + f"{'printed':>10}{'ours':>8}" * (1 + evaluations) + "  iterations agree")
    for before, row in zip([None, *rows], rows, strict=False):
        if before is None or before.case != row.case:
            say(row.case.label + (f", run as the inferred variant {row.variant}" if row.variant else ""))
        so_far = f">{row.result.iterations or 0}" if row.cut else ""
        counts = f"{_cell(row.printed, 0):>10}{so_far or _cell(row.ours, 0):>8}"
        counts += f"{_cell(row.printed, 1):>10}{_cell(row.ours, 1):>8}" * evaluations
        why = "" if row.result.solved or row.cut else f" ({row.result.reason})"
        say(f"  {row.method:13}{counts}  {'faulty in print' if row.fault else row.agreement()}{why}")


def _cell(counts: Counts | None, which: int) -> str:
    return ("fails", "")[which] if counts is None else str(counts[which])


def _has_evaluations(rows: list[ComparedRow]) -> bool:
    return any(row.printed and row.printed[1] is not None for row in rows)


def _show_profiles(printed: Profile, ours: Profile) -> None:
    if printed.problems:
        for title, profile in (("The printed profile", printed), ("Our profile", ours)):
            say()
            show_curves(profile, title, max(printed.last_tau, ours.last_tau))
        say()
        say_wrapped(KEY)


def _show_summary(experiment: Experiment, rows: list[ComparedRow]) -> None:
    tallies = [tally(rows, which) for which in range(1 + _has_evaluations(rows))]
    say()
    say(
        f"Of {sum(tallies[0].values()):,} rows, agreeing".ljust(26)
        + "  iterations"
        + " evaluations" * (len(tallies) - 1)
    )
    for name in tallies[0]:
        say(f"  {name:24}" + "".join(f"{counts[name]:12}" for counts in tallies))
    _show_ranking("The paper's ranking, by area,", experiment.profiles(rows))
    if column := experiment.paper.unexplained:
        _show_ranking(
            f"We cannot explain its column {column}. Without that, the ranking", experiment.profiles(rows, column)
        )
    sections = {
        "Faulty in print, and left out of the sums and the profiles": _faulty(rows),
        "Problems as the table appears to have run them, inferred from its counts": [
            f"{id}: {how}." for id, how in _variants(rows).items()
        ],
        "Cannot be run": _counted(experiment.cannot_run()),
        "Left out to save time (--full runs everything)": _left_out(experiment, rows),
        "Notes": _notes(experiment, rows),
    }
    for title, lines in sections.items():
        if lines:
            say(f"\n{title}:")
        for line in lines:
            say_wrapped(line, "  ", indent=4)


def _show_ranking(subject: str, profiles: tuple[Profile, Profile]) -> None:
    printed, ours = map(areas, profiles)
    verdict = {True: "holds", False: "does not hold", None: "cannot be tested on these rows"}
    own = profiles[1].methods[0]
    place = f"{own} comes {_PLACES[sum(area > ours[own] for area in ours.values())]} here"
    say()
    say_wrapped(f"{subject} {verdict[ranking_holds(printed, ours)]}. Its {place}.")
    for label, ranking in (("printed", printed), ("ours", ours)):
        say_wrapped(", ".join(f"{method} {area:.3f}" for method, area in ranking.items()), f"  {label:9}")


def _faults(rows: list[ComparedRow]) -> Counter[str]:
    return Counter(row.fault for row in rows if row.fault)


def _faulty(rows: list[ComparedRow]) -> list[str]:
    matched = _explained(rows)
    return [
        f"{counted(count, 'row')}: {cause}."
        + (f" Our runs give the printed iterations in {matched[cause]:,} of them." if matched[cause] else "")
        for cause, count in _faults(rows).items()
    ]


def _explained(rows: list[ComparedRow]) -> Counter[str]:
    return _faults([row for row in rows if row.agreement() == EXACT])


def _variants(rows: list[ComparedRow]) -> dict[str, str]:
    return {row.variant: VARIANTS[row.variant].notes for row in rows if row.variant}


def _counted(causes: Counter[str]) -> list[str]:
    return [f"{counted(count, 'row')}: {cause}." for cause, count in causes.items()]


def _left_out(experiment: Experiment, rows: list[ComparedRow]) -> list[str]:
    lines = []
    if too_large := experiment.too_large():
        lines.append(f"{counted(len(too_large), 'row')} with n above {experiment.max_n:,}.")
    cap = experiment.iteration_cap
    if cut := sum(row.cut for row in rows):
        limit = f"{cap:,} iterations or " if cap else ""
        lines.append(
            f"The rest of {counted(cut, 'run')} that reached our cap of {limit}{experiment.time_limit:g} s. "
            f"Each is '{UNDECIDED}', unless it had already taken twice the printed count."
        )
    if cap:
        lines.append(f"In both profiles, more than {cap:,} iterations count as a failure.")
    return lines


def _notes(experiment: Experiment, rows: list[ComparedRow]) -> list[str]:
    ends = Counter(row.result.reason for row in rows if row.ours)
    of_ours = f"of our {counted(len(rows), 'run')}"
    notes = [f"{ends[end]:,} {of_ours} {how}, and did not converge." for end, how in _NOT_SOLVED.items() if ends[end]]
    if forced := sum(bool(row.result.forced_steps) for row in rows):
        notes.append(f"{forced:,} {of_ours} took a step that breaks the conditions which the paper states.")
    return notes + experiment.caveats()


def _as_json(experiment: Experiment, rows: list[ComparedRow]) -> dict[str, Any]:
    profiles = dict(zip(("printed", "ours"), experiment.profiles(rows), strict=True))
    evaluations, unexplained = _has_evaluations(rows), experiment.paper.unexplained
    without = {unexplained: _ranking(experiment.profiles(rows, unexplained))} if unexplained else {}
    return {
        "paper": experiment.paper.id,
        "preset": experiment.paper.preset,
        "counting": experiment.paper.counting,
        "agreement": {"iterations": tally(rows), "evaluations": tally(rows, 1) if evaluations else None},
        "ranking": _ranking(profiles.values()),
        "ranking_without": without,
        "profiles": {side: _curves(profile) for side, profile in profiles.items()},
        "faulty": _faults(rows),
        "faulty_but_matched": _explained(rows),
        "inferred_variants": _variants(rows),
        "cannot_run": experiment.cannot_run(),
        "left_out": {
            "max_n": experiment.max_n,
            "too_large": len(experiment.too_large()),
            "max_iter": experiment.iteration_cap,
            "cut_short": sum(row.cut for row in rows),
        },
        "notes": _notes(experiment, rows),
        "rows": [_row_as_json(row) for row in rows],
    }


def _ranking(profiles: Iterable[Profile]) -> dict[str, Any]:
    printed, ours = map(areas, profiles)
    return {"holds": ranking_holds(printed, ours), "printed": printed, "ours": ours}


def _curves(profile: Profile) -> dict[str, dict[str, list[float]]]:
    steps = {method: profile.steps(column) for column, method in enumerate(profile.methods)}
    return {method: {"tau": taus.tolist(), "share": shares.tolist()} for method, (taus, shares) in steps.items()}


def _row_as_json(row: ComparedRow) -> dict[str, Any]:
    printed, ours = (c and {"iterations": c[0], "evaluations": c[1]} for c in (row.printed, row.ours))
    return {
        "problem": row.case.problem,
        "variant": row.variant,
        "n": row.case.n,
        "x0": row.case.x0,
        "method": row.method,
        "printed": printed,
        "ours": ours,
        "reason": row.result.reason,
        "agreement": None if row.fault else row.agreement(),
        "fault": row.fault or None,
        "command": row.command,
    }
