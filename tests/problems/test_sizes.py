import numpy as np
import pytest

from problems import CATALOGUE, Sizes


@pytest.mark.parametrize(
    ("sizes", "words", "allowed"),
    [
        (Sizes(), "any", range(1, 99)),
        (Sizes(least=5), "at least 5", range(5, 99)),
        (Sizes(least=2, step=2), "even", range(2, 99, 2)),
        (Sizes(least=4, step=2), "even, at least 4", range(4, 99, 2)),
        (Sizes(least=3, step=3), "a multiple of 3", range(3, 99, 3)),
        (Sizes(least=4, step=4), "a multiple of 4", range(4, 99, 4)),
        (Sizes(least=2, most=50), "2 to 50", range(2, 51)),
        (Sizes(least=2, most=2), "only 2", [2]),
    ],
)
def test_sizes(sizes, words, allowed):
    assert str(sizes) == words
    for n in range(-3, 60):
        assert sizes.allows(n) == (n in allowed)
        assert sizes.nearest(n) == min(allowed, key=lambda size: abs(size - n))


def test_every_default_size_is_allowed():
    assert all(definition.sizes.allows(definition.default_n) for definition in CATALOGUE.values())
    assert [CATALOGUE[id].default_n for id in ("sphere", "dixmaan-a", "chnrosnb", "booth")] == [100, 99, 50, 2]


@pytest.mark.parametrize(
    ("id", "n", "nearest"),
    [("dixmaan-a", 5000, 5001), ("sphere", 0, 1), ("booth", 10, 2), ("shallow", -4, 2), ("chebyquad", 10**12, 10000)],
)
def test_a_refusal_names_the_nearest_size(id, n, nearest):
    with pytest.raises(ValueError, match=f"{id} .* nearest allowed size is {nearest}$"):
        CATALOGUE[id].at(n)


@pytest.mark.parametrize("n", [2.5, "4", None, True])
def test_a_size_is_a_whole_number(n):
    with pytest.raises(ValueError, match="whole number"):
        CATALOGUE["sphere"].at(n)


def test_a_small_numpy_integer_does_not_overflow():
    assert CATALOGUE["raydan-1"].at(np.int16(1000)).minimum == 50050
