"""Where calls come from: Python functions that we wrap, a script that we run, or a log."""
