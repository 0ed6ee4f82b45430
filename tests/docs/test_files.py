"""The examples of docs/files.md are read as the page says."""

import math
import re
from pathlib import Path

import pytest

from cgtui.bench.reports.costs import read_costs
from cgtui.errors import InputError
from cgtui.inputs.files import cost_table
from cgtui.inputs.files.table_reader import column_key
from cgtui.inputs.objectives.starts import read_start

PAGE = (Path(__file__).parents[2] / "docs" / "files.md").read_text(encoding="utf-8")


def quoted(first_heading, column):
    rows = PAGE.split(f"\n\n| {first_heading} |")[1].split("\n\n")[0].splitlines()[2:]
    return [text.replace("⏎", "\n") for row in rows for text in re.findall(r"`(.+?)`", row.split("|")[column])]


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "file.txt").write_text(text, encoding="utf-8")
        return str(tmp_path / "file.txt")

    return save


@pytest.mark.parametrize("text", quoted("from", 2))
def test_a_start_is_read(saved, text):
    assert read_start(saved(text)).values.tolist() == [1.5, 2.5]


@pytest.mark.parametrize("text", quoted("the file", 1))
def test_a_start_is_refused(saved, text):
    with pytest.raises(InputError):
        read_start(saved(text))


@pytest.mark.parametrize("text", re.findall(r"^```csv\n(.*?)^```", PAGE, re.DOTALL | re.MULTILINE))
def test_the_tables_give_one_profile(saved, text):
    profile = read_costs(saved(text)).profile
    assert (profile.problems, profile.methods) == (("wood", "beale"), ("PRP", "FR"))
    assert profile.costs.tolist() == [[30, 45], [math.inf, 7]]


def test_the_headings_are_known():
    kinds = (cost_table.PROBLEM, cost_table.METHOD, cost_table.SIZE, cost_table.START, *cost_table.COSTS.values())
    assert {column_key(heading) for heading in quoted("column", 2)} - set().union(*kinds) == {"f"}
