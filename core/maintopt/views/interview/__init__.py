"""The questions for experts, and what is read back to them."""
