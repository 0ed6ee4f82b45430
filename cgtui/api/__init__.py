"""cgtui from Python. `cgtui/__init__.py` lists the public names."""
