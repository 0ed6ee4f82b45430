"""What a release stored opens whole, and says what that release said of it."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest

from cgtui.cli.main import main
from cgtui.inputs.choices import Choices
from cgtui.inputs.spec import resolve
from cgtui.session.recording import attach_function, open_recording, open_runs, save_recording
from cgtui.session.recording.layout import FORMAT_VERSION, ROW_FIELDS
from cgtui.session.runs.forks import fork
from solvers.record import Row
from tests.cgtui.session.runs import complete, finished, numbers, run_out

DATA = Path(__file__).parent / "data"
SAMPLES = sorted(path.with_suffix(".cgtui") for path in DATA.glob("format-*/*.json"))
each_sample = pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: f"{path.parent.name}-{path.stem}")


def columns_of(path):
    names, *rows = csv.reader(path.read_text(encoding="utf-8").splitlines())
    return dict(zip(names, np.array(rows, dtype=float).T, strict=True))


def test_a_new_field_of_a_row_needs_a_new_format():
    assert ROW_FIELDS[FORMAT_VERSION] == Row._fields


@each_sample
def test_it_prints_what_its_release_printed(sample, tmp_path, capsys):
    assert main(["open", str(sample), "--json", "--csv", str(tmp_path / "now.csv")]) == 0
    then, now = json.loads(sample.with_suffix(".json").read_text(encoding="utf-8")), json.loads(capsys.readouterr().out)
    if then.get("rule") == "nprp":
        assert then["params"]["lam"] == 0.5
        assert now["basis"] != "matched"  # Only lam = 0.3 gives the paper's counts.
        then = {key: value for key, value in then.items() if key not in ("basis", "notes")}
    assert {key: now[key] for key in then} == then
    columns = columns_of(tmp_path / "now.csv")
    for name, values in columns_of(sample.with_suffix(".csv")).items():
        # The angle is computed on opening, with this machine's arccos.
        np.testing.assert_allclose(columns[name], values, rtol=1e-9 * (name == "angle"), err_msg=name)


@each_sample
def test_it_replays_and_can_be_saved_again(sample, tmp_path):
    run = open_recording(sample)
    if run.spec.target.kind == "file":
        attach_function(run, str(sample.parent / "model.py"))
    replay = run.replay()
    complete(replay.seek(k := min(run.newest, 2)))
    if run.watched:
        x, y = replay.x
        assert (1 - x) ** 2 + 10 * (y - x**2) ** 2 == pytest.approx(run.trace[k].f, rel=1e-9)
        assert "beta = (g_old @ g_old) / (g @ g)" in "".join(run.watched.origins.sources["my_cg.py"])
    else:
        assert run.spec.target.objective(replay.x)[0] == pytest.approx(run.trace[k].f, rel=1e-9)
    save_recording(run, tmp_path / "again.cgtui")
    again = open_recording(tmp_path / "again.cgtui")
    assert (numbers(again), again.outcome) == (numbers(run), run.outcome)


def test_format_1_does_not_say_how_many_claims_were_checked():
    assert open_recording(DATA / "format-1" / "typed-rule.cgtui").outcome.checked_claims is None


def test_a_fork_of_an_old_nprp_run_keeps_the_lam_of_its_day():
    run = open_recording(DATA / "format-1" / "nprp.cgtui")
    child = run_out(complete(fork(run, 2, resolve(run.spec.choices))))
    assert child.trace[3].beta == pytest.approx(run.trace[3].beta)
    assert resolve(Choices("booth", preset="nprp")).method.rule_parameters["lam"] == 0.3


def test_a_race_comes_back_with_every_run_and_its_active_one(tmp_path):
    runs = [finished(rule=rule) for rule in ("fr", "hz", "bza")]
    runs[2].name = "Mine"
    save_recording(runs[1], tmp_path / "race.cgtui", runs)
    opened, active = open_runs(tmp_path / "race.cgtui")
    assert list(map(numbers, opened)) == list(map(numbers, runs))
    assert ([run.name for run in opened], active) == (["", "", "Mine"], opened[1])
