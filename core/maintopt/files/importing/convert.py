"""From a table and a mapping to records, with an account of every row."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from maintopt.errors import InputError
from maintopt.files.importing.cells.header import find_header
from maintopt.files.importing.cells.reading import FAILURE, Reading, some
from maintopt.files.importing.cells.table import Rows, Table
from maintopt.files.importing.cells.vocabulary import TIME_UNITS
from maintopt.files.importing.columns import progress
from maintopt.files.importing.columns.in_words import read_back
from maintopt.files.importing.columns.roles import Roles
from maintopt.files.importing.lives import layouts
from maintopt.files.importing.lives.ages import read_ages
from maintopt.files.importing.lives.draft import Draft, accumulated, found_since, with_ends
from maintopt.files.importing.lives.in_service import out_of_service, rows_in_service
from maintopt.files.importing.lives.stray_rows import check_for_shifted_cells, drop_totals_and_headers
from maintopt.files.importing.mapping import Answer, Layout, Mapping, Problem, Unsettled
from maintopt.files.importing.orders.part_orders import PartOrders
from maintopt.files.importing.orders.splitting import Split, split_rows
from maintopt.files.importing.orders.work_orders import Earlier, OrderReader
from maintopt.files.importing.results import Imported, ImportedPart
from maintopt.numerics import Array
from maintopt.progress import UNWATCHED, Watch
from maintopt.study.recorded.record_kinds import as_histories
from maintopt.units import DAYS_IN, Units, counted

_READERS: dict[Layout, Callable[[Reading], Draft]] = {
    "ages": read_ages,
    "columns": layouts.read_columns,
    "dates": layouts.read_dates,
    "units": layouts.read_histories,
    "rows": layouts.read_histories,
}
_CONVERTIBLE = (DAYS_IN | {"minute": 1 / 1440}, {"km": 1.0, "mile": 1.609344})


def convert(table: Table, mapping: Mapping, watch: Watch = UNWATCHED, earlier: Earlier | None = None) -> Imported:
    """Bad input comes back as problems, so that a preview can show it."""
    structure = find_header(table, mapping)
    reading = Reading(table, structure, mapping, watch)
    result = Imported(structure, problems=reading.problems, notices=reading.notices)
    result.codes, result.statuses = reading.codes, reading.statuses
    reading.notices.extend(table.notices)
    if len(table.sheets) > 1:
        reading.note("sheet_chosen", f"This is the sheet '{table.sheet}', one of {len(table.sheets)}.")
    filled = table.rows_from()
    titles = filled[filled < (structure.first_row if structure.header_row is None else structure.header_row)]
    result.read = len(reading.rows) + len(titles)
    reading.skip(titles, "above the table")
    try:
        _read(reading, result, earlier or Earlier())
    except Unsettled as unsettled:
        result.problems.append(unsettled.problem)
    except InputError as error:
        result.problems.append(Problem(str(error), "", setting="columns"))
    result.mapping, result.filtered, result.used_rows = reading.mapping, reading.filtered, reading.rows
    if reading.filtered:
        reading.note("rows_filtered", f"Filtered out: {counted(reading.filtered, 'row')}.")
    result.blocking = [problem for problem in result.problems if problem.setting or not mapping.skip_bad]
    # Questions about the whole file first, then cells in file order.
    result.blocking.sort(
        key=lambda each: np.inf if each.setting == "until" else -1 if each.rows is None else each.rows[0]
    )
    if mapping.skip_bad and not result.blocking:
        reading.skip(reading.rows[reading.bad], "with a bad cell")
    if not result.blocking and all(part.is_empty for part in result.parts):
        result.blocking.append(_nothing_left(result))
    if not result.blocking:
        result.notices[:0] = read_back(reading, result)
    result.skipped = reading.skipped
    return result


def _nothing_left(result: Imported) -> Problem:
    if result.statuses and not any(result.statuses.values()):
        cause = "By their status, none of the orders was carried out."
        return Problem(cause, "Say which statuses mean that.", "Name those that were with --done.", "codes")
    if result.mapping.splits:
        return Problem(
            "No part gets a record.", "Check the parts' words.", "Check --part, --group and the codes.", "parts"
        )
    return Problem(
        "No records are left.", "Check the text filter and the codes.", "Check --match and the codes.", "codes"
    )


def _read(reading: Reading, result: Imported, earlier: Earlier) -> None:
    structure, mapping = reading.structure, reading.mapping
    if not len(reading.rows):
        raise Unsettled("The table holds no records.", "Choose another file or sheet.")
    Roles(reading).assign()
    reading.watch(0.1)
    drop_totals_and_headers(reading)
    reading.watch(0.3)
    result.split = split = _split(reading)
    check_for_shifted_cells(reading)
    if structure.layout == "orders":
        _add_orders(reading, result, OrderReader(reading, result, earlier).read(split))
    else:
        _add_lives(reading, result, split)
    if reading.mapping.splits and (empty := [f"'{part.name}'" for part in result.parts if part.is_empty]):
        reading.note("part_empty", f"No records for {some(empty)}.")
    if structure.layout != "units":
        reading.note_unused(*structure.texts if mapping.rules or mapping.renewals else ())


def _split(reading: Reading) -> Split:
    rows = reading.rows
    if wanted := reading.mapping.match.strip().casefold():
        found = np.zeros(len(rows), dtype=bool)
        for column in range(reading.table.width):
            found |= reading.each(column, lambda cell: wanted in cell.casefold(), bool)
        rows = rows[found]
    if not reading.mapping.splits:
        return Split({"": rows}, rows, reading.table.height)
    split = split_rows(reading, rows)
    if (shared := len(split.shared)) and not reading.mapping.renewals:
        message = (
            f"Taken by several parts: {counted(shared, 'row')}. Each counts for all its parts, which share its cost."
        )
        reading.note("rows_shared", message)
    return split


def _add_orders(reading: Reading, result: Imported, parts: list[PartOrders]) -> None:
    factor = _unit_factor(reading, result, parts[0].fleet.time_unit if parts else None)
    for each in parts:
        reading.watch(0.9)
        part = ImportedPart.of_orders(each, factor)
        if reading.mapping.histories:
            part = replace(part, records=as_histories(part.records), kind="histories", counts=())
        result.parts.append(part)


def _add_lives(reading: Reading, result: Imported, split: Split) -> None:
    mapping, layout = reading.mapping, reading.structure.layout
    reading.keep(split.takers[reading.rows] > 0)
    progress.keep_done(reading, ~progress.cancelled(reading))
    whole = _READERS[layout](reading)
    has_gaps = mapping.gaps and layout in ("ages", "units", "rows")
    if has_gaps and reading.bad.any() and mapping.skip_bad:
        cause = "Skipping a gap would shift every later age of its unit."
        raise Unsettled(cause, "Correct the bad cells.", setting="gaps")
    if layout in ("columns", "rows"):
        reading.skip(np.setdiff1d(reading.rows[~reading.bad], whole.rows), "with no parts")
    if whole.count is not None:
        reading.skip(whole.rows[whole.count == 0], "with a count of 0")
    factor, serving = _unit_factor(reading, result, whole.time_unit), rows_in_service(reading)
    for name, rows in split.members.items():
        reading.watch.check()
        draft = whole.take(np.isin(whole.rows, rows, kind="table")) if mapping.splits else whole
        draft = accumulated(draft) if has_gaps else draft
        if mapping.found in ("previous", "new") and draft.last_good is None:
            draft = found_since(draft, draft.event == FAILURE, mapping.found == "previous", _ages_listed(reading, rows))
        draft = with_ends(draft if draft.count is None else draft.take(draft.count > 0))
        gone = out_of_service(draft, serving)
        result.parts.append(ImportedPart(name, draft.records(factor), draft.kind, {}, None, None, gone))
    if any(part.gone for part in result.parts):
        message = "The file does not say that its unfailed parts are still in service, so no job falls due for them."
        reading.note("not_in_service", message, "If they still run, say so (--still-running).")


def _ages_listed(reading: Reading, rows: Rows) -> Array:
    """With those of the inspections that found nothing, and so made no record."""
    if reading.structure.layout != "columns" or "time" not in reading.roles:
        return np.empty(0)
    ages = reading.numbers([reading.roles["time"]])[0].values
    return ages[np.isin(reading.rows, rows) & ~np.isnan(ages)]


def unit_factor(source: str, target: str) -> float | None:
    """None if the one cannot be converted to the other."""
    source, target = (TIME_UNITS.get(unit.casefold(), unit) for unit in (source, target))
    sizes = next((sizes for sizes in _CONVERTIBLE if source in sizes and target in sizes), None)
    return 1.0 if source == target else sizes[source] / sizes[target] if sizes else None


def _unit_factor(reading: Reading, result: Imported, found: str | None) -> float:
    """For the times, which the file gives in `found`. Notes the unit that they then have."""
    mapping, layout = reading.mapping, reading.structure.layout
    from_dates = found == "day" and layout in ("dates", "orders") and "meter" not in reading.roles
    source, target = (
        unit and TIME_UNITS.get(unit.casefold(), unit)
        for unit in (found if from_dates else mapping.source_unit or found, mapping.time_unit)
    )
    result.source_unit, result.time_unit = found, mapping.time_unit or source
    if source and not target:
        reading.note("time_unit", f"The times are in {Units(source).times}.")
    if not source or not target or source == target:
        return 1.0
    names = f"{Units(source).times} to {Units(target).times}"
    if factor := unit_factor(source, target):
        by_clock = "hour" in (source, target)
        reading.note("unit_converted", f"Converted from {names}{', at 24 hours a day' if by_clock else ''}.")
        return factor
    remedy = "Change the time unit, or say what the file's times are in."
    flag = "Change --time-unit, or give --source-unit."
    own = Answer(f"Give the part {Units(source).times} as its own unit", mapping.but(time_unit=source))
    raise Unsettled(f"The times cannot be converted from {names}.", remedy, flag, own, setting="source_unit")
