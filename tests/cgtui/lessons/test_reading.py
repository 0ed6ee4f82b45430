import pytest

from cgtui.errors import InputError
from cgtui.lessons.library import find_lesson
from cgtui.lessons.reading import read_lesson
from cgtui.lessons.staging import stage

# The caption quotes keys and a header, which must not be mistaken for the real ones.
OPENING = '''title = "Mine"

[[stop]]
problem = "booth"
caption = """
[[stop]]
at = 3
"""

[[stop]]
caption = "Second"
'''
NEXT_LINE = OPENING.count("\n") + 1


def staged(lines):
    return stage(read_lesson(OPENING + lines, "mine.toml").stops[1])


@pytest.mark.parametrize(
    ("line", "told"),
    [
        ('pane = "paht"', "path"),
        ('plot = ["beta"]', "plots"),
        ('plots = ["betta"]', "beta"),
        ('at = "angel > 85"', "angle"),
        ("at = -1", "from 0 to"),
        ("at = 1.5", "whole number"),
        ("at = angle", "not valid TOML"),
        ('runs = ["fr", "nope"]', "nope"),
        ("runs = []", "from 1 to 6 runs"),
        ('runs = ["bza --set mu=0"]', "mu > 1"),
        ('runs = [{ method = "fr", at = 2 }]', "or a fork"),
        ("active = 2", "from 1 to 1"),
        ('play = "yes"', "true or false"),
        ("n = 1_000_000_000", "at most 10,000"),
        ("n = 3", "2"),
        ("tol = -1", "negative"),
        ("region = [1, 0, 0, 1]", "smaller first"),
        ('problem = "rosenbrok"', "rosenbrock"),
    ],
)
def test_an_error_names_its_line(line, told):
    with pytest.raises(InputError, match=rf"^mine\.toml, line {NEXT_LINE}: .*{told}"):
        read_lesson(OPENING + line, "mine.toml")


@pytest.mark.parametrize(
    "line",
    [
        'problem = "code.py"',
        'runs = ["code.py"]',
        'runs = ["fr --search code.py:search"]',
        'runs = ["fr --precondition code.py"]',
        'runs = [{ method = "fr", from = "code.py", at = 1 }]',
        'x0 = "start.txt"',
    ],
)
def test_a_lesson_runs_no_code_and_reads_no_file(line, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "code.py").write_text("open('ran', 'w').close()\n", encoding="utf-8")
    (tmp_path / "start.txt").write_text("1 2", encoding="utf-8")
    with pytest.raises(InputError, match=f"line {NEXT_LINE}: .*A lesson"):
        read_lesson(OPENING + line, "mine.toml")
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_file_is_read_as_a_windows_editor_saves_it(encoding, tmp_path):
    path = tmp_path / "mine.toml"
    path.write_bytes(OPENING.replace("Second", "Ribière").replace("\n", "\r\n").encode(encoding))
    assert [stop.caption for stop in find_lesson(str(path)).stops] == ["[[stop]] at = 3", "Ribière"]


def test_a_condition_means_the_first_iteration_at_which_it_holds():
    lineup, warning = staged('problem = "extended-rosenbrock"\nn = 2\nruns = ["fr"]\nat = "f < 3"')
    assert warning == ""
    assert lineup.run.trace[lineup.place].f < 3 <= lineup.run.trace[lineup.place - 1].f


@pytest.mark.parametrize(
    ("lines", "told"), [('at = "f < -1"', "ended before it reached f < -1"), ("at = 1\ntrial = 99", "no trial 99")]
)
def test_a_place_that_is_never_reached_is_said_to_be_so(lines, told):
    assert told in staged(lines).warning
