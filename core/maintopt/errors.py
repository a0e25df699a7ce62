"""The exceptions that callers are meant to catch."""


class InputError(ValueError):
    """Input that cannot be used. The message names the place, the cause and the remedy."""


class Cancelled(Exception):
    """The caller's cancel callback asked the work to stop."""
