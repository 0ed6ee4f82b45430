import pytest


@pytest.fixture(autouse=True)
def with_colour(monkeypatch):
    monkeypatch.delenv("NO_COLOR", raising=False)
