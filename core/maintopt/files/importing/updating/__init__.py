"""Putting an import into a study, and bringing it up to date with a later one."""
