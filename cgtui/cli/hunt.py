"""`cgtui hunt`: look for a run that breaks a rule's claim."""

import math
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from cgtui.cli.common.arguments import Parser
from cgtui.cli.common.output import DONE, complain, prints_to_stderr, say, say_json, say_wrapped
from cgtui.errors import InputError
from cgtui.hunt import report
from cgtui.hunt.hunter import DEFAULT_SECONDS, Counterexample, Hunter
from cgtui.inputs.choices import Choices
from cgtui.inputs.numbers import read_assignments, read_count, read_number
from cgtui.session.analysis.summary import rule_label
from cgtui.text import number

FOUND, INTERRUPTED = 1, 130

_TERMINAL_PERIOD, _LOG_PERIOD = 0.25, 5.0


def main(arguments: list[str]) -> int:
    options = _parser().read(arguments)
    most_steps = math.inf if options.max_steps is None else read_count(options.max_steps, "--max-steps")
    seconds = DEFAULT_SECONDS if options.max_steps is None else math.inf
    if options.time_limit is not None:
        seconds = read_number(options.time_limit, "The time limit")
    for name, value in (("The time limit", seconds), ("--max-steps", most_steps)):
        if not value > 0:
            raise InputError(f"{name} must be above 0, not {value:g}.")
    if (seed := read_count(options.seed, "The seed")) < 0:
        raise InputError(f"The seed cannot be negative, and it is {seed}.")
    parameters = read_assignments(" ".join(options.set))

    status = DONE
    with prints_to_stderr():
        hunter = Hunter(Choices(rule=options.rule.strip(), search=options.search, parameters=parameters), seed)
        try:
            with _clock(hunter, seconds) as is_late:
                hunter.hunt(lambda: is_late() or hunter.has_done(most_steps))
        except KeyboardInterrupt:
            complain("Interrupted.")
            status = INTERRUPTED
    if options.json:
        say_json(report.as_json(hunter))
    else:
        say_wrapped(rule_label(hunter.attacks[0].method))
        if hunter.found:
            _show(hunter.found)
        else:
            for line in "\n".join(report.nothing_found(hunter)).splitlines():
                say_wrapped(line)
    return FOUND if hunter.found else status


def _parser() -> Parser:
    about = "Look for a run that breaks a rule's claim. Exit status: 0 none found, 1 found one, 2 bad input."
    parser = Parser("hunt", about)
    add = parser.add_argument
    rule_help = "an id from `cgtui list rules`, file.py[:name], or a formula such as 'beta = gg/dy; claim < 0'"
    add("--rule", metavar="R", required=True, help=rule_help)
    add("--search", metavar="S", help="only the steps that this search takes (default: any that the claim allows)")
    add("--set", metavar="NAME=VALUE ...", action="append", default=[], help="the rule's parameters, delta and sigma")
    add("--seed", metavar="N", default="0", help="the same seed tries the same runs (default 0)")
    add("--time-limit", metavar="SECONDS", help=f"give up after this long (default {DEFAULT_SECONDS:g})")
    add("--max-steps", metavar="K", help="give up after K steps instead, for a result that repeats on any machine")
    add("--json", action="store_true", help="print the result as one JSON object")
    return parser


@contextmanager
def _clock(hunter: Hunter, seconds: float) -> Iterator[Callable[[], bool]]:
    """Gives a function that says whether the time is up. It also shows the progress, on one line in a terminal."""
    in_place = sys.stderr.isatty()
    period = _TERMINAL_PERIOD if in_place else _LOG_PERIOD
    began, due, width = time.monotonic(), period, 0

    def is_late() -> bool:
        nonlocal due, width
        spent = time.monotonic() - began
        if due <= spent < seconds:
            limit = f" of {number(seconds)}" * math.isfinite(seconds)
            line = f"{spent:.0f}{limit} s   {report.progress(hunter)}"
            print(line.ljust(width * in_place), end="\r" if in_place else "\n", file=sys.stderr, flush=True)
            due, width = spent + period, max(width, len(line) + 8)
        return spent >= seconds

    try:
        yield is_late
    finally:
        if in_place and width:
            print(" " * width, end="\r", file=sys.stderr, flush=True)


def _show(found: Counterexample) -> None:
    say_wrapped(report.headline(found))
    say(f"\nTo repeat it:\n  {report.run_command(found)}")
    say(f"To open it at the broken step:\n  {report.screen_command(found)}")
    say("\nTo check it by hand (y = g − p, and two letters are a dot product):")
    for label, text in report.by_hand(found):
        say_wrapped(text, f"  {label:13}")
    say()
    say_wrapped(report.confirmation(found))
