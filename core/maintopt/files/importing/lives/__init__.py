"""Tables whose rows are lives."""
