"""From cells to numbers, dates and codes, a column at a time."""
