"""`cgtui bench`: race methods over a suite of problems."""

import argparse
from collections import Counter
from collections.abc import Iterable
from contextlib import AbstractContextManager

from cgtui.bench.cases import read_cases
from cgtui.bench.entrants import read_entrants
from cgtui.bench.jobs import CRASHED, HUNG, Case, Job, JobResult, Terms
from cgtui.bench.reports.costs import profile_of
from cgtui.bench.results_file import ResultsFile, open_results_file
from cgtui.bench.results_format import StoredRun
from cgtui.bench.running.cluster import on_cluster
from cgtui.bench.running.peers import PEERS
from cgtui.bench.running.pool import Pool
from cgtui.bench.suites import SUITES
from cgtui.cli.common.arguments import PROBLEM_HELP, Parser
from cgtui.cli.common.benchmarking import add_jobs_option, progress, read_workers, show_profile, show_safeguards
from cgtui.cli.common.destinations import check_destinations
from cgtui.cli.common.output import DONE, STOPPED_SHORT, complain, say_wrapped
from cgtui.errors import InputError
from cgtui.inputs.method_texts import MAX_SWEEP
from cgtui.inputs.names import look_up
from cgtui.inputs.numbers import read_count, read_norm, read_number
from cgtui.text import counted
from solvers.stopping import Reason

_FAULTS = (Reason.ERROR, Reason.SEARCH_ERROR, CRASHED, HUNG)
_METHOD_HELP = (
    f"a rule, a preset, a formula, file.py[:name] or a peer ({', '.join(PEERS)}). Its own --search, --restart, --set, "
    "--precondition, --preset and --name go inside its quotes: 'bza --search wolfe --set mu=3'. A list, as in "
    f"'dhs --set mu=1.5,2,4', is a method for each value, and several lists are a grid of up to {MAX_SWEEP}. "
    "A name that is both a rule and a preset is the rule; the preset is '--preset bza'"
)


def main(arguments: list[str]) -> int:
    options = _parser().read(arguments)
    terms, workers = _terms(options), read_workers(options)
    if workers is not None and options.scheduler is not None:
        raise InputError("--jobs is for this machine's cores. With --scheduler, the cluster's workers decide.")
    check_destinations([options.out], sources=[*options.problem, *options.method, options.x0])
    entrants = read_entrants(options.method)
    jobs = [Job(case, entrant, terms) for case in _cases(options, terms) for entrant in entrants]

    try:
        with open_results_file(options.out, jobs) as results_file:
            for note in results_file.notes:
                complain(note)
            _run_missing(jobs, results_file, options, workers)
    except KeyboardInterrupt:
        # The file is read again, since the interruption may have come between writing a row and noting it.
        with open_results_file(options.out, jobs) as results_file:
            kept = sum(results_file.result(job) is not None for job in jobs)
        complain(f"Interrupted. {options.out} has {kept:,} of {len(jobs):,} runs. The same command does the rest.")
        return STOPPED_SHORT
    runs = [StoredRun.of(job, result) for job in jobs if (result := results_file.result(job))]
    show_profile(profile_of(runs, [entrant.label for entrant in entrants]))
    show_safeguards(runs)
    _show_failures(runs)
    return DONE


def _parser() -> Parser:
    parser = Parser("bench", "Race methods over a suite. Run the same command again to go on after an interruption.")
    add, usual = parser.add_argument, Terms()
    which = parser.add_mutually_exclusive_group()
    which.add_argument("--suite", metavar="S", help=f"{', '.join(SUITES)} (default: quick)")
    which.add_argument("--problem", metavar="P", nargs="+", action="extend", default=[], help=PROBLEM_HELP)
    add("-n", metavar="N", nargs="+", action="extend", default=[], help="sizes; a problem takes the nearest it allows")
    add("--x0", metavar="VALUES|FILE", help="the start of every problem, in place of its own")
    add("--method", metavar="M", nargs="+", action="extend", required=True, help=_METHOD_HELP)
    add("--out", metavar="FILE.csv", required=True, help="each result is added to it as it finishes")
    add("--tol", metavar="T", default=str(usual.tol), help="solved means a gradient norm of at most T (default 1e-6)")
    add("--norm", metavar="2|inf", default="2", help="the norm of that test (default 2)")
    add(
        "--max-evals",
        metavar="K",
        default=str(usual.max_evals),
        help=f"a run may have K values of f and K gradients (default {usual.max_evals:,})",
    )
    add(
        "--time-limit",
        metavar="SECONDS",
        default=str(usual.time_limit),
        help=f"for each run (default {usual.time_limit:g})",
    )
    add_jobs_option(parser)
    add("--scheduler", metavar="ADDRESS", help="run on the Dask cluster at this address, such as tcp://127.0.0.1:8786")
    return parser


def _terms(options: argparse.Namespace) -> Terms:
    return Terms(
        read_number(options.tol, "The tolerance"),
        read_norm(options.norm),
        read_count(options.max_evals, "The evaluation limit"),
        read_number(options.time_limit, "The time limit"),
    )


def _cases(options: argparse.Namespace, terms: Terms) -> list[Case]:
    sizes = [read_count(text, "n") for text in options.n]
    problems = options.problem
    if not problems:
        suite = look_up("quick" if options.suite is None else options.suite, SUITES, "suite")
        if not sizes and options.x0 is None:
            return suite.cases()
        problems = suite.problems
    cases = read_cases(problems, sizes, options.x0, terms.time_limit, complain)
    if sizes and (moved := [case.label for case in cases if case.n not in sizes]):
        more = f" and {len(moved) - 3} more" * (len(moved) > 3)
        complain(f"Taken at the nearest size that the problem allows: {', '.join(moved[:3])}{more}.")
    return cases


def _run_missing(jobs: list[Job], results_file: ResultsFile, options: argparse.Namespace, workers: int | None) -> None:
    missing = [job for job in jobs if results_file.result(job) is None]
    if done := len(jobs) - len(missing):
        complain(f"{options.out} already has {done:,} of the {counted(len(jobs), 'run')}.")
    if not missing:
        return
    running: AbstractContextManager[Iterable[tuple[Job, JobResult]]] = (
        Pool(missing, workers) if options.scheduler is None else on_cluster(missing, options.scheduler, complain)
    )
    with running as results, progress(len(jobs), done) as advance:
        for job, result in results:
            results_file.add(job, result)
            advance()


def _show_failures(runs: list[StoredRun]) -> None:
    """Each method's reasons, and the first error that it met."""
    for label in dict.fromkeys(run.method for run in runs):
        failures = [run for run in runs if run.method == label and not run.result.solved]
        if reasons := Counter(run.result.reason for run in failures):
            say_wrapped(f"{label} failed: {', '.join(f'{count} {why}' for why, count in reasons.most_common())}.")
        for run in [run for run in failures if run.result.message and run.result.reason in _FAULTS][:1]:
            say_wrapped(f"On {run.case_label}: {run.result.message}", "  ")
