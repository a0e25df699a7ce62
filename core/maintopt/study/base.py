"""The base of all study data, its limits, and the checks that they share."""

from collections.abc import Iterable
from typing import Any, Self

import msgspec

from maintopt.errors import InputError

MAX_FILE_BYTES = 500_000_000
MAX_RECORDS = 5_000_000
MAX_COMPONENTS = 10_000
MAX_EXPERTS = 200
MAX_INTERVALS = 200
MAX_QUESTIONS = 500
SMALLEST, LARGEST = 1e-18, 1e18


class Frozen(msgspec.Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    def but(self, **changes: Any) -> Self:
        """A validated copy with some fields changed."""
        return msgspec.structs.replace(self, **changes)


def require(holds: bool, message: str) -> None:
    if not holds:
        raise InputError(message)


def positive(**fields: float | None) -> None:
    for name, value in fields.items():
        if value is not None and not SMALLEST <= value <= LARGEST:
            require(value > 0, f"'{name}' is {value:g}, but must be above 0. Enter a positive number.")
            raise InputError(
                f"'{name}' is {value:g}, outside {SMALLEST:g} to {LARGEST:g}. Check it, or use another unit."
            )


def not_negative(**fields: float | None) -> None:
    for name, value in fields.items():
        if value:
            require(value > 0, f"'{name}' is {value:g}, but cannot be negative. Enter 0 or more.")
            positive(**{name: value})


def chances(**fields: float | None) -> None:
    for name, value in fields.items():
        if value is not None:
            require(
                0 < value <= 1,
                f"'{name}' is {value:g}, but it is a chance. Enter above 0 and at most 1; 0.01 is 1 in 100.",
            )


def named(**fields: str) -> None:
    for name, value in fields.items():
        require(bool(value.strip()), f"'{name}' is empty. Enter a name.")


def at_most(limit: int, count: int, what: str) -> None:
    require(count <= limit, f"There are {count:,} {what}, and the limit is {limit:,}. Use fewer.")


def distinct(names: Iterable[str], what: str) -> None:
    seen: set[str] = set()
    for name in names:
        require(name not in seen, f"'{name}' appears twice among the {what}. Rename or remove one.")
        seen.add(name)
