"""Tables written as CSV or xlsx. Users' text never becomes a formula."""

import csv
import datetime
import math
import sys
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import TextIO

from maintopt.errors import InputError
from maintopt.files.disk import replacing
from maintopt.progress import UNWATCHED, Watch
from maintopt.study import Records
from maintopt.units import number

Cell = str | float | datetime.date | None
_EXCEL_ROWS = 1_048_576
_PIECE = 5000


@dataclass(frozen=True)
class Sheet:
    name: str
    headers: Sequence[str]
    rows: Iterable[Sequence[Cell]]


def _for_csv(cell: Cell, decimal: str) -> str:
    if isinstance(cell, str):
        return f"'{cell}" if cell.lstrip("' ").startswith(("=", "+", "-", "@", "\t", "\r")) else cell
    if isinstance(cell, datetime.date):
        return cell.isoformat()
    if cell is None or not math.isfinite(cell):
        return ""
    text = repr(float(cell)).removesuffix(".0")
    # A fourth decimal keeps 1.125 from being taken for a thousand and more.
    padding = "0" if text[-4:-3] == "." and "e" not in text and 1 <= cell < 1000 else ""
    return text.replace(".", decimal) + padding


def write_csv(sheet: Sheet, file: TextIO, separator: str = ",", decimal: str = ".") -> None:
    writer = csv.writer(file, delimiter=separator, lineterminator="\n")
    writer.writerows([_for_csv(cell, decimal) for cell in row] for row in chain([sheet.headers], sheet.rows))


def write_xlsx(sheets: Sequence[Sheet], path: Path) -> None:
    import xlsxwriter  # loaded on first use, to keep start-up short

    with replacing(path) as temporary, tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        book = xlsxwriter.Workbook(temporary, {"constant_memory": True, "tmpdir": scratch})
        heading = book.add_format({"bold": True, "bottom": 1, "text_wrap": True, "valign": "top"})
        day = book.add_format({"num_format": 14})  # Excel's short date, in the reader's own way
        try:
            for sheet in sheets:
                page = book.add_worksheet(sheet.name)
                page.freeze_panes(1, 0)
                page.set_column(0, len(sheet.headers) - 1, 20)
                for column, header in enumerate(sheet.headers):
                    page.write_string(0, column, header, heading)
                for row, cells in enumerate(sheet.rows, 1):
                    if row >= _EXCEL_ROWS:
                        raise InputError(f"A sheet holds at most {_EXCEL_ROWS:,} rows. Save as CSV instead.")
                    for column, cell in enumerate(cells):
                        if isinstance(cell, str):
                            # XlsxWriter takes a text wrapped in <r> as ready-made markup.
                            page.write_string(row, column, f" {cell}" if cell.startswith("<r>") else cell)
                        elif isinstance(cell, datetime.date):
                            page.write_datetime(row, column, cell, day)
                        elif cell is not None and math.isfinite(cell):
                            page.write_number(row, column, cell)
        finally:
            try:
                book.close()
            except xlsxwriter.exceptions.FileCreateError as error:
                raise error.args[0] from error


def excel_marks() -> tuple[str, str]:
    """The separator and the decimal mark that the user's Excel expects in a CSV file."""
    decimal = number(0.5)[1]
    if sys.platform == "win32":
        import winreg

        with suppress(OSError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, r"Control Panel\International") as key:
            separator, own = (str(winreg.QueryValueEx(key, name)[0]) for name in ("sList", "sDecimal"))
            if own == decimal and len(separator) == 1 and separator != decimal:
                return separator, decimal
    return (";", ",") if decimal == "," else (",", ".")


def save_sheet(sheet: Sheet, path: Path, marks: tuple[str, str] | None = None) -> None:
    """As xlsx if the name says so, and otherwise as CSV, by default with the user's own marks."""
    if path.suffix.lower() == ".xlsx":
        write_xlsx([sheet], path)
        return
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8-sig", newline="") as file:
        write_csv(sheet, file, *marks or excel_marks())


def records_sheet(records: Records, watch: Watch = UNWATCHED) -> Sheet:
    columns = records.used_columns()

    def rows() -> Iterator[Sequence[Cell]]:
        for start in range(0, len(records), _PIECE):
            watch(start / len(records))
            yield from zip(*(records.values(column, slice(start, start + _PIECE)) for column in columns), strict=True)

    return Sheet("Records", columns, rows())
