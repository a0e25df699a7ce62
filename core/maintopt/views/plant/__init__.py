"""The whole plant: its plan, its money and its work."""
