"""What writing and reading a recording agree on."""

FORMAT = "cgtui-recording"
FORMAT_VERSION = 2
MANIFEST = "manifest.json"
DOUBLE = "<f8"

_FORMAT_1_FIELDS = (
    *("f", "gnorm", "alpha", "beta", "gamma", "theta", "rule_slope", "rule_dd", "slope", "dd"),
    *("gg", "gp", "gy", "yy", "gd", "dy", "trials_end", "taken", "time", "flags"),
    *("since_restart", "quadratic_run", "noise_floor"),
)
_FORMAT_2_FIELDS = (
    *_FORMAT_1_FIELDS,
    *("precision", "setup_calls", "pairs", "diagonal_score"),
    *("metric_rule_dd", "metric_dd", "metric_gg", "metric_gp", "metric_gy", "metric_yy"),
)
ROW_FIELDS = {1: _FORMAT_1_FIELDS, 2: _FORMAT_2_FIELDS}
"""The columns of a row in each format. A field of `Row` that a format lacks takes its default."""

MAX_RUNS_IN_A_FILE = 1000
MAX_BYTES = 1_000_000_000
"""Of the file, and of its contents once unpacked."""

MAX_MANIFEST_BYTES = 20_000_000
_CHECKPOINT_BYTES = 4_000_000


def recorded_checkpoints(n: int) -> int:
    """A file keeps some checkpoints, because the drift of a replay on another machine grows with its length."""
    return _CHECKPOINT_BYTES // (16 * n)
