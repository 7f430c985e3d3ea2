"""From a column of dates or numbered periods to the time of each row."""
