"""docs/methods.md names all that there is to choose from."""

from pathlib import Path

from solvers.checks import Status
from solvers.directions.restarts import RESTARTS
from solvers.presets import PRESETS
from solvers.rules import RULES
from solvers.searches.line import PARAMETERS

PAGE = (Path(__file__).parents[2] / "docs" / "methods.md").read_text(encoding="utf-8")


def test_the_page_explains_every_basis_verdict_parameter_restart_and_preset():
    terms = [f"- **{rule.basis}**" for rule in RULES.values()] + [f"| {status.value} |" for status in Status]
    terms += [f"| `{name}`" for name in (*PARAMETERS, *RESTARTS)]
    terms += [f"`{name}`" for name in PRESETS]
    assert [term for term in terms if term not in PAGE] == []
