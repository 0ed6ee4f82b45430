"""The runs of a results file, and the choices that repeat one."""

from collections.abc import Callable
from dataclasses import fields
from typing import Any

from cgtui.bench.results_file import read_results
from cgtui.bench.results_format import StoredRun
from cgtui.errors import InputError
from cgtui.inputs.choices import Choices
from cgtui.inputs.files.python_files import is_file_reference
from cgtui.inputs.numbers import read_assignments, read_count, read_number
from cgtui.text import command_words

_NUMBERS: dict[str, Callable[[str, str], float]] = {"n": read_count, "max_iter": read_count}
_NUMBERS |= {"tol": read_number, "norm": lambda text, _: float(text), "time_limit": lambda text, _: float(text)}


def saved_runs(name: str) -> list[StoredRun]:
    """One for each case and method. Where a later version redefined a method, only the later rows are given."""
    runs = read_results(name)
    if not runs:
        raise InputError(f"{name} holds no results.")
    if other := next((run for run in runs if run.terms != runs[0].terms), None):
        raise InputError(
            f"{name}: lines {runs[0].line} and {other.line} differ in the stop test or the budget, "
            "so their costs do not compare."
        )
    newest = {run.method: run.fingerprint.partition("-")[0] for run in runs}
    current = (run for run in runs if run.fingerprint.startswith(newest[run.method]))
    return list({(run.case_label, run.method): run for run in current}.values())


def repeating_choices(run: StoredRun) -> Choices:
    """The choices in a row's command. Nothing is loaded or run."""
    try:
        program, command, problem, *words = command_words(run.command)
        if command == "bench":
            raise InputError(f"{run.method} is not our loop, so the debugger cannot step through it.")
        at = words.index("--set") if "--set" in words else len(words)
        given: dict[str, Any] = {}
        for flag, value in zip(words[:at:2], words[1:at:2], strict=True):
            option = flag.lstrip("-").replace("-", "_")
            given[option] = _NUMBERS[option](value, flag) if option in _NUMBERS else value
        known = {option.name for option in fields(Choices)} - {"problem", "parameters", "verify"}
        if (program, command) == ("cgtui", "run") and given.keys() <= known:
            return Choices(problem, parameters=read_assignments(" ".join(words[at + 1 :])), **given)
    except InputError:
        raise
    except ValueError:
        pass
    raise InputError("This row's command was edited, and is no longer one that repeats a run.")


def python_files(choices: Choices) -> list[str]:
    named = (choices.problem, choices.rule, choices.search, choices.precondition)
    return [name for name in named if name and is_file_reference(name)]
