"""Runs in one file. docs/recordings.md describes the format."""

from cgtui.session.recording.layout import recorded_checkpoints
from cgtui.session.recording.reading import attach_function, attach_preconditioner, open_recording, open_runs
from cgtui.session.recording.writing import save_recording

__all__ = [
    "attach_function",
    "attach_preconditioner",
    "open_recording",
    "open_runs",
    "recorded_checkpoints",
    "save_recording",
]
