"""Everything that the main screen draws, a pane a module."""
