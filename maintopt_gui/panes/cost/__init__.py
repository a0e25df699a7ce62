"""The Cost optimization tab."""
