"""What the text of an order says: its words, their grammar, and the role and position that follow."""
