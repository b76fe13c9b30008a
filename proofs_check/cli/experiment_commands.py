"""Commands that run the algorithms."""
