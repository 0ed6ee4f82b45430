"""Charts as grids of characters, for the screen and for `cgtui profile`. Nothing here knows Textual."""
