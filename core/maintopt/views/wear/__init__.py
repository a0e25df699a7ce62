"""Measured wear, in words and plots."""
