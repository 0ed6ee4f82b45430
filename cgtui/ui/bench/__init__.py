"""The benchmark screen, from which Enter leads to the debugger."""

from cgtui.ui.bench.screen import BenchScreen

__all__ = ["BenchScreen"]
