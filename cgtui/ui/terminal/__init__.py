"""Talking to the terminal itself. Only this package knows Textual's private driver."""
