import csv
import io
from dataclasses import replace

import pytest

from cgtui.bench.entrants import read_entrants
from cgtui.bench.jobs import Case, Job, JobResult, Terms
from cgtui.bench.reports.costs import read_costs
from cgtui.bench.results_file import is_results_file, open_results_file, read_results
from cgtui.errors import InputError
from tests.cgtui.bench.waiting import rows_of

RESULT = JobResult("converged", 1200, 2500, 2500, 0.25, -1.5, 1e-7, "", 1199, 3, 0, 2, 17)
JOBS = [
    Job(Case("booth", 2, "-1,2"), read_entrants([text])[0], Terms()) for text in ("fr --name =1+1", 'hs --name é,"x"')
]


@pytest.fixture
def path(tmp_path):
    with open_results_file(str(tmp_path / "r.csv"), JOBS) as results_file:
        for job in JOBS:
            results_file.add(job, RESULT)
    return tmp_path / "r.csv"


def complete(path):
    """Adds what is missing, and says how much that was."""
    with open_results_file(str(path), JOBS) as results_file:
        missing = [job for job in JOBS if results_file.result(job) != RESULT]
        for job in missing:
            results_file.add(job, RESULT)
    return len(missing)


def test_users_text_is_no_spreadsheet_formula(path):
    assert (rows_of(path)[0]["method"], rows_of(path)[0]["x0"]) == ("'=1+1", "'-1,2")
    assert read_costs(str(path)).profile.methods == ("=1+1", 'é,"x"')


def test_a_file_cut_at_any_byte_is_completed(path):
    whole = path.read_bytes()
    for length in range(len(whole) + 1):
        path.write_bytes(whole[:length])
        assert complete(path) == 2 - max(whole[: length + 1].count(b"\n") - 1, 0)
        assert path.read_bytes() == whole


def test_a_last_row_with_no_newline_is_kept_if_whole_and_else_named(path):
    whole = path.read_bytes()
    path.write_bytes(whole[:-1])
    assert (read_costs(str(path)).notes, len(read_results(str(path)))) == ([], 2)
    path.write_bytes(whole + b"matyas,2,,mine,1,conv")
    with open_results_file(str(path), JOBS) as results_file:
        assert "is dropped: matyas,2,,mine,1,conv" in results_file.notes[0]
    assert path.read_bytes() == whole


def test_a_row_typed_at_the_end_is_counted_and_never_erased(path):
    path.write_bytes(typed := path.read_bytes() + b'booth,2,"-1,2",mine,1,converged,5,9,9' + b"," * 16)
    assert read_costs(str(path)).profile.costs.tolist() == [[2500, 2500, 9]]
    with pytest.raises(InputError, match="line 4: this is not a whole row"):
        complete(path)
    assert path.read_bytes() == typed


def test_rows_are_read_back_as_they_were_added(path, tmp_path):
    assert [(run.method, run.x0, run.terms, run.result) for run in read_results(str(path))] == [
        (job.entrant.label, "-1,2", Terms(), RESULT) for job in JOBS
    ]
    (tmp_path / "costs.csv").write_bytes(b"problem,method,cost\n")
    assert [is_results_file(str(tmp_path / name)) for name in ("r.csv", "costs.csv", "absent")] == [True, False, False]


@pytest.mark.parametrize(("encoding", "delimiter"), [("utf-8-sig", ","), ("utf-16", "\t"), ("cp1252", ";")])
def test_it_goes_on_after_a_spreadsheet_saved_it(path, encoding, delimiter):
    whole, saved = path.read_bytes(), io.StringIO()
    header, _, second = csv.reader(whole.decode().splitlines())
    second = [{"1e-6": "1,00E-06", "0.25": "0,25", "2500": "2.500", "2": "2,0"}.get(cell, cell) for cell in second]
    csv.writer(saved, delimiter=delimiter).writerows([header, second])
    path.write_bytes(saved.getvalue().encode(encoding))
    assert complete(path) == 1
    assert sorted(path.read_bytes().splitlines()) == sorted(whole.splitlines())


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"terms": Terms(tol=1e-8)}, "--tol 1e-6, not 1e-8"),
        ({"terms": Terms(max_evals=5)}, "--max-evals 20000, not 5"),
        ({"entrant": read_entrants(["dy --name =1+1"])[0]}, "has changed"),
    ],
)
def test_other_settings_are_refused(path, change, cause):
    before = path.read_bytes()
    with pytest.raises(InputError, match=cause), open_results_file(str(path), [replace(JOBS[0], **change)]):
        pass
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    "edit", [lambda text: "my notes", lambda text: f"A title\n{text}", lambda text: f"{text}x,y\n"]
)
def test_what_is_not_ours_is_left_alone(path, edit):
    path.write_bytes(before := edit(path.read_bytes().decode()).encode())
    with pytest.raises(InputError):
        complete(path)
    assert path.read_bytes() == before


def test_two_benchmarks_cannot_share_a_file(path):
    with open_results_file(str(path), JOBS), pytest.raises(InputError, match="Another benchmark"):
        complete(path)
    assert (complete(path), list(path.parent.iterdir())) == (0, [path])


def test_a_profile_refuses_joined_files_of_different_settings(path):
    header, first, second = path.read_bytes().splitlines(keepends=True)
    path.write_bytes(header + first + header + second.replace(b",1e-6,", b",1e-3,"))
    with pytest.raises(InputError, match="differ in tol"):
        read_costs(str(path))


def test_a_profile_leaves_out_unfinished_problems(path):
    with open_results_file(str(path), JOBS) as results_file:
        results_file.add(replace(JOBS[0], case=Case("matyas", 2)), RESULT)
    costs = read_costs(str(path))
    assert costs.profile.problems == ("booth n=2 x0=-1,2",)
    assert "Left out: 1 problem" in costs.notes[0]
