"""The regions of the main screen, from the header down to the keys."""
