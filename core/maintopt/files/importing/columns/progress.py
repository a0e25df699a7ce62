"""Whether an order was carried out, and on which day."""

import numpy as np
from numpy.typing import NDArray

from maintopt.files.importing.cells.reading import MOST_CODES, Mask, Reading, listed
from maintopt.files.importing.cells.vocabulary import NO, YES, Progress, code_of, progress_of
from maintopt.numerics import Array, floats
from maintopt.units import counted

_STILL_OPEN = 60  # days for which an order with no finish date may yet be waiting


def cancelled(reading: Reading) -> Mask:
    def is_set(cell: str) -> bool:
        return code_of(cell) in {*YES, "x"} or progress_of(cell) == Progress.CANCELLED

    if "cancelled" not in reading.roles:
        return np.zeros(len(reading.rows), dtype=bool)
    return reading.each(reading.roles["cancelled"], is_set, bool)


def keep_done(reading: Reading, done: Mask) -> None:
    if done.all():
        return
    roles, rows = reading.roles, reading.rows[~done]
    message = f"Left out as cancelled or not yet done: {counted(len(rows), 'order')}, in {listed(rows, 'row')}."
    remedy = "If a status means that the work was done, say so (--done)." if "status" in roles else ""
    reading.note("orders_not_done", message, remedy)
    names = [reading.structure.name(roles[role]) for role in ("status", "cancelled") if role in roles]
    why = f"by {' or '.join(names)} they were not carried out" if names else ""
    reading.keep(done, why or f"{reading.structure.name(roles['date'])} is empty, as if they were not yet done")


def done_and_days(reading: Reading) -> tuple[Mask, Array, Mask]:
    """Also which orders take their day from another column, since their own is empty."""
    structure, size = reading.structure, len(reading.rows)
    progress = _progress(reading)
    if "date" not in reading.roles and "meter" in reading.roles:
        done = (progress <= Progress.DONE) & ~cancelled(reading)
        return _noted(reading, done), floats(np.full(size, np.nan)), np.zeros(size, dtype=bool)
    column = reading.column("date", "the orders' dates")
    days, lacking = reading.dates([column], structure.other_dates)[0], ~reading.has_date(column)
    latest, happened = np.fmax.reduce(days, initial=0), ~lacking
    for other in structure.other_dates if lacking.any() else ():
        found, signs = reading.more_dates(other), structure.signs[other]
        days = np.where(lacking & np.isnan(days), found, days)
        # A plan shows nothing. Other dates do, unless only the latest orders lack their own, as waiting ones would.
        if not signs & {"planned", "basic"} and ("failure" in signs or (found[lacking] < latest - _STILL_OPEN).any()):
            happened |= ~np.isnan(found)
    signs = structure.signs[column]
    is_finish = bool(signs & {"finish", "end", "closed"}) and not signs & {"planned", "basic", "failure"}
    done = (progress == Progress.DONE) | ((progress == Progress.UNKNOWN) & (happened | (not is_finish)))
    done = (done | ((progress == Progress.UNDER_WAY) & ~lacking & is_finish)) & ~cancelled(reading)
    reading.reject(np.isnan(days), column, "the date is missing.", "Enter it.")
    return _noted(reading, done), floats(np.floor(days)), done & lacking & ~np.isnan(days)


def _progress(reading: Reading) -> NDArray[np.int8]:
    if (column := reading.roles.get("status")) is None:
        return np.full(len(reading.rows), Progress.UNKNOWN, dtype=np.int8)
    stated = {code_of(cell): Progress.DONE if done else Progress.WAITING for cell, done in reading.mapping.done.items()}
    if "status" not in (signs := reading.structure.signs[column]) and "done" in signs:
        stated = dict.fromkeys({*YES, "x"}, Progress.DONE) | dict.fromkeys({*NO, ""}, Progress.WAITING) | stated
    codes, cells = reading.names(column)
    meanings = [stated.get(code_of(cell), progress_of(cell)) for cell in cells]
    if unknown := [f"'{cell}'" for cell, meaning in zip(cells, meanings, strict=True) if cell and not meaning]:
        message = f"In {reading.structure.name(column)}, {', '.join(unknown[:8])} is taken for work that was done."
        reading.note("status_assumed", message, "If it was not, say so (--not-done).")
    return np.array(meanings, dtype=np.int8)[codes]


def _noted(reading: Reading, done: Mask) -> Mask:
    if "status" in reading.roles:
        codes, cells = reading.names(reading.roles["status"])
        reading.statuses.update(zip(cells[:MOST_CODES], (np.bincount(codes, done) > 0).tolist(), strict=False))
    return done
