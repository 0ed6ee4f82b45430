from pathlib import Path

import pytest

from cgtui.text import command_words

FALSE = "beta = gy/pp; claim < 0 under strong Wolfe"


def test_the_printed_command_breaks_the_claim_at_the_printed_iteration(cli):
    reply = cli("hunt", "--rule", FALSE, "--json")
    found = reply.json
    assert (reply.status, found["found"]) == (1, True)
    program, *words = command_words(found["command"])
    run = cli(*words, "--json").json
    assert (program, words[0], run["n"], run["nit"], run["broken_claims"]) == (
        "cgtui",
        "run",
        found["n"],
        found["k"],
        1,
    )
    assert found["evidence"]["left"] > found["evidence"]["right"]


def test_none_found_is_no_proof(cli):
    reply = cli("hunt", "--rule", "hz", "--max-steps", 50)
    assert reply.status == 0
    assert "in 50 steps with seed 0. This is no proof." in reply.out
    assert cli("hunt", "--rule", "hz", "--time-limit", 0.01, "--json").json["found"] is False


def test_a_run_tells_no_claim_from_none_broken(cli):
    Path("silent.py").write_text("def rule(v):\n    return v.gg / v.dy\n")
    Path("claiming.py").write_text("claim = '< 0'\ndef rule(v):\n    return v.gg / v.dy\n")
    assert "no claim," in cli("run", "leon", "--rule", "silent.py").out
    silent, claiming = (cli("run", "leon", "--rule", name, "--json").json for name in ("silent.py", "claiming.py"))
    assert (silent["broken_claims"], silent["checked_claims"]) == (0, 0)
    assert (claiming["broken_claims"], claiming["checked_claims"]) == (0, claiming["nit"] - 1)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--rule", "hz", "--time-limit", "0"], "must be above 0"),
        (["--rule", "hz", "--seed", "-1"], "cannot be negative"),
        (["--rule", "memory"], "no formula"),
        (["--rule", "fr", "--set", "sigma=0.6"], "needs σ < 1/2"),
        (["--rule", "hz", "--search", "faulty.py"], "The line search raised ZeroDivisionError"),
    ],
)
def test_bad_input_is_refused(cli, options, cause):
    Path("faulty.py").write_text("def search(phi):\n    return 1 / 0\n")
    reply = cli("hunt", *options)
    assert (reply.status, reply.out) == (2, "")
    assert cause in reply.err
