import json
from typing import NamedTuple

import pytest

from cgtui.cli.main import main


class Reply(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        """stdout as strict JSON."""
        return json.loads(self.out, parse_constant=lambda constant: pytest.fail(f"{constant} is not JSON"))


@pytest.fixture
def cli(capfd, tmp_path, monkeypatch):
    """`cli("run", "sum-squares", "-n", 10)` runs the command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def call(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:  # argparse's --help and --version
            status = stop.code
        return Reply(status, *capfd.readouterr())

    return call
