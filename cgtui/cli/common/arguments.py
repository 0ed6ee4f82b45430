"""The argument parser that every command uses, and the run options that several share."""

import argparse
import re
from collections.abc import Sequence
from difflib import get_close_matches
from typing import Any, NoReturn

from cgtui.errors import InputError
from cgtui.inputs.choices import Choices
from cgtui.inputs.numbers import read_assignments, read_count, read_norm, read_number

PROBLEM_HELP = "an id from `cgtui list problems`, file.py[:name], or a formula such as '(1-x)^2 + 100(y-x^2)^2'"
_OPTION = re.compile(r"--[A-Za-z][\w-]*(=.*)?|-[A-Za-z][\w,.]*|--", re.DOTALL)
_ASSIGNMENT = re.compile(r"\w*\s*=.*")
_OTHER_NAMES = {"--method": "--rule", "--rule": "--method"}
_ONE_WORD = {
    "--x0": "\nJoin the values of --x0 with commas, as in --x0 1,2,3.",
    "--set": "\nWrite a parameter as in --set sigma=0.5.",
    "--rule": "\nA formula with spaces goes in quotes.",
}


class Parser(argparse.ArgumentParser):
    """Refuses with InputError, and takes values that begin with a minus, such as `--x0 -1.2,1`."""

    def __init__(self, command: str, description: str, **more: Any) -> None:
        super().__init__(f"cgtui {command}".strip(), description=description, allow_abbrev=False, **more)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}\nSee `{self.prog} --help`.")

    def read(self, arguments: Sequence[str]) -> argparse.Namespace:
        words: list[str] = []
        for word in arguments:
            if word.startswith("--set="):
                words += word.split("=", 1)
            elif words[-2:-1] == ["--set"] and (_ASSIGNMENT.fullmatch(word) or words[-1].endswith(" =")):
                words[-1] += f" {word}"
            else:
                # argparse takes a word with a space in it as a value.
                words.append(f"{word} " if word.startswith("-") and not _OPTION.fullmatch(word) else word)
        options, extra = self.parse_known_args(words)
        if extra:
            self.error(f"unrecognized arguments: {' '.join(extra)}{self._advice(extra[0], words)}")
        return options

    def _advice(self, stray: str, words: list[str]) -> str:
        known, name = list(self._option_string_actions), stray.partition("=")[0]
        if name.startswith("--"):
            nearest = get_close_matches(_OTHER_NAMES.get(name, name), known, n=1)
            return f"\nDid you mean {nearest[0]}?" if nearest else ""
        place = max(index for index, word in enumerate(words) if word == stray)
        options_before = [word for word in words[:place] if word in known]
        return _ONE_WORD.get(options_before[-1], "") if options_before else ""


def add_start_options(parser: "Parser | argparse._ArgumentGroup") -> None:
    parser.add_argument("-n", metavar="N", help="the dimension, such as 1000 or 1e6")
    parser.add_argument("--x0", metavar="VALUES|FILE", help="the start: a list, a pattern to repeat, or a file")
    parser.add_argument("--jac", metavar="jax|torch|autograd", help="take a model file's gradient from this library")


def add_run_options(parser: Parser) -> None:
    group = parser.add_argument_group("run options")
    add_start_options(group)
    add = group.add_argument
    add(
        "--rule", metavar="R", help="an id from `cgtui list rules`, file.py[:name], or a formula such as 'beta = gy/dy'"
    )
    add("--search", metavar="S", help="an id from `cgtui list searches`, or file.py[:name] with a function of phi")
    add("--preset", metavar="P", help="an id from `cgtui list presets`; the other options override it")
    add("--restart", metavar="R", help="none, powell, dai-kou, adaptive, n, or a number of iterations")
    add("--set", metavar="NAME=VALUE ...", action="append", default=[], help="parameters of the rule and the search")
    add("--tol", metavar="T", help="stop when the gradient's norm is at most T (default 1e-6)")
    add("--norm", metavar="2|inf", help="the norm of that test (default 2)")
    add("--max-iter", metavar="K", help="stop after K iterations (default 100,000, or the preset's)")
    add("--time-limit", metavar="SECONDS", help="stop after this much solving time")
    add(
        "--precondition",
        metavar="jacobi|FILE[:name]",
        help="run the rule in the metric P: jacobi, or a file with a diagonal, a matrix or a function",
    )
    add("--verify", action="store_true", help="measure the curvature at the end, to see whether it is a minimum")


def read_dimension(options: argparse.Namespace) -> int | None:
    return None if options.n is None else read_count(options.n, "n")


def read_choices(options: argparse.Namespace) -> Choices:
    return Choices(
        problem=(options.problem or "").strip(),
        n=read_dimension(options),
        x0=None if options.x0 is None else options.x0.strip(),
        preset=options.preset,
        rule=None if options.rule is None else options.rule.strip(),
        search=None if options.search is None else options.search.strip(),
        restart=options.restart,
        parameters=read_assignments(" ".join(options.set)),
        tol=None if options.tol is None else read_number(options.tol, "The tolerance"),
        norm=None if options.norm is None else read_norm(options.norm),
        max_iter=None if options.max_iter is None else read_count(options.max_iter, "The iteration limit"),
        time_limit=None if options.time_limit is None else read_number(options.time_limit, "The time limit"),
        jac=options.jac,
        precondition=None if options.precondition is None else options.precondition.strip(),
        verify=options.verify,
    )
