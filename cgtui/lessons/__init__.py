"""Lessons: prepared stops in the debugger, each with its runs, its view and a caption. They are data, never code."""
