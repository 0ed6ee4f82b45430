"""Moving through a run: the cursor, its pace and breakpoints."""
