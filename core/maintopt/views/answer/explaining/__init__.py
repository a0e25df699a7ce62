"""What stands behind the answer, for those who ask."""
