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
        "89 rows: no formula for NEW+",
        "dqdrtic does not exist at n = 2",
        "rows with n above 2.",
        "we chose: how trials are picked",
    ):
        assert words in reply.out


def test_bad_requests(cli):
    assert "Choose from: bza, ywl" in cli("reproduce", "hz").err
    reply = cli("reproduce", "ywl", "--max-n", 100)
    assert reply.status == 2
    assert "smallest n is 3,000" in reply.err
