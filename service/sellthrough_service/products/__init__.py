"""Stored products: a parameter set, placed in a calendar and a currency."""
