"""A stored product's price: read its case, value it, choose and log. `run` has the steps."""
