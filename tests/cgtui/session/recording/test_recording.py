import json
import os
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from cgtui.errors import InputError
from cgtui.inputs.choices import Choices
from cgtui.inputs.spec import resolve
from cgtui.session.recording import archive, attach_function, open_recording, save_recording
from cgtui.session.runs.forks import fork
from cgtui.session.runs.replay import Replay
from cgtui.version import __version__
from tests.cgtui.session.runs import complete, finished, numbers, run_out, started

SAMPLE = Path(__file__).parent / "data" / "format-1" / "two-legs.cgtui"
MODEL = "from pathlib import Path\nPath('loaded').touch()\nx0 = [1, 2]\ndef f(x): return x[0]**4 + x[1]**2\n"


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path / "run.cgtui"


def rewrite(path, change):
    with zipfile.ZipFile(path) as old:
        members = {name: old.read(name) for name in old.namelist()}
    manifest = json.loads(members["manifest.json"])
    change(manifest, members)
    with zipfile.ZipFile(path, "w") as new:
        for name, data in (members | {"manifest.json": json.dumps(manifest)}).items():
            new.writestr(name, data)


@pytest.mark.parametrize(
    "choices",
    [
        {"preset": "ywl", "norm": np.inf},
        {"problem": "x - 2y", "n": None},
        {"problem": "sum(i*x^4)", "x0": "1,2", "rule": "beta = c*gy/dy; claim < 0", "parameters": {"c": 0.9}},
        {"restart": "5", "max_iter": 0},
    ],
    ids=str,
)
def test_a_recording_comes_back_whole(path, choices):
    run = finished(**choices)
    save_recording(run, path)
    opened = open_recording(path)
    assert numbers(opened) == numbers(run)
    assert (opened.outcome, opened.spec.choices, opened.spec.stops) == (run.outcome, run.spec.choices, run.spec.stops)
    assert np.array_equal(opened.best_x, run.best_x)
    assert numbers(run_out(complete(fork(opened, opened.newest // 2, opened.spec)))) == numbers(run)


def test_an_unfinished_run_is_saved_as_interrupted_and_goes_on(path):
    run = started()
    run.advance()
    save_recording(run, path)
    assert (open_recording(path).outcome.reason, run.outcome) == ("interrupted", None)
    assert numbers(run_out(run)) == numbers(finished())


def test_the_sample_of_format_1_opens_whole():
    run = open_recording(SAMPLE)
    assert [(leg.after, leg.spec.method.rule.id) for leg in run.legs] == [(0, "mtt-printed"), (3, "mtt")]
    assert run.outcome.success
    assert run.outcome.iterations == run.newest
    assert run.trace[0].f == pytest.approx(24.2)
    assert run.best_x == pytest.approx([1, 1], abs=1e-5)
    assert sum(len(run.trace.trials(k)) for k in range(len(run.trace))) + 1 == run.outcome.evaluations
    replay = Replay(run)
    complete(replay.seek(run.newest))
    assert replay.x == pytest.approx(run.best_x)


def test_a_fork_keeps_both_its_methods(path):
    parent = finished(rule="fr")
    save_recording(run_out(complete(fork(parent, 4, resolve(Choices(rule="bza"), parent.spec.target)))), path)
    assert [open_recording(path).spec_at(k).method.rule.id for k in (4, 5)] == ["fr", "bza"]


def test_opening_runs_no_code_until_the_function_is_named_again(path):
    Path("model.py").write_text(MODEL)
    Path("rule.py").write_text("from pathlib import Path\nPath('loaded').touch()\ndef beta(v): return v.gy / v.dy\n")
    run = finished("model.py", None, rule="rule.py")
    save_recording(run, path)
    os.remove("loaded")
    opened = open_recording(path)
    with pytest.raises(InputError, match="holds no code"):
        complete(Replay(opened).seek(1))
    assert numbers(opened) == numbers(run)
    assert not os.path.exists("loaded")
    attach_function(opened, "model.py")
    replay = Replay(opened)
    complete(replay.seek(opened.newest))
    assert np.array_equal(replay.x, run.best_x)


def test_a_replay_that_drifts_says_by_how_much(path):
    save_recording(finished(), path)
    opened = open_recording(path)
    objective = opened.spec.target.objective
    elsewhere = replace(opened.spec.target, objective=lambda x: (objective(x)[0] * (1 + 3e-12), objective(x)[1]))
    opened.legs = (opened.legs[0]._replace(spec=replace(opened.spec, target=elsewhere)),)
    replay = Replay(opened)
    complete(replay.seek(5))
    assert "drifts" in replay.warning()
    assert "3e-12" in replay.warning()


def test_it_names_the_version_that_wrote_it_and_a_newer_one_is_refused(path):
    save_recording(finished(), path)
    assert json.loads(zipfile.ZipFile(path).read("manifest.json"))["cgtui_version"] == __version__
    rewrite(path, lambda manifest, _: manifest.update(format_version=3, cgtui_version="9.0"))
    with pytest.raises(InputError, match=r"newer cgtui \(9.0, format 3\)"):
        open_recording(path)


def test_truncated_foreign_and_oversized_files_are_refused(path, monkeypatch):
    save_recording(finished(), path)
    whole = path.read_bytes()
    for size in range(2, len(whole), 397):
        path.write_bytes(whole[:size])
        with pytest.raises(InputError, match="truncated or damaged"):
            open_recording(path)
    np.savez("other.npz", x=[1])
    path.write_text("k,f\n")
    for foreign in (path, "other.npz"):
        with pytest.raises(InputError, match="not a cgtui recording"):
            open_recording(foreign)
    path.write_bytes(whole)
    monkeypatch.setattr(archive, "MAX_BYTES", len(whole))
    with pytest.raises(InputError, match="too large"):
        open_recording(path)


@pytest.mark.parametrize(
    "damage",
    [
        lambda manifest, members: manifest["runs"][0].pop("legs"),
        lambda manifest, members: manifest["runs"][0].update(legs=[]),
        lambda manifest, members: manifest["runs"][0]["problem"].update(n=10**12),
        lambda manifest, members: manifest["runs"][0]["legs"][0].update(search="other"),
        lambda manifest, members: manifest["runs"][0]["legs"][0]["rule_parameters"].update(mu=0),
        lambda manifest, members: manifest["runs"][0]["outcome"].update(reason="converged"),
        lambda manifest, members: members.update({"0/trials.f64": members["0/trials.f64"][:-32]}),
        lambda manifest, members: members.update({"0/rows.f64": b""}),
    ],
)
def test_contents_that_do_not_fit_together_are_refused(path, damage):
    save_recording(finished(rule="bza", max_iter=5), path)
    rewrite(path, damage)
    with pytest.raises(InputError, match="damaged"):
        open_recording(path)


def test_a_failed_save_keeps_the_old_file_and_says_why(path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    path.write_text("precious")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space left"):
        save_recording(finished(), path)
    assert (os.listdir(), path.read_text()) == ([path.name], "precious")
