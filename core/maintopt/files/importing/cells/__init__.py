"""From a file to cells, and from cells to numbers, dates and states."""
