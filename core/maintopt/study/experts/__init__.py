"""The experts, their interviews and their answers."""
