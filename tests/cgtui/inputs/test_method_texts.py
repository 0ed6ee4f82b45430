import pytest

from cgtui.errors import InputError
from cgtui.inputs.choices import Choices
from cgtui.inputs.method_texts import method_text, read_methods, split_methods


def test_a_method_with_no_list_has_a_label_only_if_it_is_named():
    choices = Choices(rule="bza", search="wolfe", parameters={"mu": 3, "sigma": 0.5})
    assert read_methods("bza --set mu=3,σ=0.5 --search wolfe") == [("", choices)]
    assert read_methods(method_text(choices, "My rule")) == [("My rule", choices)]


@pytest.mark.parametrize("values", ["mu=1.5,2,4", "μ = 1.5, 2, 4", "mu=15e-1,+2,4.,2"])
def test_a_list_is_one_method_a_value(values):
    assert read_methods(f"dhs --set {values}") == [
        (f"dhs mu={mu}", Choices(rule="dhs", parameters={"mu": mu})) for mu in (1.5, 2, 4)
    ]


def test_two_lists_are_a_grid_and_a_single_value_goes_to_all():
    methods = read_methods("dhs --set mu=2,3,delta=0.01 sigma=.1,.5 --name D")
    assert [label for label, _ in methods] == [f"D mu={mu} sigma={sigma}" for mu in (2, 3) for sigma in (0.1, 0.5)]
    assert methods[1].choices.parameters == {"delta": 0.01, "mu": 2, "sigma": 0.5}


def test_a_long_formula_is_labelled_first_by_what_differs():
    labels = [label for label, _ in read_methods("beta = gy/dy - t*yy*gd/dy**2 --set t=-1,2")]
    assert labels == ["t=-1 beta = gy/dy - t*yy*gd/dy**2", "t=2 beta = gy/dy - t*yy*gd/dy**2"]


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ("mu=1,2,3,4,5,6,7,8,9 sigma=.1,.2,.3,.4,.5,.6,.7,.8", "72 methods, and the limit is 64"),
        ("mu=1,000", "thousands with no separator"),
        ("sigma=0,05", "decimals with a point"),
        ("mu=2,3 mu=4", "set twice"),
        ("mu=2,3x", "must be a number"),
        ("mu=2,three", "NAME=VALUE"),
    ],
)
def test_bad_lists_are_refused(values, cause):
    with pytest.raises(InputError, match=cause):
        read_methods(f"dhs --set {values}")


def test_only_a_comma_between_methods_divides_them():
    methods = ["hz", "dhs --set mu=1.5,2,sigma=0.5", "beta = max(0, gy/dy)", "bza --set mu=2, 3", "2*gy/dy"]
    assert split_methods(", ".join(methods) + ",") == methods
