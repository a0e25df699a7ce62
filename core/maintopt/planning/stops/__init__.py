"""Jobs that share a stop."""
