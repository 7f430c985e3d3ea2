"""A plan that is kept from week to week: its terms, and the rows that were uploaded to it."""
