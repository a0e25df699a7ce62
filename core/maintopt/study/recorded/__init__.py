"""What was recorded: lives, counts, readings and work orders."""
