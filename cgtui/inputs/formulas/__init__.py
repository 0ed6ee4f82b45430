"""A typed formula as a function to minimise."""
