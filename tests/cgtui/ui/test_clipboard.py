import shutil
import subprocess
import tempfile
from unittest.mock import Mock

import pytest

from cgtui.ui.terminal.clipboard import copy


@pytest.mark.skipif(not shutil.which("tmux"), reason="needs tmux")
def test_in_tmux_the_text_reaches_its_buffer_and_otherwise_nothing_is_promised(monkeypatch):
    # pytest's own folders can be too long for a socket's name.
    with tempfile.TemporaryDirectory() as folder:
        tmux = ["tmux", "-f", "/dev/null", "-S", f"{folder}/socket"]
        monkeypatch.setenv("TMUX", f"{folder}/socket,0,0")
        assert "was asked to copy" in copy(Mock(), "no server yet")
        subprocess.run([*tmux, "new-session", "-d", "cat"], check=True)
        try:
            assert "tmux's paste buffer" in copy(Mock(), "cgtui 'x² + y²'")
            assert subprocess.check_output([*tmux, "show-buffer"]).decode() == "cgtui 'x² + y²'"
        finally:
            subprocess.run([*tmux, "kill-server"], check=True)
