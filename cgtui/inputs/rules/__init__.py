"""A user's own rule: typed, or a Python function."""
