"""A run, and the ways to start, fork, race and replay one."""
