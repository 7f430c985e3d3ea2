"""What a shop reports of a stored product."""
