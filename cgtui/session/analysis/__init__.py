"""What the panes say about a run, worked out from its record."""
