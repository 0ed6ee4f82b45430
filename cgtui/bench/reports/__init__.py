"""Turns a benchmark's costs into profiles, standings, figures and tables."""
