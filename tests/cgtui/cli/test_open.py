def test_open_prints_what_run_printed(cli, tmp_path):
    recording, first, second = (tmp_path / name for name in ("a.cgtui", "first.csv", "second.csv"))
    ran = cli("run", "raydan-1", "--preset", "nprp", "--json", "--save", str(recording), "--csv", str(first))
    opened = cli("open", str(recording), "--json", "--csv", str(second))
    assert (opened.status, opened.json) == (0, ran.json)
    assert second.read_bytes() == first.read_bytes()


def test_a_missing_recording_is_bad_input(cli, tmp_path):
    result = cli("open", str(tmp_path / "none.cgtui"))
    assert result.status == 2
    assert "none.cgtui: No such file" in result.err or "none.cgtui: File not found" in result.err


def test_the_screen_refuses_bad_input_before_it_asks_for_a_terminal(cli):
    cases = {("--speed", "0"): "speed", ("--break", "k ="): "^", ("--fps", "0"): "fps", ("rn", "raydan-1"): "run"}
    for arguments, expected in {**cases, ("raydn-1",): "raydan-1", (): "ssh -t"}.items():
        result = cli(*arguments)
        assert result.status == 2
        assert expected in result.err
