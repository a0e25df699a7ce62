"""Charts and pages as plain data."""
