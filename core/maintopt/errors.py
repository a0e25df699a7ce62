"""The exceptions that callers are meant to catch."""

OUT_OF_MEMORY = (
    "The computer ran out of memory. Nothing is lost. Close other programs, or split the study, and try again."
)


class InputError(ValueError):
    """Input that cannot be used. The message names the place, the cause and the remedy."""


class Cancelled(Exception):
    """The caller's cancel callback asked the work to stop."""
