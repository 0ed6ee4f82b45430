import pytest

from cgtui.ascii import spelled_out
from cgtui.bench.suites import SUITES
from problems import CATALOGUE
from solvers.presets import PRESETS
from solvers.rules import RULES
from solvers.searches import SEARCHES

KINDS = {"problems": CATALOGUE, "rules": RULES, "searches": SEARCHES, "presets": PRESETS, "suites": SUITES}


def listed(cli, kind, name):
    return next(entry for entry in cli("list", kind, "--json").json if entry["id"] == name)


@pytest.mark.parametrize("kind", KINDS)
def test_every_entry_is_listed_as_text_and_as_json(cli, kind):
    assert [entry["id"] for entry in cli("list", kind, "--json").json] == list(KINDS[kind])
    status, out, err = cli("list", kind)
    entries = out.partition("\n\n")[0].splitlines()
    assert (status, err) == (0, "")
    assert [line.split()[0] for line in entries if not line.startswith(" ")] == list(KINDS[kind])


@pytest.mark.parametrize("kind", KINDS)
def test_every_sign_has_an_ascii_form(cli, kind):
    assert {sign for sign in set(cli("list", kind).out) - {"?"} if spelled_out(sign) == "?"} == set()


def test_a_rule_shows_its_formula_claims_and_basis(cli):
    nprp = listed(cli, "rules", "nprp")
    assert (nprp["basis"], nprp["params_chosen_by_us"]) == ("matched", [])
    assert listed(cli, "rules", "dhs")["params_chosen_by_us"] == ["mu"]
    assert listed(cli, "rules", "ywl")["claim"] == "gᵀd = −‖g‖²; ‖d‖ ≤ (1 + 1/psi2)‖g‖"
    out = cli("list", "rules").out
    assert f"nprp  {nprp['formula']}\n    basis: matched" in out
    assert "HCGM" in out
    assert "NEW+" in out


def test_a_problem_shows_its_sizes_start_minimum_and_check(cli):
    assert "n: even   x0: -1.2, 1   f*: 0   checked: values" in cli("list", "problems").out
    assert listed(cli, "problems", "power")["twin"] == "power-andrei"


def test_only_the_approximate_searches_show_a_stand_in_for_decrease(cli):
    searches = cli("list", "searches", "--json").json
    assert [search["id"] for search in searches if search["approximate_decrease"]] == ["approx-wolfe", "exact"]
    assert cli("list", "searches").out.count("φ′(α) ≤ (2δ − 1)φ′₀") == 2


@pytest.mark.parametrize("name", PRESETS)
def test_a_preset_runs_as_it_is_listed(cli, name):
    preset, run = listed(cli, "presets", name), cli("run", "booth", "--preset", name, "--json").json
    assert all(run[part] == preset[part] for part in ("rule", "search", "restart"))
    assert preset["params"].items() <= run["params"].items()
    assert preset["himmelblau"] == (name in ("ywl", "ywl-table"))
    assert bool(preset["left_open"]) == (name not in ("default", "memory", "ywl-table"))
