import pytest

from problems import ABSENT, ACCURACY, CATALOGUE, CHECKED, matches
from problems.families import FAMILIES

ENTRIES = {**CATALOGUE, **ABSENT}


def ids(name):
    return [entry.id for entry in matches(name)]


def test_no_id_hides_another():
    assert len(CATALOGUE) == sum(len(family.definitions) for family in FAMILIES) >= 127
    assert not CATALOGUE.keys() & ABSENT.keys()
    assert all(ids(id) == [id] for id in ENTRIES)


def test_labels_are_explained():
    for definition in CATALOGUE.values():
        assert definition.checked in CHECKED
        assert set(definition.accuracy.split(", ")) <= ACCURACY.keys()
        assert set(definition.papers) <= {"bza", "ywl", "aoaah", "mtt", "nprp"}


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Extended_Rosenbrock", ["extended-rosenbrock"]),
        (" RAYDAN 1\t", ["raydan-1"]),
        ("srosenbr", ["extended-rosenbrock"]),
        ("Extended Baele (EB)", ["extended-beale"]),
        ("nondia (shanno-78)", ["nondia"]),
        ("dixmaanl", ["dixmaan-l"]),
        ("POWER", ["power"]),
        ("power1", ["power-andrei"]),
        ("Extended QP2 Quadratic Penalty", ["extended-qp1", "extended-qp2"]),
        ("RMODF SINE (SI)", ["rmodf-sine"]),
        ("no such problem", []),
        ("", []),
    ],
)
def test_look_up(name, expected):
    assert ids(name) == expected


def test_a_papers_name_finds_its_problem_or_an_id_whose_twin_it_is():
    taken = set()
    for entry in ENTRIES.values():
        for name in entry.names:
            if entry not in matches(name):
                (winner,) = matches(name)
                assert winner.twin == entry.id
                taken.add(winner.id)
    assert {"power", "edensch", "quartic"} <= taken


def test_sixteen_names_mean_two_problems():
    plain = {id: entry.twin for id, entry in CATALOGUE.items() if entry.twin and not id.endswith("-andrei")}
    assert len(plain) == 16
    assert plain.pop("quartic") == "quartc-andrei"
    for id, twin in plain.items():
        assert twin == f"{id}-andrei"
        assert CATALOGUE[twin].twin == id


def test_names_and_papers():
    assert CATALOGUE["tridia"].names == ("TRIDIA", "tridia")
    assert CATALOGUE["tridia"].papers == ("bza", "nprp")
    assert CATALOGUE["power"].names == CATALOGUE["power"].papers == ()


def test_the_absent_problems_say_why():
    assert list(ABSENT) == [
        "extended-qp3",
        "partial-perturbed-quadratic-2",
        "mdf-explin-1",
        "rmodf-cosine",
        "rmodf-sine",
    ]
    for absent in ABSENT.values():
        assert matches(absent.names[0]) == (absent,)
        assert "no definition was found" in absent.why
