"""Decisions: making them, what is expected of them, and when to look again."""
