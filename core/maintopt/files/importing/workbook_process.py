"""Reads one workbook from standard input, in a process of its own, and writes its cells as lines of JSON.

The reader is native code: a damaged file can make it abort, and a large one would hold up the window.
This file is run by its path and imports nothing of MaintOpt, so that it starts quickly.
"""

import datetime
import json
import sys
from collections.abc import Sequence
from contextlib import suppress
from io import BytesIO
from itertools import islice

_MOST_MEMORY = 6_000_000_000
_ROWS_A_LINE = 1000


def _plain(cell: object) -> object:
    return {"hours": cell.total_seconds() / 3600} if isinstance(cell, datetime.timedelta) else str(cell)


def _send(message: object) -> None:
    print(json.dumps(message, default=_plain), flush=True)


def _holds_values(rows: Sequence[Sequence[object]]) -> bool:
    """As opposed to a sheet of notes."""
    return any(not isinstance(cell, str) or cell.strip()[:1].isdigit() for row in rows for cell in row)


def main(wanted: str) -> int:
    """First a description, then rows, then null. With no sheet wanted, the first that holds values is read."""
    import python_calamine as calamine

    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    book = calamine.CalamineWorkbook.from_filelike(BytesIO(sys.stdin.buffer.read()))
    names = [each.name for each in book.sheets_metadata if each.typ == calamine.SheetTypeEnum.WorkSheet]
    # A named sheet needs no look at the others, which may be large.
    looked_at = [name for name in names if not wanted or name.strip().casefold() == wanted.strip().casefold()]
    sheets = [sheet for sheet in map(book.get_sheet_by_name, looked_at) if sheet.height or wanted]
    tables = [sheet for sheet in sheets if sheet.height and _holds_values(sheet.to_python(nrows=_ROWS_A_LINE))]
    chosen = next(iter(tables or sheets), None)
    _send(
        {
            "sheets": names if wanted else [sheet.name for sheet in sheets],
            "tables": len(tables),
            "sheet": chosen and chosen.name,
            "height": chosen.height if chosen else 0,
        }
    )
    if chosen and chosen.start:
        margin, rows = [""] * chosen.start[1], chosen.iter_rows()
        while batch := list(islice(rows, _ROWS_A_LINE)):
            _send([[*margin, *cells[-chosen.width :]] for cells in batch])
    _send(None)
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
