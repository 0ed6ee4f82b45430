"""Runs under control: the solver thread, the cursor, breakpoints, rewind and recordings. Nothing here knows Textual."""
