"""A stored plan's week: a run, its items, their approval and export, and the season's results."""
