from shlex import split


def test_our_counts_stand_beside_the_printed_ones(cli):
    report = cli("reproduce", "bza", "--max-n", 2, "--json").json
    row = next(row for row in report["rows"] if (row["problem"], row["method"]) == ("sum-squares", "BZA"))
    assert (row["printed"]["iterations"], row["ours"]["iterations"], row["agreement"]) == (2, 2, "exactly")
    assert sum(report["agreement"]["iterations"].values()) == len(report["rows"])
    assert len(report["rows"]) + report["left_out"]["too_large"] + sum(report["cannot_run"].values()) == 621
    assert list(report["ranking"]["printed"]) == ["BZA", "MTTHS", "DHS"]
    assert set(report["profiles"]["ours"]) == {"BZA", "MTTHS", "DHS"}


def test_the_report_says_what_is_faulty_missing_and_left_out(cli):
    reply = cli("reproduce", "aoaah", "--max-n", 2)
    assert reply.status == 0
    for words in (
        "The printed profile",
        "Our profile",
        "The paper's ranking",
        "6 rows: the printed start is the minimiser.",
        "3 rows: the printed f and ‖g‖ are impossible for diagonal-4",
        "89 rows: no formula for NEW+",
        "dqdrtic does not exist at n = 2",
        "rows with n above 2.",
        "we chose: how trials are picked",
    ):
        assert words in reply.out


def test_as_stated_runs_the_papers_text_and_agrees_less(cli):
    table, stated = (cli("reproduce", "bza", "--max-n", 2, "--json", *flag).json for flag in ([], ["--as-stated"]))
    assert (table["preset"], stated["preset"]) == ("bza-table", "bza")
    assert table["agreement"]["iterations"]["exactly"] > 2 * stated["agreement"]["iterations"]["exactly"]
    assert (list(table["inferred_variants"]), stated["inferred_variants"]) == (["dixon3dq-andrei@bza"], {})


def test_a_rows_command_repeats_it_and_never_calls_a_tiny_step_convergence(cli):
    report = cli("reproduce", "nprp", "--max-n", 20, "--json").json
    assert len(report["rows"]) == 4
    for row in report["rows"]:
        assert (row["problem"], row["variant"], row["agreement"]) == ("chnrosnb", "chnrosnb@nprp", "exactly")
        run = cli(*split(row["command"])[1:], "--json").json
        assert (run["nit"], run["reason"], run["success"]) == (row["ours"]["iterations"], "small-step", False)
    assert "4 of our 4 runs stopped at a tiny step, and did not converge." in report["notes"]
    assert list(report["ranking_without"]["SWPPRP+"]["printed"]) == ["WWPNPRP+", "WWPDYHS", "SWPHS+"]


def test_the_report_marks_what_is_inferred(cli):
    out = " ".join(cli("reproduce", "nprp", "--max-n", 20).out.split())
    assert "run as the inferred variant chnrosnb@nprp" in out
    assert "we have not seen the authors' code" in out
    assert "We cannot explain its column SWPPRP+" in out


def test_bad_requests(cli):
    assert "Choose from: bza, ywl" in cli("reproduce", "hz").err
    reply = cli("reproduce", "ywl", "--max-n", 100)
    assert reply.status == 2
    assert "smallest n is 3,000" in reply.err
