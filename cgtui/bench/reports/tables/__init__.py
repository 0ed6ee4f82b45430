"""Costs as a table for a paper."""
