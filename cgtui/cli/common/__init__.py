"""What several commands share: options, checks on output files, and printing."""
