"""Runs under control: the worker thread, the cursor, breakpoints, rewind and recordings. Nothing here knows Textual."""
