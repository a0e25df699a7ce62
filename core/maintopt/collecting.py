"""Python's search for garbage, which would otherwise take a tenth of a start and of a long command."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_RARELY = 100_000  # new objects between two searches


@contextmanager
def few_collections() -> Iterator[None]:
    """For work that makes many objects and hardly any cycles."""
    usual = gc.get_threshold()
    gc.set_threshold(_RARELY, *usual[1:])
    try:
        yield
    finally:
        gc.set_threshold(*usual)
