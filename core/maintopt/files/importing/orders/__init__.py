"""Tables whose rows are work orders."""
