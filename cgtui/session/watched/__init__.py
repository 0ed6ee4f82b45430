"""A run that someone else's program made: what it keeps in place of a replay, and what was inferred about it."""
