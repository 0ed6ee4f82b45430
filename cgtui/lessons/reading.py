"""Reads a lesson from TOML, and checks all of it before anything is played. docs/lessons.md describes the format."""

import os
import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from cgtui.errors import InputError
from cgtui.inputs.choices import Choices
from cgtui.inputs.expressions.messages import suggestion
from cgtui.inputs.files.python_files import is_file_reference
from cgtui.inputs.files.text_files import decode_text, read_bytes
from cgtui.inputs.method import resolve_method, resolve_stops
from cgtui.inputs.method_texts import read_methods
from cgtui.inputs.objectives.starts import typed_start
from cgtui.inputs.spec import resolve_target
from cgtui.lessons import lesson as limits
from cgtui.lessons.lesson import END, Lesson, Place, PlannedRun, Stop
from cgtui.lessons.line_numbers import LineNumbers
from cgtui.session.analysis.scene import Scene, read_scene
from cgtui.session.playback.breakpoints import read_breakpoint
from cgtui.session.runs.race import MAX_RUNS
from cgtui.text import one_line

_TEXT, _WHOLE, _NUMBER, _FLAG, _LIST = (str,), (int,), (int, float), (bool,), (list,)
_KIND_NAMES = {str: "text in quotes", int: "a whole number", float: "a number", bool: "true or false", list: "a list"}
_Kinds = Mapping[str, tuple[type, ...]]

_TOP_KEYS: _Kinds = {"title": _TEXT, "about": _TEXT, "stop": _LIST}
PROBLEM_KEYS: _Kinds = {
    "problem": _TEXT,
    "n": _WHOLE,
    "x0": (str, list, int, float),
    "tol": _NUMBER,
    "norm": _NUMBER,
    "max_iter": _WHOLE,
}
SCENE_KEYS: _Kinds = {
    "pane": _TEXT,
    "plots": _LIST,
    "enlarged": _FLAG,
    "by_evaluations": _FLAG,
    "log_x": _FLAG,
    "x_range": _LIST,
    "region": _LIST,
    "close_up": _FLAG,
    "unfolded": _FLAG,
}
STOP_KEYS: _Kinds = {
    **PROBLEM_KEYS,
    "runs": _LIST,
    "active": _WHOLE,
    "at": (str, int),
    "trial": _WHOLE,
    "play": _FLAG,
    **SCENE_KEYS,
    "caption": _TEXT,
}
_FORK_KEYS: _Kinds = {"method": _TEXT, "from": (str, dict), "at": (str, int)}


def read_lesson_file(path: str) -> Lesson:
    return read_lesson(lesson_text(os.path.expanduser(path)), path)


def lesson_text(path: str) -> str:
    return decode_text(read_bytes(path, limits.MAX_BYTES), path)


def read_lesson(text: str, source: str) -> Lesson:
    """Every InputError begins with `source` and a line."""
    try:
        table = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise _syntax_error(error, text, source) from None
    return _Reader(source, LineNumbers(text)).lesson(table)


class _Reader:
    """A stop that names no problem, or no runs, has those of the stop before it."""

    def __init__(self, source: str, lines: LineNumbers) -> None:
        self._source, self._lines = source, lines
        self._stop: int | None = None
        self._problem = Choices()
        self._runs: tuple[PlannedRun, ...] = ()

    def lesson(self, table: dict[str, Any]) -> Lesson:
        self._check_keys(table, _TOP_KEYS, "A lesson")
        with self._at("title"):
            title = _words(table.get("title", ""), "title", limits.MAX_TITLE)
        with self._at("about"):
            about = _words(table["about"], "description", limits.MAX_CAPTION) if table.get("about") else ""
        with self._at("stop"):
            stops = table.get("stop", [])
            if not stops or not all(isinstance(stop, dict) for stop in stops):
                raise InputError("A lesson needs at least one stop, under a line that reads [[stop]].")
        return Lesson(self._source, title, about, tuple(self._read_stop(*numbered) for numbered in enumerate(stops)))

    def _read_stop(self, index: int, table: dict[str, Any]) -> Stop:
        self._stop = index
        with self._at(""):
            if index >= limits.MAX_STOPS:
                raise InputError(f"A lesson has at most {limits.MAX_STOPS} stops.")
        self._check_keys(table, STOP_KEYS, "A stop")
        with self._at("caption"):
            caption = _words(table.get("caption", ""), "caption", limits.MAX_CAPTION)
        self._read_problem(table)
        if "runs" in table or not self._runs:
            self._runs = self._read_runs(table.get("runs", ["default"]))
        with self._at("active"):
            active = _counted_from_1(table.get("active", 1), "active", len(self._runs))
        with self._at("trial"):
            trial = _counted_from_1(table["trial"], "trial", 10_000) if "trial" in table else None
        with self._at("at"):
            place = _place(table.get("at", 0))
        runs = tuple(_on_problem(run, self._problem) for run in self._runs)
        scene, line = self._read_scene(table), self._lines.of(index)
        return Stop(caption, runs, scene, active, place, trial, table.get("play", False), line)

    def _read_problem(self, table: dict[str, Any]) -> None:
        problem = Choices() if "problem" in table else self._problem
        given = [key for key in PROBLEM_KEYS if key in table]
        for key in given:
            with self._at(key):
                problem = replace(problem, **{key: _problem_value(key, table[key])})
                resolve_stops(problem)
        with self._at("problem"):
            if not problem.problem:
                raise InputError('This stop needs a problem, such as problem = "extended-rosenbrock".')
        try:
            _check_target(problem)
        except InputError:
            # Find the first of the three keys that cannot go with those before it.
            for key, part in {"problem": {"n": None, "x0": None}, "n": {"x0": None}, "x0": {}}.items():
                if key in given:
                    with self._at(key):
                        _check_target(replace(problem, **part))  # type: ignore[arg-type]
            with self._at(given[0]):
                raise
        self._problem = problem

    def _read_runs(self, entries: list[Any]) -> tuple[PlannedRun, ...]:
        runs: list[PlannedRun] = []
        for entry in entries[: MAX_RUNS + 1]:
            with self._at("runs", str(entry.get("method", "") if isinstance(entry, dict) else entry)):
                runs += _planned_runs(entry, limits.MAX_FORKS)
        with self._at("runs"):
            if not 1 <= len(runs) <= MAX_RUNS:
                raise InputError(f"A stop has from 1 to {MAX_RUNS} runs.")
        return tuple(runs)

    def _read_scene(self, table: dict[str, Any]) -> Scene:
        scene = Scene()
        for key in (key for key in SCENE_KEYS if key in table):
            with self._at(key):
                value: Any = read_scene(table[key]).pane if key == "pane" else table[key]
                if isinstance(value, list):
                    for item in value:
                        _check_kind(f"Each entry of {key}", item, _TEXT if key == "plots" else _NUMBER)
                    value = tuple(item if key == "plots" else _real(item) for item in value)
                scene = replace(scene, **{key: value})
        return scene

    def _check_keys(self, table: dict[str, Any], kinds: _Kinds, owner: str) -> None:
        for key, value in table.items():
            with self._at(key):
                _check_key(key, value, kinds, owner)

    @contextmanager
    def _at(self, key: str, containing: str = "") -> Iterator[None]:
        """Adds the file and the line of `key` to a refusal."""
        try:
            yield
        except InputError as error:
            raise InputError(f"{self._source}, line {self._lines.of(self._stop, key, containing)}: {error}") from None


def _planned_runs(entry: object, forks_left: int) -> list[PlannedRun]:
    """A method's text gives one run, or several if it sweeps a parameter. A table gives forks."""
    if isinstance(entry, str):
        methods = read_methods(entry)
        for _, choices in methods[: MAX_RUNS + 1]:
            _refuse_files(choices.rule, choices.search)
            if choices.precondition not in (None, "jacobi"):
                raise InputError("A lesson reads no other file, so its only preconditioner is jacobi.")
            resolve_method(choices)
        return [PlannedRun(choices, label) for label, choices in methods]
    if not isinstance(entry, dict) or not entry.keys() >= _FORK_KEYS.keys():
        raise InputError('A run is a method such as "prp+", or a fork: { method = "prp+", from = "fr", at = 12 }.')
    for key, value in entry.items():
        _check_key(key, value, _FORK_KEYS, "A fork")
    if not forks_left:
        raise InputError(f"A run has at most {limits.MAX_FORKS} forks.")
    parent, *others = _planned_runs(entry["from"], forks_left - 1)
    if others:
        raise InputError("A fork comes from one run, and not from a sweep.")
    return [run._replace(parent=parent, at=_place(entry["at"])) for run in _planned_runs(entry["method"], 0)]


def _on_problem(run: PlannedRun, problem: Choices) -> PlannedRun:
    choices = replace(run.choices, **{key: getattr(problem, key) for key in PROBLEM_KEYS})
    return run._replace(choices=choices, parent=run.parent and _on_problem(run.parent, problem))


def _problem_value(key: str, value: Any) -> Any:
    if key == "problem":
        _refuse_files(value)
    elif key == "n":
        _check_size(value)
    elif key == "x0":
        value = ",".join(map(str, value)) if isinstance(value, list) else str(value)
        try:
            typed_start(value)
        except InputError as error:
            raise InputError(f"{error} A lesson spells its start out, and cannot name a file.") from None
    return _real(value) if key in ("tol", "norm") else value


def _check_target(problem: Choices) -> None:
    _check_size(resolve_target(problem.problem, problem.n, problem.x0).n)


def _check_size(n: int) -> None:
    if n > limits.MAX_N:
        raise InputError(f"In a lesson, n is at most {limits.MAX_N:,}.")


def _refuse_files(*texts: str | None) -> None:
    for text in texts:
        if text is not None and is_file_reference(text):
            raise InputError(f"A lesson runs no code, so it cannot name {text[:60]}. Use a built-in name or a formula.")


def _place(value: int | str) -> Place:
    if isinstance(value, str):
        return END if value.strip().lower() == END else read_breakpoint(value)
    if not 0 <= value <= limits.MAX_ITERATIONS:
        raise InputError(f"In a lesson, an iteration is from 0 to {limits.MAX_ITERATIONS:,}.")
    return value


def _counted_from_1(value: int, key: str, most: int) -> int:
    if not 1 <= value <= most:
        raise InputError(f"{key} must be from 1 to {most:,}.")
    return value - 1


def _words(text: str, what: str, most: int) -> str:
    """Line breaks are the file's own: the screen wraps the text to its width."""
    words = one_line(text)
    if not words:
        raise InputError(f"The {what} is missing. Add a line that begins {what} = and has the text in quotes.")
    if len(words) > most:
        raise InputError(f"The {what} has {len(words):,} characters, and the limit is {most}.")
    return words


def _real(value: float) -> float:
    try:
        return float(value)
    except OverflowError:
        raise InputError("This number is too large.") from None


def _check_key(key: str, value: object, kinds: _Kinds, owner: str) -> None:
    if key not in kinds:
        belongs_below = kinds is _TOP_KEYS and key in STOP_KEYS
        advice = "It belongs under a line that reads [[stop]]." if belongs_below else suggestion(key, kinds)
        raise InputError(f"{owner} has no key {key[:60]!r}. {advice}")
    if key == "stop" and isinstance(value, dict):
        raise InputError("A stop begins with [[stop]], in double brackets.")
    _check_kind(key, value, kinds[key])


def _check_kind(what: str, value: object, kinds: tuple[type, ...]) -> None:
    if type(value) not in kinds:
        names = [_KIND_NAMES.get(kind, "a table") for kind in kinds if kind is not int or float not in kinds]
        raise InputError(f"{what} must be {' or '.join(names)}.")


def _syntax_error(error: Exception, text: str, source: str) -> InputError:
    """tomllib ends its message with the place, which is `end of document` for a string that is never closed."""
    cause, _, place = str(error).partition(" (at ")
    found = re.match(r"line (\d+)", place)
    line = found[1] if found else text.rstrip("\n").count("\n") + 1
    cause = "Its lists are nested too deeply" if isinstance(error, RecursionError) else cause[:200]
    return InputError(f"{source}, line {line}: This is not valid TOML. {cause}.")
