"""Commands about a user's own matrix."""
