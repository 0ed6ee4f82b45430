"""The Path pane: the landscape of f, with every run on it."""
