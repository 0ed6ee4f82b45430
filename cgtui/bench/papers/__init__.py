"""The five papers' experiments, and their printed tables."""
