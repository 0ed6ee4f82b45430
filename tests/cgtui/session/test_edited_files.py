"""A restart reloads the files that were edited, and only those."""

from pathlib import Path

import pytest

from cgtui.errors import InputError
from cgtui.session.runs.race import read_race
from tests.cgtui.session.runs import session_of, started

FILES = {
    "model.py": "from its_helper import LEVEL\nx0 = [1, 2]\ndef f(x): return x @ x + LEVEL + 0, 2 * x\n",
    "its_helper.py": "LEVEL = 0\n",
    "rule.py": "def rule(v, weight=1): return weight * v.gy / v.dy\n",
    "search.py": "def search(phi, step=0.25):\n    phi(step)\n    return step\n",
    "metric.py": "P = [1, 1]\n",
}


@pytest.fixture
def session(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)
    with session_of(started("model.py", None, rule="rule.py", search="search.py", precondition="metric.py")) as session:
        yield session


def edit(name, old, new):
    Path(name).write_text(FILES[name].replace(old, new))


def first_step(run):
    run.advance()
    return run.trace[1].f


@pytest.mark.parametrize(
    ("name", "old", "new", "measure", "expected"),
    [
        ("model.py", "+ 0", "+ 7", lambda run: run.trace[0].f, 12),
        ("its_helper.py", "0", "7", lambda run: run.trace[0].f, 12),
        ("rule.py", "=1", "=7", lambda run: run.spec.method.rule_parameters["weight"], 7),
        ("search.py", "0.25", "0.50", first_step, 0),
        ("metric.py", "1, 1", "2, 2", first_step, 0),
    ],
)
def test_an_edit_of_the_same_size_in_the_same_second_is_loaded_once(session, name, old, new, measure, expected):
    assert session.restart().result(30) == ""
    edit(name, old, new)
    assert session.restart().result(30) == name
    assert session.do(lambda: measure(session.player.run)).result(30) == expected
    assert session.restart().result(30) == ""


def test_rivals_get_the_edited_model_too(session):
    session.race(read_race(["hz --search wolfe"])).result(30)
    edit("model.py", "+ 0", "+ 7")
    session.restart().result(30)
    assert [run.trace[0].f for run in session.player.runs] == [12, 12]


def test_a_broken_edit_is_explained_and_the_run_stays(session):
    run = session.player.run
    edit("rule.py", "return", "retrun")
    with pytest.raises(InputError, match=r"rule\.py"):
        session.restart().result(30)
    assert session.player.run is run
