"""From a table of sales to a `History`. `reading` has the steps, in order."""
