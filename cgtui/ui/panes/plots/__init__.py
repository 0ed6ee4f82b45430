"""The three live plots."""
