from tests.cgtui.cli.conftest import cli

__all__ = ["cli"]
