"""What each column shows of itself: signs from its header, in lower case, and from its values, in capitals."""

import re
from collections.abc import Callable
from functools import cached_property

import numpy as np

from maintopt.files.importing.cells import vocabulary
from maintopt.files.importing.cells.dates import date_readings, is_date, is_empty_date
from maintopt.files.importing.cells.header import Structure
from maintopt.files.importing.cells.numbers import is_money, is_number, spaces_part_numbers, value_of
from maintopt.files.importing.cells.table import Table
from maintopt.files.importing.cells.vocabulary import NO, SIDES, STATES, TOTAL, YES, Progress, code_of, progress_of
from maintopt.numerics import Array, floats
from maintopt.study import Event
from maintopt.study.recorded.records import Labels

_FIRST_ROWS, _SPREAD_ROWS = 200, 200
_SERIAL_YEARS = 29221, 54789  # 1980 to 2049 in a spreadsheet's count of days
_OF_DATES = {"date", "install", "remove", "start", "end", "finish", "closed", "report", "basic", "changed"}
_TAG = re.compile(r"[^\W\d]{1,4}[-_ ]?\d[-\w]{0,10}")
_CALENDAR = {"year": (1900, 2100), "month": (1, 12), "week": (1, 53), "day": (1, 31)}


class Column:
    """A header, and a sample of the cells below it."""

    def __init__(self, place: int, header: str, aligned: list[str]) -> None:
        self.place, self.aligned, self.words = place, aligned, vocabulary.signs_of(header)
        self.yes = vocabulary.meaning_of_yes(header)
        self.cells = [cell for cell in aligned if not is_empty_date(cell) and not vocabulary.names_nothing(cell)]
        self.codes = {*map(code_of, set(self.cells))}
        self.signs = {*self.words} | ({"unheaded"} if not header else set())
        self.signs |= {"bare"} if self.words <= {"other", "numbered"} else set()

    @cached_property
    def values(self) -> Array:
        """One for each sampled row, NaN where it has none."""
        return floats([value_of(cell) if cell else np.nan for cell in self.aligned])

    @cached_property
    def days(self) -> Array:
        readings = floats([date_readings(cell, True) for cell in self.aligned])
        return floats(readings[:, np.argmin(np.isnan(readings).sum(axis=0))])

    def mostly(self, test: Callable[[str], object]) -> bool:
        passed = set(filter(test, set(self.cells)))
        return bool(passed) and 2 * sum(cell in passed for cell in self.cells) >= len(self.cells)

    def follows(self, other: "Column") -> bool:
        """Whether equal cells of `other` always have equal cells here."""
        return len(set(zip(self.aligned, other.aligned, strict=True))) == len(set(other.aligned))

    def copies(self, other: "Column") -> bool:
        """Whether it holds the same numbers in another unit."""
        both = (self.values > 0) & (other.values > 0)
        ratios = self.values[both] / other.values[both]
        return len(ratios) > 1 and bool(np.ptp(ratios) < 0.02 * ratios.min())

    def keeps_near(self, other: "Column") -> bool:
        """Whether its dates are mostly within a month of the other's."""
        apart = np.abs(self.days - other.days)
        return bool((apart <= 31).sum() > (apart > 31).sum())

    def mark(self, **signs: object) -> None:
        self.signs |= {sign for sign, holds in signs.items() if holds}


def sampled_columns(table: Table, structure: Structure, stated_codes: set[str]) -> list[Column]:
    rows = table.rows_from(structure.first_row)
    # An export is often sorted, so its first rows alone would hide a status or a count.
    rest = rows[_FIRST_ROWS:]
    sample = [table.row(row) for row in (*rows[:_FIRST_ROWS], *rest[:: len(rest) // _SPREAD_ROWS + 1])]
    records = [row for row in sample if row != structure.headers and not TOTAL.fullmatch(next(filter(None, row), ""))]
    cells = zip(structure.headers, zip(*records or sample, strict=True), strict=True)
    columns = [Column(place, header, list(aligned)) for place, (header, aligned) in enumerate(cells)]
    for column in columns:
        _mark_cells(column, bool(structure.time_unit(column.place)), stated_codes)
        if "NUMBERS" in column.signs:
            _mark_numbers(column)
    _mark_cost_shares(columns)
    _mark_left_over(columns)
    if filled := [column for column in columns if column.cells]:
        filled[0].mark(FIRST=True)
    if len(filled) > 2:
        before, last = filled[-2:]
        skips = any(cell and not other for cell, other in zip(last.aligned, before.aligned, strict=True))
        last.mark(APART=skips or (last.words != before.words and "unheaded" not in last.signs))
    return columns


def _mark_cells(column: Column, has_unit: bool, stated_codes: set[str]) -> None:
    cells, codes = column.cells, column.codes
    is_numeric = column.mostly(is_number)
    is_dated = _holds_day_numbers(column, has_unit) if is_numeric else column.mostly(is_date)
    # A text such as "seal changed, done" is no status.
    progress = {cell: progress_of(cell) for cell in set(cells) if cell.isupper() or len(cell.split()) <= 2}
    named = [at for at, cell in enumerate(column.aligned) if cell]
    blocks = (np.diff([*named, len(column.aligned)]) > 1).sum() if named[:1] == [0] and len(named) == len(codes) else 0
    is_fleet = 2 * len(codes) <= len(cells) and column.mostly(
        lambda cell: cell.isdigit() and len(cell) == len(cells[0]) > 2
    )
    column.mark(
        EMPTY=not cells,
        GAPS=len(cells) < len(column.aligned),
        NUMBERS=is_numeric and not is_dated,
        DATES=is_dated,
        DIGITS=not is_dated and any(map(is_number, cells)),
        MONEY=not is_dated and any(map(is_money, cells)),
        FLAGS=codes and codes <= YES | NO,
        STATES=column.mostly(lambda cell: code_of(cell) in STATES),
        SIDES=codes & {*SIDES} and codes <= {*SIDES, *STATES},
        CODED=codes & stated_codes,
        SURVIVORS=any(STATES.get(code) == Event.RUNNING for code in codes),
        REPAIRS=codes & {"cm", "corrective", "breakdown"},
        OPENINGS=codes & vocabulary.OPENING - stated_codes,
        PLUS=is_numeric and any(cell.endswith("+") for cell in cells),
        STATUSES=column.mostly(progress.get) and {Progress.DONE, Progress.CANCELLED} & {*progress.values()},
        CANCELS=Progress.CANCELLED in progress.values(),
        # A filled cell says yes, as an X for a breakdown does, or a date of failure.
        MARKS=len(cells) < len(column.aligned) and (is_dated or codes == {"x"}) and column.yes is not None,
        FEW=3 * len(codes) <= len(cells),
        REPEATS=1 < len(codes) < len(cells),
        UNIQUE=len(codes) == len(column.aligned) > 2,
        TAGS=column.mostly(_TAG.fullmatch) or is_fleet,
        WORDS=column.mostly(lambda cell: re.fullmatch(r"\D{3,}", cell)),
        # Each name heads a block of rows, as in a pivot table.
        ONCE=2 * blocks > len(named),
        BLOCKS=blocks > 1,
    )


def _holds_day_numbers(column: Column, has_unit: bool) -> bool:
    """20210304, or a spreadsheet's 44259, count as dates only under a header that could be a date's."""
    cells, words = column.cells, column.words
    if "date" in words and "meter" not in words:
        return all(re.fullmatch(r"\d{8}|[2-7]\d{4}([.,]\d+)?", cell) for cell in cells[:3])
    if has_unit or not words & _OF_DATES or words & {"meter", "cost", "order", "id", "number", "age", "span"}:
        return False
    serials = ((_SERIAL_YEARS[0] <= column.values) & (column.values <= _SERIAL_YEARS[1])).sum()
    packed = sum(len(cell) == 8 and cell.isdigit() and date_readings(cell)[0] > 0 for cell in cells)
    return bool(max(serials, packed) >= 0.9 * len(cells))


def _mark_numbers(column: Column) -> None:
    known, first = column.values[~np.isnan(column.values)], column.cells[:_FIRST_ROWS]
    if not len(known):
        return
    is_whole, middle = bool((known % 1 == 0).all() and known.min() >= 0), np.sort(known)[(len(known) - 1) // 2]
    start = int(first[0]) if first[0] in ("0", "1") else 1
    in_turn = first == [str(start + number) for number in range(len(first))]
    low, high = next((_CALENDAR[word] for word in _CALENDAR if word in column.words), (1, 0))
    column.mark(
        WHOLE=is_whole,
        ZEROS=np.mean(known == 0) >= 0.5,
        LONG=middle > 200,  # too long for a job
        SPACED=spaces_part_numbers(column.cells),
        RISING=(np.diff(known) >= 0).all(),
        IN_TURN=in_turn and len(first) > 1,
        ROW_NUMBERS=in_turn and len(first) > 2,
        CALENDAR=is_whole and low <= known.min() <= known.max() <= high,
        # Most rows of a grouped table stand for a few parts, and some for many.
        COUNTS=is_whole
        and 1 <= known.min() <= 5
        and known.max() > 1
        and (np.mean(known == 1) > 0.7 or 4 * middle <= known.max()),
    )


def _mark_cost_shares(columns: list[Column]) -> None:
    """A whole job costs no less than any share of it."""
    costs = [each for each in columns if "cost" in each.signs and not each.signs & {"planned", "stop", "trait"}]
    shares = [each.values for each in costs if "share" in each.signs]
    for column in costs:
        column.mark(share="total" not in column.signs and any(np.mean(column.values < each) > 0.1 for each in shares))


def _mark_left_over(columns: list[Column]) -> None:
    """Each row's failures lessen the parts that are left."""
    failures = [each.values[1:] for each in columns if {"failure", "WHOLE"} <= each.signs and len(each.cells) > 2]
    for column in (each for each in columns if "WHOLE" in each.signs):
        column.mark(LEFT_OVER=any(each.any() and (each == -np.diff(column.values)).all() for each in failures))


def _mark_blanks(column: Column, time: Column) -> None:
    is_filled, is_open = np.array(column.aligned) != "", np.array(time.aligned) == ""
    beside, instead = (is_filled & ~is_open).sum(), (is_filled & is_open).sum()
    is_instead = 2 * instead > is_open.sum() and 10 * beside < instead
    column.mark(INSTEAD=is_instead and time.words & {"failure", "life", "remove", "end"})
    if "BLOCKS" in column.signs:
        # Where ages run on below each name, fewer blocks suffice to show that it heads them.
        steps = np.diff(time.values)[~is_filled[1:]]
        column.mark(ONCE=len(steps) > 2 and (steps > 0).all())


def mark_beside_ages(columns: list[Column], time: Column) -> None:
    """`time` holds the ages, or the dates on which lives end."""
    time.mark(AGES=True)
    for column in columns:
        _mark_blanks(column, time)
        both = ~np.isnan(column.values) & ~np.isnan(time.values) if "NUMBERS" in column.signs else np.False_
        if column is not time and both.any() and "FLAGS" not in column.signs and not column.copies(time):
            values, ages = column.values[both], time.values[both]
            shares = values[values * ages > 0] / ages[values * ages > 0]
            least = 0.05 if 0 in values and values.max() > 5 else 0.2
            is_below = (values >= 0).all() and (values <= ages).all() and len(shares)
            column.mark(BELOW=is_below, NEAR=is_below and np.median(shares) > least, ABOVE=(values >= ages).all())


def mark_beside_units(columns: list[Column], unit: Column | None, dates: list[Column]) -> None:
    for column in columns:
        column.mark(PER_UNIT=unit and column.follows(unit))
        if dates and "NUMBERS" in column.signs:
            units = Labels().encode(unit.aligned if unit else [""] * len(column.aligned))
            order = np.lexsort((dates[0].days, units))
            steps = np.diff(column.values[order])[np.diff(units[order]) == 0]
            column.mark(RUNS_ON=len(steps) > 1 and np.mean(steps >= 0) > 0.7)  # as a meter does
