"""The plant's Review tab."""
