"""From a file or the clipboard to a table."""

from dataclasses import replace
from pathlib import Path

from maintopt.errors import InputError
from maintopt.files.disk import read_bytes
from maintopt.files.importing.cells.delimited import decode, split_text
from maintopt.files.importing.cells.joining import stacked, state_of_sheet, with_whole_dates
from maintopt.files.importing.cells.table import Table
from maintopt.files.importing.cells.workbooks import NoSuchSheet, is_workbook, read_workbook
from maintopt.progress import UNWATCHED, Watch


def read_table(path: Path, sheet: str | None = None, encoding: str | None = None, watch: Watch = UNWATCHED) -> Table:
    """The content decides how a file is read, since exports often carry the wrong extension."""
    data = read_bytes(path)
    if is_workbook(data):
        return with_whole_dates(_read_sheets(data, path, sheet, watch))
    if sheet:
        raise InputError(f"'{path.name}' is a text file and has no sheet '{sheet}'. Leave out --sheet.")
    watch.check()
    text, notices = decode(data, encoding)
    del data
    return replace(table_from_text(text, watch), notices=notices)


def table_from_text(text: str, watch: Watch = UNWATCHED) -> Table:
    if text[:200].lstrip().lower().startswith(("<html", "<!doctype", "<?xml", "<table", "%pdf")):
        raise InputError(
            "This is a web page or document, not a table. Open it in a spreadsheet and save it as xlsx or CSV."
        )
    return with_whole_dates(split_text(text, watch))


def _read_sheets(data: bytes, path: Path, sheet: str | None, watch: Watch) -> Table:
    """ "Failures+Survivors" names two sheets, and is on offer wherever sheets are named for states."""
    try:
        table = read_workbook(data, path, sheet, watch)
    except NoSuchSheet:
        if not sheet or "+" not in sheet.strip("+"):
            raise
        table = stacked([read_workbook(data, path, name, watch) for name in sheet.strip("+").split("+")], watch)
    named = [name for name in table.sheets if state_of_sheet(name)]
    together = ["+".join(named)] if len({*map(state_of_sheet, named)}) > 1 else []
    return replace(table, sheets=tuple(dict.fromkeys([*table.sheets, *together, table.sheet])))
