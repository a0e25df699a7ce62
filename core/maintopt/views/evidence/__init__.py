"""What the experts and the records say, and what each model makes of it."""
