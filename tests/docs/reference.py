"""Writes the pages of docs/reference that come from the code.

python -m tests.docs.reference
"""

import argparse
import inspect
import re
from importlib import import_module
from pathlib import Path
from unittest import mock

import cgtui
from cgtui.cli.common.arguments import Parser
from cgtui.cli.main import COMMANDS
from cgtui.ui.actions import GROUPS
from problems import CATALOGUE, CHECKED, NOTATION

FOLDER = Path(__file__).parents[2] / "docs" / "reference"
NOTICE = "<!-- Made by `python -m tests.docs.reference`. Change the code, and run that again. -->"


def prose(text):
    """`text` as Markdown that shows it as it is. What stands in backticks stays code."""
    parts = re.split(r"(`[^`]+`)", text)
    return "".join(part if part.startswith("`") else re.sub(r"([*<\[\\])", r"\\\1", part) for part in parts)


def table(heads, rows):
    lines = [heads, ["---"] * len(heads), *rows]
    return "\n".join("| " + " | ".join(cell.replace("|", r"\|") for cell in line) + " |" for line in lines)


def parser_of(module):
    """The parser that a command builds, caught at the moment that it would read the arguments."""

    class Caught(Exception):
        pass

    def catch(parser, arguments):
        raise Caught(parser)

    with mock.patch.object(Parser, "parse_known_args", catch):
        try:
            import_module(f"cgtui.cli.{module}").main([])
        except Caught as caught:
            return caught.args[0]
    raise AssertionError(f"{module} read no arguments")


def option_row(action):
    value = "" if action.nargs == 0 else action.metavar or "|".join(action.choices or [action.dest.upper()])
    value += " ..." if action.nargs in ("+", "*") else ""
    return f"`{' '.join([*action.option_strings, value]).strip()}`", prose((action.help or "") % vars(action))


def is_listed(action):
    return action.dest != "help" and action.help != argparse.SUPPRESS


def commands():
    parsers = [parser_of(module) for module in ("screen", *(module for module, _ in COMMANDS.values()))]
    shared = {
        group.title: [option_row(action) for action in group._group_actions] for group in parsers[0]._action_groups[2:]
    }
    parts = ["# The command line", "`cgtui COMMAND --help` prints the same. Bad input always exits with status 2."]
    for parser in parsers:
        rows = [option_row(action) for action in parser._actions if is_listed(action)]
        taken = [title for title, common in shared.items() if set(common) <= set(rows)]
        own = [row for row in rows if not any(row in shared[title] for title in taken)]
        links = " and the ".join(f"[{title}](#{title.replace(' ', '-')})" for title in taken)
        about = prose(" ".join(parser.description.split())) + (f" It takes the {links}." if taken else "")
        parts += [f"## {parser.prog}", about, table(["argument", "meaning"], own)]
    for title, rows in shared.items():
        parts += [f"## {title.capitalize()}", table(["option", "meaning"], rows)]
    return parts


def call_form(name, function):
    """The signature without its types, which the docstring gives in words."""
    signature = inspect.signature(function)
    bare = [each.replace(annotation=each.empty) for each in signature.parameters.values() if each.name != "self"]
    text = f"{name}{signature.replace(parameters=bare, return_annotation=signature.empty)}"
    return "\n".join(re.findall(r".{1,110}(?:,(?= )|$)", text)).replace("\n", "\n   ")


def python():
    parts = [
        "# Python",
        "These names and the command line are all of cgtui's public interface, and they keep working in later "
        "versions. `cgtui.__version__` is the version. Every submodule is private. The fields of a result are in "
        "[Outputs](outputs.md).",
    ]
    for name in cgtui.__all__:
        if callable(function := getattr(cgtui, name)):
            parts += [f"## cgtui.{name}", f"```python\n{call_form(f'cgtui.{name}', function)}\n```"]
            parts.append(inspect.getdoc(function))
    return parts


def keys():
    parts = ["# Keys", "A capital does backwards what its small letter does. Ctrl+P finds any action by its name."]
    for title, actions in GROUPS.items():
        rows = [(f"`{action.shown}`", prose(action.title)) for action in actions]
        parts += [f"## {title}", table(["key", "action"], rows)]
    return parts


def catalogue():
    problems = list(CATALOGUE.values())
    having = {label: [each.id for each in problems if each.checked == label] for label in CHECKED}
    parts = [
        "# The catalogue",
        f"There are {len(problems)} problems. `cgtui list problems` adds the notes on each, and with `--json` the "
        "names that the papers give it. The last column says how far a formula was confirmed.",
        table(
            ["checked", "problems", "meaning"],
            [(label, str(len(having[label])), prose(meaning)) for label, meaning in CHECKED.items()],
        ),
        "The unconfirmed ones are " + ", ".join(f"`{name}`" for name in having["unconfirmed"]) + ".",
        prose(NOTATION),
    ]
    rows = [
        (
            each.id,
            f"`{each.formula}`",
            prose(str(each.sizes)),
            prose(each.start_text),
            prose(each.minimum_text) + " (local)" * each.minimum_is_local,
            each.checked,
        )
        for each in sorted(problems, key=lambda each: each.id)
    ]
    return [*parts, table(["problem", "f", "n", "start", "minimum", "checked"], rows)]


PAGES = {"commands.md": commands, "python.md": python, "keys.md": keys, "catalogue.md": catalogue}


def page(name):
    return "\n\n".join([NOTICE, *PAGES[name]()]) + "\n"


if __name__ == "__main__":
    for name in PAGES:
        (FOLDER / name).write_text(page(name), encoding="utf-8", newline="\n")
