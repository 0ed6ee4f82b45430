"""Whether a row of a user's table is a run that succeeded, in the words and codes that solvers use."""

import re
from collections.abc import Iterable

from cgtui.errors import InputError
from cgtui.inputs.files.number_cells import Cell, is_number
from solvers.stopping import Reason

_MARKS = r"f|x|fail(ed|ure|s)?|\+?inf(inity)?|∞|nan|n/?a|#n/a|null|none|dnf|error|time-?out|unsolved|false|[-–—−*]+|>.*"
FAILURE_MARK = re.compile(f"(?i)|{_MARKS}")
"""What stands in place of a cost that there is none of."""

_YES = re.compile(r"(?i)1([.,]0+)?|true|yes|y|wahr|vrai|verdadero|✓")
_NO = re.compile(r"(?i)(0([.,]0+)?|false|no|n|falsch|faux|falso|✗)?")
_GOOD_WORDS = re.compile(r"(?i)ok|solved|(.* )?success(ful(ly)?)?\.?|converge(d|nce).*|optimal|true|yes|no errors?")
_FAILURES = [
    _MARKS,
    *(reason.value for reason in Reason if reason is not Reason.CONVERGED),
    r"no|hung|gave.up|(not?|non|un)[ _-]?(conv|solv|succ|conf|finite).*",
    r".*(\bnot |max|limit|fail|error|diverg|stall|abnormal|unbounded|overflow|interrupt|crash|exceed|timed out).*",
]
_BAD_WORDS = re.compile(f"(?i)(?!no errors?$|converged[:,] )({'|'.join(_FAILURES)})")
_EMPTY_OR_BAD_WORDS = re.compile(f"{_BAD_WORDS.pattern}|")

# For each column's key: the cells that mean success, those that mean failure, and what to write in place of any other.
_VERDICTS = {
    **dict.fromkeys(("solved", "success", "converged"), (_YES, _NO, "1 or 0")),
    "failed": (_NO, _YES, "1 or 0"),
    "status": (_GOOD_WORDS, _EMPTY_OR_BAD_WORDS, "solved or failed"),
    # MATLAB's solvers give a positive flag for success.
    "exitflag": (re.compile(r"\+?[1-9]\d*([.,]0+)?"), re.compile(r"(0|[-−]\d+)([.,]0+)?|"), "a whole number"),
}
_IN_WORDS = re.compile(r".*(reason|result|outcome|status|message|termination|exit|stop|state|flag|retcode|converge).*")


def outcome_columns(columns: Iterable[str], rows: list[dict[str, str]]) -> list[str]:
    """The keys of the columns that say how a run ended, in a way that can be understood."""

    def is_coded(key: str) -> bool:
        return all(is_number(text) or not text for text in {row.get(key, "") for row in rows})

    keys = [key for key in columns if key in _VERDICTS or (_IN_WORDS.fullmatch(key) and not is_coded(key))]
    # A status of 0 is success for SciPy and failure for others, so a code gives way to any other column.
    return [key for key in keys if not (key == "status" and len(keys) > 1 and is_coded(key))]


def names_success(key: str, rows: list[dict[str, str]]) -> bool:
    """Whether the column has a known word for success. If so, a word that is not known is no such thing."""
    texts = {row.get(key, "") for row in rows}
    return any(_GOOD_WORDS.fullmatch(text) and not _BAD_WORDS.fullmatch(text) for text in texts)


def says_solved(key: str, cell: Cell, path: str) -> bool | None:
    """What one cell of an outcome column says, or None if its words are not known."""
    good, bad, advice = _VERDICTS.get(key, (_GOOD_WORDS, _BAD_WORDS, ""))
    if bad.fullmatch(cell.text):
        return False
    if good.fullmatch(cell.text) or not cell.text:
        return True
    if advice:
        raise InputError(f"{path}, line {cell.line}: {key} is {cell.text[:40]!r}. Write {advice}.")
    return None
