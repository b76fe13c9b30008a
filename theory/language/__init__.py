"""What can be written: trees, their grammar, and the names and notation in them."""
