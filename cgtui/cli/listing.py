"""`cgtui list`: what there is to choose from."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from cgtui.cli.common.arguments import Parser
from cgtui.cli.common.output import DONE, say, say_json, say_wrapped
from cgtui.inputs import descriptions
from cgtui.inputs.descriptions import Description
from cgtui.inputs.names import look_up
from problems import CATALOGUE, CHECKED, NOTATION
from solvers.presets import PRESETS
from solvers.rules import ABSENT_RULES, BASES, RULES
from solvers.searches import SEARCHES
from solvers.searches.line import PARAMETERS

_Listing = tuple[Iterable[Description], Mapping[str, str]]


def _suites() -> _Listing:
    from cgtui.bench.suites import SUITES, of_suite  # the other lists should not wait for the bench to load

    return map(of_suite, SUITES.values()), {}


def _lessons() -> _Listing:
    from cgtui.lessons.library import describe_lessons

    return describe_lessons(), {}


_KINDS: dict[str, Callable[[], _Listing]] = {
    "problems": lambda: (map(descriptions.of_problem, CATALOGUE.values()), {"notation": NOTATION, **CHECKED}),
    "rules": lambda: (map(descriptions.of_rule, RULES.values()), {**BASES, **ABSENT_RULES}),
    "searches": lambda: (map(descriptions.of_search, SEARCHES.values()), PARAMETERS),
    "presets": lambda: (map(descriptions.of_preset, PRESETS.values()), {}),
    "suites": _suites,
    "lessons": _lessons,
}


def main(arguments: list[str]) -> int:
    parser = Parser("list", "List what there is to choose from.")
    parser.add_argument("kind", metavar="|".join(_KINDS), help="what to list")
    parser.add_argument("--json", action="store_true", help="print a list of objects, each with an id")
    options = parser.read(arguments)
    entries, legend = look_up(options.kind, _KINDS, "list")()
    if options.json:
        objects: list[dict[str, Any]] = [{"id": entry.id, **entry.facts} for entry in entries]
        say_json(objects)
        return DONE
    for entry in entries:
        say_wrapped(entry.headline, f"{entry.id}  ", indent=4)
        for line in entry.lines:
            say_wrapped(line, "    ")
    if legend:
        say()
    for term, meaning in legend.items():
        say_wrapped(meaning, f"{term}: ", indent=4)
    return DONE
