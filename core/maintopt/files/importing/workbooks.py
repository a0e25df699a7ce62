"""xlsx, xls and ods workbooks."""

import datetime as dt
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import replace
from io import BytesIO
from pathlib import Path
from typing import Any

from maintopt.errors import Cancelled, InputError
from maintopt.files.disk import check_size
from maintopt.files.importing.table import EXACT, Table, check_extent, gather
from maintopt.progress import Watch

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def read_workbook(data: bytes, path: Path, sheet: str | None, watch: Watch) -> Table:
    """With no sheet named, the first that holds cells."""
    import python_calamine as calamine  # loaded on first use, to keep start-up short

    try:
        if data.startswith(_ZIP):
            _check_unpacked(data, path)
        book = calamine.CalamineWorkbook.from_filelike(BytesIO(data))
        names = [each.name for each in book.sheets_metadata if each.typ == calamine.SheetTypeEnum.WorkSheet]
        wanted = [name for name in names if name.strip().casefold() == (sheet or "").strip().casefold()]
        if sheet and not wanted:
            raise InputError(f"'{path.name}' has no sheet '{sheet}'. Give --sheet one of: {', '.join(names)}.")
        chosen, filled = None, []
        for name in names:
            watch.check()
            # A named sheet needs no look at the others, which may be large.
            cells = book.get_sheet_by_name(name) if not sheet or name == wanted[0] else None
            if cells is None or cells.height:
                filled.append(name)
                chosen = chosen or cells
        if chosen is None:
            return Table([], 0, 0, sheet=sheet or "", sheets=tuple(filled))
        table = gather(_rows(chosen), chosen.height, watch)
        return replace(table, sheet=chosen.name, sheets=tuple(filled))
    except (InputError, Cancelled, KeyboardInterrupt):
        raise
    except BaseException as error:  # the reader's panics on damaged files are not Exceptions
        raise InputError(
            f"'{path.name}' is damaged, protected by a password, or not a spreadsheet. "
            "Open it in a spreadsheet program and save it again as xlsx."
        ) from error


def _check_unpacked(data: bytes, path: Path) -> None:
    with zipfile.ZipFile(BytesIO(data)) as archive:
        check_size(sum(member.file_size for member in archive.infolist()), path, " unpacked")
        for member in archive.infolist():
            if member.filename.startswith("xl/worksheets/sheet"):
                try:
                    with archive.open(member) as file:
                        head = file.read(2000)
                except zlib.error:
                    continue
                # The reader fills the whole rectangle, so one stray cell far away could exhaust the memory.
                if corner := re.search(rb'<dimension ref="[A-Z]+\d+:([A-Z]+)(\d+)"', head):
                    columns = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(corner[1])))
                    check_extent(int(corner[2]), columns)


def _rows(sheet: Any) -> Iterator[list[str]]:
    margin = [""] * sheet.start[1]
    for cells in sheet.iter_rows():
        yield [*margin, *map(_text, cells[-sheet.width :])]


def _text(cell: object) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, int | float):
        return str(int(cell)) if cell % 1 == 0 else f"{EXACT}{cell!r}"
    if isinstance(cell, dt.timedelta):
        return f"{EXACT}{cell.total_seconds() / 3600!r} h"
    return str(cell)
