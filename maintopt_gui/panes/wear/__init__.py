"""Measured wear: its inputs, its readings, and the plot with levels to drag."""
