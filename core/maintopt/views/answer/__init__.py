"""One part's answer, and what explains it."""
