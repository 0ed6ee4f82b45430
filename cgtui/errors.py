"""The one error that bad input raises."""


class InputError(ValueError):
    """Something that a user gave is wrong. The message is plain text, names the cause, and needs no traceback."""
