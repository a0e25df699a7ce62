"""Interview mode, and answers from other machines."""
