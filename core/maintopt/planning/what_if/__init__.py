"""How a part's advice would be, with other inputs or another task."""
