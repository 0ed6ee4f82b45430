"""Reading users' files: text, tables of numbers and Python."""
