"""How records were imported, kept so that a later export can bring them up to date."""

import math
from datetime import date
from enum import IntEnum
from typing import Literal, TypeVar

from msgspec import field

from maintopt.errors import InputError
from maintopt.study.base import Frozen, distinct, named, require
from maintopt.study.recorded.counts import Count
from maintopt.study.recorded.records import EVENTS
from maintopt.study.settings import NO_COSTS, Costs

Layout = Literal["ages", "columns", "dates", "units", "rows", "orders"]
# "sequences" are lives that follow each other on a unit, in that order, and so can be added up to histories.
# "either" was left as it stood when the model changed, since nothing showed which it was.
RecordKind = Literal["lives", "sequences", "histories", "either"]
T = TypeVar("T")
IGNORE = "ignore"
PER_PART = ("fitted", "ends", "on_all")  # the keys of a mapping that hold something for each part
MAX_FITTED = 100_000


class Role(IntEnum):
    """What an order did to a part. Only a renewal ends a life."""

    RENEWAL = 0
    REPAIR = 1
    OTHER = 2


class Rule(Frozen, frozen=True):
    """A part takes the rows that hold any of `words` and none of `without`."""

    name: str
    words: tuple[str, ...] = ()
    without: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        named(name=self.name)


class Move(Frozen, frozen=True):
    """A row that was given to a part by hand."""

    cells: tuple[str, ...]  # its order number, or else its date, asset and text
    part: str = ""  # empty for no part


class Verdict(Frozen, frozen=True):
    """What the user has said of one order, in place of what its words say."""

    part: str
    day: int
    asset: str
    text: str
    role: Literal["renewal", "repair", "other"]
    position: str | None = None  # None: as the text says


class Mapping(Frozen, frozen=True):
    """What the user has said about a file. Anything left open is worked out from the file, where that is safe."""

    layout: Layout | None = None
    header_row: int | None = None  # as a spreadsheet numbers it; 0 for none
    columns: dict[str, str] = field(default_factory=dict)  # role: header, letter or number; "" for none
    codes: dict[str, str] = field(default_factory=dict)  # state cell: event, or IGNORE
    match: str = ""
    until: str = ""
    time_unit: str | None = None  # of the records
    source_unit: str | None = None  # of the file's numbers
    date_order: Literal["day", "month", "year"] | None = None
    decimal: Literal[".", ","] | None = None
    gaps: bool = False  # a unit's times are those between its events
    histories: bool = False  # work orders are those of a repaired unit
    skip_bad: bool = False
    unused: tuple[str, ...] = ()  # columns that were asked about, and change nothing
    done: dict[str, bool] = field(default_factory=dict)  # status cell: whether the work was done
    found: Literal["exact", "previous", "new"] | None = None  # since when a failure found at an inspection may date
    end_at_last_order: bool = False
    retired: dict[str, bool] = field(default_factory=dict)  # asset: whether it ended with its last order
    rules: tuple[Rule, ...] = ()
    moves: tuple[Move, ...] = ()
    left_out: tuple[str, ...] = ()  # values of the group column that make no part
    still_running: bool = False  # parts that are only called suspended or censored are in service
    renewals: bool = False  # the orders are sorted by their texts, and only renewals end a life
    fitted: dict[str, int] = field(default_factory=dict)  # part: how many of it each machine has
    # part: what else ends its life; "faults" for one that is never mended, or "all" of its orders
    ends: dict[str, Literal["faults", "all"]] = field(default_factory=dict)
    on_all: dict[str, bool] = field(default_factory=dict)  # part: whether machines that never name it have it too
    new: dict[str, str] = field(default_factory=dict)  # asset, or "" for all others: the date on which it was new
    words: dict[str, tuple[str, ...]] = field(default_factory=dict)  # the site's own, by their kind
    verdicts: tuple[Verdict, ...] = ()

    def __post_init__(self) -> None:
        for name, size in self.fitted.items():
            require(1 <= size <= MAX_FITTED, f"A machine cannot have {size:,} of '{name}'. Enter 1 to {MAX_FITTED:,}.")
        for text in self.new.values():
            day_of(text)
        distinct((rule.name for rule in self.rules), "parts' rules")
        for code, meaning in self.codes.items():
            require(
                meaning in (*EVENTS, IGNORE),
                f"The code '{code}' cannot mean '{meaning}'. Use one of {', '.join(EVENTS)} or {IGNORE}.",
            )

    @property
    def splits(self) -> bool:
        return bool(self.rules or self.columns.get("group"))

    def for_part(self, settings: dict[str, T], part: str) -> T | None:
        """A part's entry in one of `PER_PART`, in any letter case. A table that is not split has only one."""
        wanted = (value for name, value in settings.items() if name.casefold() == part.casefold() or not self.splits)
        return next(reversed(list(wanted)), None)

    def split_like(self, other: "Mapping") -> "Mapping":
        columns = {role: name for role, name in self.columns.items() if role != "group"}
        group = {"group": other.columns["group"]} if other.columns.get("group") else {}
        keys = ("rules", "moves", "left_out", *PER_PART)
        return self.but(columns=columns | group, **{key: getattr(other, key) for key in keys})

    def unsplit(self) -> "Mapping":
        """Without the parts, and what was said of each."""
        if not self.splits:
            return self
        own = {key: {"": each[""]} for key in PER_PART if "" in (each := getattr(self, key))}
        return self.split_like(Mapping().but(**own))

    def with_columns(self, **columns: str) -> "Mapping":
        return self.but(columns=self.columns | columns)


def day_of(text: str) -> int:
    try:
        return date.fromisoformat(text).toordinal()
    except ValueError as error:
        raise InputError(f"'{text[:40]}' is not a date. Write it like 2021-03-24.") from error


def _check_days(days: tuple[int, ...]) -> None:
    holds = not days or 1 <= min(days) <= max(days) <= date.max.toordinal()
    require(holds, "A day must be counted from 1 January of the year 1. Correct it, or remove the import's keys.")


class Orders(Frozen, frozen=True):
    """The work orders behind a part's records, as columns. An optional column may be empty."""

    day: tuple[int, ...] = ()  # 1 is 1 January of the year 1
    asset: tuple[str, ...] = ()
    failed: tuple[int, ...] = ()  # 0 for planned work
    cost: tuple[float | None, ...] = ()  # None if it could not be read
    reading: tuple[float, ...] = ()
    mode: tuple[str, ...] = ()
    number: tuple[str, ...] = ()
    text: tuple[str, ...] = ()
    role: tuple[int, ...] = ()  # a `Role`; if empty, the orders were not sorted, and each counts as a renewal
    position: tuple[str, ...] = ()  # such as "left 2"; several are parted by ", "

    def __post_init__(self) -> None:
        size = len(self.day)
        sizes = {len(self.asset), len(self.failed)}
        optional = self.cost, self.reading, self.mode, self.number, self.text, self.role, self.position
        sizes |= {len(column) or size for column in optional}
        require(sizes == {size}, "The columns of 'orders' differ in length. Give each one value an order.")
        require(all(map(math.isfinite, self.reading)), "A 'reading' is not a number. Correct it.")
        require(set(self.role) <= set(Role), "A 'role' is 0 for a renewal, 1 for a repair or 2 for other work.")
        _check_days(self.day)


class Asset(Frozen, frozen=True, array_like=True):
    """What the exports have shown of a machine."""

    last_order: int  # a day
    patience: float  # the days without an order after which it may be gone
    reading: float | None = None  # its meter's latest
    first_order: int | None = None
    first_reading: float | None = None

    def __post_init__(self) -> None:
        _check_days((self.last_order, self.last_order if self.first_order is None else self.first_order))


class ImportRecipe(Frozen, frozen=True):
    name: str = ""
    headers: tuple[str, ...] = ()  # by which the next export is known
    mapping: Mapping = field(default_factory=Mapping)
    parts: tuple[str, ...] = ()  # all that it has made, so that a deleted one stays deleted
    latest: int | None = None  # the day of the last order seen
    assets: dict[str, Asset] = field(default_factory=dict)
    until: int | None = None  # the day on which the records end
    meter_unit: str | None = None
    others: Orders | None = None  # those that no part took, for a rule that is widened later
    later_files: tuple[str, ...] = ()  # the names of the exports that have brought it up to date

    def __post_init__(self) -> None:
        _check_days(tuple(day for day in (self.latest, self.until) if day is not None))


class Origin(Frozen, frozen=True):
    """What a part took from an import. Whatever differs from this was typed, and outlasts the next import."""

    recipe: str = ""
    part: str = ""  # its name in the recipe
    kind: RecordKind | None = None
    rows: str = ""  # a fingerprint of each record
    orders: Orders | None = None
    cost: Costs = NO_COSTS
    units: int | None = None
    gone: tuple[str, ...] = ()  # assets out of service, whose last lives are recorded as running all the same
    counts: tuple[Count, ...] = ()
    fitted: int | None = 1  # on each machine; None for several, while nobody has said how many
    positions: tuple[str, ...] = ()  # of a machine's units, where the orders tell them apart
    unnamed: tuple[str, ...] = ()  # the machines that have the part, though none of their orders names it
    use_per_year: float | None = None  # at which the orders' dates became ages
    cost_source: str = ""  # such as "mean of 2 change-outs"

    def __post_init__(self) -> None:
        require(
            self.fitted is None or 1 <= self.fitted <= MAX_FITTED,
            f"'fitted' is {self.fitted}. Enter 1 to {MAX_FITTED:,}.",
        )
        # In pieces, since one call for a million records would hold the interpreter for long.
        pieces = (self.rows[start : start + 200_000] for start in range(0, len(self.rows), 200_000))
        is_hex = self.rows.isascii() and not any(
            piece.encode().translate(None, b"0123456789abcdef") for piece in pieces
        )
        whole = len(self.rows) % 16 == 0 and is_hex
        require(whole, "'rows' holds 16 hexadecimal digits a record. Restore it, or remove 'origin'.")

    def are_gone(self, unit_names: tuple[str, ...]) -> list[bool]:
        gone = set(self.gone)
        return [name in gone or name.rpartition(" #")[0] in gone for name in unit_names]
