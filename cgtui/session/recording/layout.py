"""What writing and reading a recording agree on."""

FORMAT = "cgtui-recording"
FORMAT_VERSION = 1
MANIFEST = "manifest.json"
DOUBLE = "<f8"

MAX_BYTES = 1_000_000_000
"""Of the file, and of its contents once unpacked."""

MAX_MANIFEST_BYTES = 2_000_000
_CHECKPOINT_BYTES = 4_000_000


def recorded_checkpoints(n: int) -> int:
    """A file keeps some checkpoints, because the drift of a replay on another machine grows with its length."""
    return min(512, _CHECKPOINT_BYTES // (16 * n))
