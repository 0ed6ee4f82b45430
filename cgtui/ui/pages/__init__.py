"""What the lower panes show, a tab a module."""
