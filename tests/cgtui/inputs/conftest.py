import sys

import pytest


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Writes a user's file and gives its path. Loading a file adds its folder to sys.path, which is put back."""
    monkeypatch.setattr(sys, "path", list(sys.path))

    def write_file(name, source, encoding="utf-8"):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(source.encode(encoding))
        return str(path)

    return write_file
