"""Prices for a whole range: from files or rows at once, or kept from week to week."""
