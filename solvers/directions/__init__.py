"""How the next search direction is built."""
