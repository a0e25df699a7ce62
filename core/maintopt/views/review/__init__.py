"""The review in words and charts."""
