import difflib

import pytest

from tests.cgtui.ui.panes.snapshots import SIZES, pictures, stored


@pytest.mark.parametrize("size", SIZES, ids=str)
async def test_every_pane_looks_as_it_is_stored(size):
    old, new = stored(size).read_text(encoding="utf-8").splitlines(), (await pictures(size)).splitlines()
    changes = "\n".join(difflib.unified_diff(old, new, "stored", "now", lineterm=""))
    assert not changes, f"{changes}\n\nIf that is meant: python -m tests.cgtui.ui.panes.snapshots"
