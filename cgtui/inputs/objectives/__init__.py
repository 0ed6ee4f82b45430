"""The function to minimise and its start: from the catalogue, from Python or from a file."""
