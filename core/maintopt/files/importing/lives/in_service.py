"""Which survivors still run. A suspended part was unfailed when last seen, which may have been long ago."""

import numpy as np

from maintopt.files.importing.cells.reading import RUNNING, Reading
from maintopt.files.importing.cells.table import Rows
from maintopt.files.importing.cells.vocabulary import IN_SERVICE, code_of, words_of
from maintopt.files.importing.lives.draft import Draft


def rows_in_service(reading: Reading) -> Rows:
    """By the file's own words, by a missing removal, or because the user says so."""
    roles, mapping, structure = reading.roles, reading.mapping, reading.structure
    words = IN_SERVICE | {code_of(code) for code, meaning in mapping.codes.items() if meaning == "running"}
    headers = [words_of(structure.headers[column]) for role, column in roles.items() if role.startswith("running")]
    is_fleet = structure.layout in ("units", "rows") or (structure.layout == "ages" and "end_time" in roles)
    if mapping.still_running or is_fleet or any(word in header for header in headers for word in IN_SERVICE):
        return reading.rows
    serving = np.zeros(len(reading.rows), dtype=bool)
    if "event" in roles:
        serving = reading.each(roles["event"], lambda cell: code_of(cell) in words, bool)
    if "end" in roles:
        is_open = ~reading.has_date(roles["end"])
        if "end_time" in roles:
            is_open &= ~reading.has_date(roles["end_time"])
        # A part that was removed after the records' end was in service until then.
        serving |= is_open | (reading.more_dates(roles["end"]) > reading.until())
    return np.asarray(reading.rows[serving])


def out_of_service(draft: Draft, serving: Rows) -> tuple[str, ...]:
    """The units that have survivors, but none in service. The rows with no name count as one."""
    running = draft.event == RUNNING
    gone = np.setdiff1d(draft.units[running], draft.units[running & np.isin(draft.rows, serving)])
    return tuple((draft.unit_names or ("",))[code] for code in gone.tolist())
