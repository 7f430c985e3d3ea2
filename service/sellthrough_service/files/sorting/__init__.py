"""What sales, counts and product lists share: known layouts, pivots, and which rows count."""
