"""The chooser's fields: their text, their lists, and the Choices that they add up to."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache

from cgtui.errors import InputError
from cgtui.inputs import descriptions
from cgtui.inputs.choices import Choices
from cgtui.inputs.descriptions import Description
from cgtui.inputs.files.python_files import is_file_reference
from cgtui.inputs.method import chosen_preset, resolve_stops
from cgtui.inputs.names import find, name_key
from cgtui.inputs.numbers import read_assignments, read_count, read_number
from cgtui.inputs.spec import RunSpec
from cgtui.session.runs.run import Run
from cgtui.text import exact, one_line
from problems import CATALOGUE
from solvers.directions.restarts import RESTARTS
from solvers.presets import PRESETS
from solvers.rules import RULES
from solvers.searches import SEARCHES
from solvers.searches.line import PARAMETERS

_LISTS: dict[str, Callable[[], list[Description]]] = {
    "problem": lambda: [descriptions.of_problem(problem) for problem in CATALOGUE.values()],
    "rule": lambda: [descriptions.of_rule(rule) for rule in RULES.values()],
    "search": lambda: [descriptions.of_search(search) for search in SEARCHES.values()],
    "preset": lambda: [descriptions.of_preset(preset) for preset in PRESETS.values()],
    "restart": lambda: [Description(restart.id, restart.about, [], {}) for restart in RESTARTS.values()],
}
HINTS = {
    "problem": "An id, a file such as model.py:loss, or a formula such as (1-x)^2 + 100(y-x^2)^2.",
    "n": "The dimension, such as 1000 or 1e6.",
    "x0": "A list such as -1.2, 1, which repeats to fill n, or a file.",
    "rule": "An id, a file such as rule.py, or a formula such as beta = max(0, gy/dy); claim < 0.",
    "search": "One of the listed searches.",
    "preset": "One of the listed presets.",
    "restart": "One of the listed options, or a number of iterations.",
    "parameters": "Such as mu=3 sigma=0.5.\n" + "\n".join(f"{name}  {about}" for name, about in PARAMETERS.items()),
    "tol": "The run has converged once ‖g‖ is at most this.",
    "max_iter": "The run stops after this many iterations.",
}
_TOY_DIMENSION = 10


@cache
def _entries(field: str) -> list[Description]:
    return _LISTS[field]() if field in _LISTS else []


def options(field: str, typed: str) -> list[Description]:
    """The entries whose id, or a name from the papers, holds what was typed. The closest come first."""
    key = name_key(typed)

    def closeness(entry: Description) -> int:
        own, others = name_key(entry.id), map(name_key, entry.facts.get("names", ()))
        return [own == key, own.startswith(key), key in own, any(key in other for other in others), True].index(True)

    return sorted((entry for entry in _entries(field) if closeness(entry) < 4), key=closeness)


def first_texts(run: Run) -> dict[str, str]:
    choices = run.spec.choices
    texts = {name: getattr(choices, name) for name in HINTS} | {"n": run.spec.target.n}
    texts["parameters"] = " ".join(f"{name}={exact(value)}" for name, value in choices.parameters.items())
    if run.is_recorded:
        # Enter must never run a file that only a recording has named.
        texts |= {name: None for name in ("problem", "rule") if is_file_reference(str(texts[name]))}
    return {
        name: "" if text is None else exact(text) if name == "tol" else one_line(str(text).replace("\n", ";"))
        for name, text in texts.items()
    }


def consequences(field: str, texts: Mapping[str, str]) -> dict[str, str]:
    """What the other fields should become once `field` has changed, unless the user has set them."""
    if field == "problem":
        problem, n = find(texts["problem"], CATALOGUE), texts["n"]
        keeps_n = problem is not None and n.isdecimal() and int(n) > _TOY_DIMENSION and problem.sizes.allows(int(n))
        return {"n": n if keeps_n else "", "x0": ""}
    if field == "preset":
        return dict.fromkeys(("rule", "search", "restart", "parameters"), "")
    if field in ("rule", "search"):
        with suppress(InputError):
            pairs = read_assignments(texts["parameters"]).items()
            return {
                "parameters": " ".join(f"{k}={exact(v)}" for k, v in pairs if (k in PARAMETERS) == (field == "rule"))
            }
    return {}


def placeholders(texts: Mapping[str, str], spec: RunSpec) -> dict[str, str]:
    """What each field means while it is empty."""
    problem = find(texts["problem"], CATALOGUE)
    shown = {
        "problem": one_line(spec.target.name),
        "x0": "standard",
        "n": str(problem.default_n) if problem else "",
    }
    with suppress(InputError):
        partial = Choices(preset=texts["preset"].strip() or None, rule=texts["rule"].strip() or None)
        preset, stops = chosen_preset(partial), resolve_stops(partial)
        rule, search = find(texts["rule"] or preset.rule, RULES), find(texts["search"] or preset.search, SEARCHES)
        defaults = search.defaults if search else {}
        values = {**(rule.defaults if rule else {}), **{k: preset.parameters.get(k, v) for k, v in defaults.items()}}
        shown |= {
            "preset": preset.id or "none",
            "rule": preset.rule,
            "search": preset.search,
            "restart": preset.restart,
        }
        shown |= {
            "parameters": descriptions.assignments(values),
            "tol": exact(stops.tol),
            "max_iter": f"{stops.max_iter:,}",
        }
    return shown


def read_form(texts: Mapping[str, str], spec: RunSpec) -> Choices:
    given = {name: text.strip() or None for name, text in texts.items()}
    n, tol, max_iter = given["n"], given["tol"], given["max_iter"]
    choices = replace(
        spec.choices,
        problem=given["problem"] or "",
        n=None if n is None else read_count(n, "n"),
        x0=given["x0"],
        rule=given["rule"],
        search=given["search"],
        preset=given["preset"],
        restart=given["restart"],
        parameters=read_assignments(texts["parameters"]),
        tol=None if tol is None else read_number(tol, "The tolerance"),
        max_iter=None if max_iter is None else read_count(max_iter, "The iteration limit"),
    )
    if not choices.problem and spec.target.kind in ("catalogue", "formula"):
        return replace(choices, problem=spec.target.name)
    return choices
