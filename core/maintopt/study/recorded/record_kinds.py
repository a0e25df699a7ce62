"""Lives and histories. A life starts at 0 after each failure; a history's ages run on."""

import re

import numpy as np
from numpy.typing import NDArray

from maintopt.study.base import require
from maintopt.study.choices import with_model_kind
from maintopt.study.models import Model
from maintopt.study.recorded.fingerprints import among, fingerprints, packed, unpacked
from maintopt.study.recorded.imports import Origin, RecordKind
from maintopt.study.recorded.records import Event, Labels, Records
from maintopt.study.study import Component

_REMEDY = "Delete them in the Data tab, or import them again as what they are."
_ADDED_UP = "The lives of each unit were added up, in the order of their rows, to its history since planned work."
_CUT_UP = "Each unit's history was cut into the lives between its failures."
_KEPT = "The records were left as they are, and are now read as {}."


def with_model_and_records(part: Component, kind: type[Model]) -> tuple[Component, str]:
    """The part under another model, and a sentence on what became of its records. Raises `InputError` to refuse."""
    changed, records = with_model_kind(part, kind), part.records
    to_histories = changed.model.holds_histories
    if to_histories == part.model.holds_histories or not len(records):
        return changed, ""
    held = known_kind(part) or _apparent_kind(records, part.model.holds_histories)
    if to_histories and held == "sequences":
        return _with_records(changed, as_histories(records), "histories"), _ADDED_UP
    if not to_histories and held == "histories":
        return _with_records(changed, as_lives(records), "sequences"), _CUT_UP
    if to_histories and held == "lives":
        require(
            np.bincount(records.unit).max() == 1,
            "These records are separate lives, and nothing says which followed which on one unit, "
            f"so they cannot be read as the histories of repaired units. {_REMEDY}",
        )
    # Marked, so that switching back leaves them alone too.
    marked = _with_records(changed, records, "either") if known_kind(part) is None else changed
    return marked, _KEPT.format("each unit's ages since new" if to_histories else "one life a row")


def known_kind(part: Component) -> RecordKind | None:
    """What an import or a conversion left, while most of the records are still those."""
    if part.origin is None or part.origin.kind is None:
        return None
    remaining = among(fingerprints(part.records), unpacked(part.origin.rows)).sum()
    return part.origin.kind if 2 * remaining > len(part.records) else None


def _apparent_kind(records: Records, read_as_histories: bool) -> RecordKind:
    """For records that were typed, or come from a table of plain ages."""
    order, first, last = _by_unit(records)
    times, failed = records.time[order], records.failed[order]
    ends = np.maximum.reduceat(times, np.flatnonzero(first))[np.cumsum(first) - 1]
    closings = np.bincount(records.unit[~records.failed], minlength=1)
    possible = (failed | (times == ends)).all() and closings.max() <= 1 and not records.has_last_good
    if read_as_histories:
        return "histories" if possible and not first.all() else "either"
    rising = (first | (np.diff(times, prepend=0) >= 0)).all()
    if possible and (rising or (~failed).sum() == first.sum()):
        return "either"
    in_turn = records.has_units and (last | (records.event[order] != Event.RUNNING)).all()
    return "sequences" if in_turn else "lives"


def _with_records(part: Component, records: Records, kind: RecordKind) -> Component:
    """`records` stand row for row in place of the part's."""
    origin, prints = part.origin or Origin(), fingerprints(records)
    if origin.recipe:
        prints = prints[among(fingerprints(part.records), unpacked(origin.rows))]
    return part.but(records=records, origin=origin.but(kind=kind, rows=packed(prints)))


def _by_unit(records: Records, by_age: bool = False) -> tuple[NDArray[np.intp], NDArray[np.bool_], NDArray[np.bool_]]:
    """The rows unit by unit, and which of those come first and last in their unit."""
    order = np.lexsort((~records.failed, records.time, records.unit) if by_age else (records.unit,))
    units = records.unit[order]
    return order, np.diff(units, prepend=-1) != 0, np.diff(units, append=-1) != 0


def _tidy(ages: NDArray[np.floating]) -> NDArray[np.float64]:
    """To 12 digits of the largest, so that adding up and cutting again gives the typed numbers back."""
    largest = float(ages.max(initial=0))
    rounded = np.round(ages.astype(float), 11 - int(np.log10(largest or 1)))
    return np.where(rounded > 0, rounded, ages).astype(float)


def as_histories(records: Records) -> Records:
    """From each unit's lives in turn. Only planned work makes a unit new, and each such cycle is a unit of its own."""
    if not len(records):
        return records
    order, first, last = _by_unit(records)
    failed = records.failed[order]
    starts = first | ~np.roll(failed, 1)
    require(
        not records.has_last_good
        and not records.entry[order][~starts].any()
        and (records.count[order][~(first & last & ~failed)] == 1).all(),
        "These lives cannot be added up to the histories of repaired units, since some have a count, "
        f"were not watched from new, or were only found failed later. {_REMEDY}",
    )
    cycle, heads, lives = np.cumsum(starts) - 1, np.flatnonzero(starts), records.time[order]
    totals = np.cumsum(lives, dtype=np.longdouble)
    owners = records.unit[order][heads]
    numbers = np.arange(len(heads)) - np.searchsorted(owners, owners) + 1
    names = (f"{records.unit_names[unit]} #{number}".strip() for unit, number in zip(owners, numbers, strict=True))
    back = np.argsort(order)
    ages = _tidy(totals - (totals - lives)[heads][cycle])
    return records.but(time=ages[back], unit=cycle[back], unit_names=tuple(names))


def as_lives(records: Records) -> Records:
    """The times between each unit's events."""
    if not len(records):
        return records
    order, first, _ = _by_unit(records, by_age=True)
    ages, failed = records.time[order], records.failed[order]
    lives = np.where(first, ages, _tidy(np.diff(ages, prepend=0)))
    require(
        not (failed & ((lives == 0) | (records.count[order] > 1))).any(),
        "A unit has several failures at one age, so its history cannot be cut into one part's lives. "
        "Keep one failure for each age in the Data tab, or keep the present model.",
    )
    labels, back = Labels(), np.argsort(order)
    owners = labels.encode(re.sub(r" ?#\d+$", "", name) for name in records.unit_names)
    entries = np.where(first, records.entry[order], 0)
    return records.but(time=lives[back], entry=entries[back], unit=owners[records.unit], unit_names=labels.names)
