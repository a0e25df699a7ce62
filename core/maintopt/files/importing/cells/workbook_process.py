"""Reads one workbook from standard input, in a process of its own, and writes its cells as lines of JSON.

The reader is native code: a damaged file can make it abort, and a large one would hold up the window.
This file is run by its path and imports nothing of MaintOpt, so that it starts quickly.
"""

import datetime
import json
import re
import struct
import sys
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import suppress
from io import BytesIO
from itertools import chain, islice
from xml.etree import ElementTree

_MOST_MEMORY = 6_000_000_000
_ROWS_A_LINE = 1000
_OLD_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_UNCALCULATED = re.compile(rb'(<c r="\w+")([^>]*)>(<f[ >][^<]*(?:</f>)?)(?:<v ?/>|<v></v>)?</c>')
Cell = tuple[int, int]
Merge = tuple[Cell, Cell]


def _plain(cell: object) -> object:
    return {"hours": cell.total_seconds() / 3600} if isinstance(cell, datetime.timedelta) else str(cell)


def _send(message: object) -> None:
    print(json.dumps(message, default=_plain), flush=True)


def _holds_values(rows: Sequence[Sequence[object]]) -> bool:
    """As opposed to a sheet of notes."""
    return any(not isinstance(cell, str) or cell.strip()[:1].isdigit() for row in rows for cell in row)


def _with_errors_as_text(data: bytes) -> bytes:
    """The reader gives an error cell, or a formula that was never calculated, as an empty one."""

    def marked(cell: re.Match[bytes]) -> bytes:
        return cell[0] if b't="str"' in cell[2] else cell[1] + b' t="str"><v>#NO VALUE</v></c>'

    with zipfile.ZipFile(BytesIO(data)) as archive:
        changed = {}
        for name in archive.namelist():
            if name.startswith("xl/worksheets/") and name.endswith(".xml"):
                sheet = archive.read(name)
                mended = re.sub(rb""" t=["']e["'](?=[^<>]*>)""", b' t="str"', sheet)
                mended = _UNCALCULATED.sub(marked, mended) if b"<f" in mended else mended
                changed.update({name: mended} if mended != sheet else {})
        if not changed:
            return data
        with zipfile.ZipFile(copy := BytesIO(), "w") as target:
            for name in archive.namelist():
                target.writestr(name, changed.get(name) or archive.read(name))
    return copy.getvalue()


def _open_document_extras(data: bytes, name: str) -> tuple[dict[Cell, str], list[Merge]]:
    """The error cells and the merged ones of an ods sheet, neither of which the reader reports."""
    errors, merges, row, inside = dict[Cell, str](), list[Merge](), 0, False
    with zipfile.ZipFile(BytesIO(data)) as archive:
        content = archive.read("content.xml") if "content.xml" in archive.namelist() else b""
    if not re.search(rb'rows-spanned|"error"|>#|>Err:', content):
        return errors, merges
    for event, element in ElementTree.iterparse(BytesIO(content), ("start", "end")):
        tag = element.tag.rpartition("}")[2]
        if (event, tag) == ("start", "table"):
            inside = _attributes(element).get("name") == name
        elif (event, tag) == ("end", "table-row"):
            column = 0
            for cell in element if inside else ():
                keys, text = _attributes(cell), "".join(cell.itertext()).strip()
                if keys.get("value-type") == "error" or ("formula" in keys and text.startswith(("#", "Err:"))):
                    errors[row, column] = text if text.startswith("#") else "#VALUE!"
                if height := int(keys.get("number-rows-spanned", 0)):
                    merges.append(((row, column), (row + height - 1, column)))
                column += int(keys.get("number-columns-repeated", 1))
            row += inside * int(_attributes(element).get("number-rows-repeated", 1))
            element.clear()
    return errors, merges


def _attributes(element: ElementTree.Element) -> dict[str, str]:
    return {key.rpartition("}")[2]: value for key, value in element.attrib.items()}


def _workbook_stream(data: bytes) -> bytes:
    """Out of the compound file that holds an xls workbook."""
    from olefile import OleFileIO

    with OleFileIO(BytesIO(data)) as file:
        return bytes(file.openstream("Workbook" if file.exists("Workbook") else "Book").read())


def _old_excel_errors(data: bytes, sheet: int) -> dict[Cell, str]:
    stream, errors, starts, at = _workbook_stream(data), dict[Cell, str](), list[int](), 0
    in_sheet = False
    while at + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, at)
        body, at = stream[at + 4 : at + 4 + length], at + 4 + length
        if kind == 0x85:  # where a sheet starts
            starts.append(struct.unpack_from("<I", body)[0])
        elif kind == 0x0A:  # the end of the general part, or of the sheet
            if in_sheet:
                break
            at, in_sheet = starts[sheet], True
        elif kind == 0x205 and body[7]:  # an error
            errors[struct.unpack_from("<HH", body)] = _OLD_ERRORS.get(body[6], "#N/A")
        elif kind == 0x06 and body[6] == 2 and body[12:14] == b"\xff\xff":  # a formula that gives one
            errors[struct.unpack_from("<HH", body)] = _OLD_ERRORS.get(body[8], "#N/A")
    return errors


def _counts_from_1904(data: bytes) -> bool:
    if not data.startswith(b"PK"):
        return b"\x22\x00\x02\x00\x01\x00" in _workbook_stream(data)[:4000]
    with zipfile.ZipFile(BytesIO(data)) as archive:
        heads = (
            archive.open(name).read(200_000) for name in {"xl/workbook.xml", "content.xml"} & {*archive.namelist()}
        )
        return any(re.search(rb'date1904=.(1|true)|null-date[^>]*"1904', head) for head in heads)


def _mended(rows: Iterator[list[object]], errors: dict[Cell, str], merges: list[Merge]) -> Iterator[list[object]]:
    """With the errors written in, and a merged cell repeated for each of its rows."""
    faults, tops, held = dict[int, dict[int, str]](), dict[int, list[Cell]](), dict[int, tuple[int, object]]()
    for (row, column), text in errors.items():
        faults.setdefault(row, {})[column] = text
    for (top, column), (bottom, _) in merges:
        tops.setdefault(top, []).append((bottom, column))
    for row, cells in enumerate(rows):
        held = {column: each for column, each in held.items() if each[0] >= row}
        # Below a merged title there is nothing to repeat it for.
        repeated = {column: value for column, (_, value) in held.items()} if any(cell != "" for cell in cells) else {}
        for column, value in (repeated | faults.get(row, {})).items():
            cells += [""] * (column + 1 - len(cells))
            cells[column] = value
        held |= {column: (bottom, cells[column]) for bottom, column in tops.get(row, ()) if column < len(cells)}
        yield cells


def main(wanted: str) -> int:
    """First a description, then rows, then null. With no sheet wanted, the first visible one with values is read."""
    import python_calamine as calamine

    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    data = sys.stdin.buffer.read()
    is_zip = data.startswith(b"PK")
    book = calamine.CalamineWorkbook.from_filelike(BytesIO(_with_errors_as_text(data) if is_zip else data))
    names = [each.name for each in book.sheets_metadata if each.typ == calamine.SheetTypeEnum.WorkSheet]
    shown = {each.name for each in book.sheets_metadata if each.visible == calamine.SheetVisibleEnum.Visible}
    # A named sheet needs no look at the others, which may be large.
    looked_at = [name for name in names if not wanted or name.strip().casefold() == wanted.strip().casefold()]
    sheets = [sheet for sheet in map(book.get_sheet_by_name, looked_at) if sheet.height or wanted]
    tables = [sheet for sheet in sheets if sheet.height and _holds_values(sheet.to_python(nrows=_ROWS_A_LINE))]
    tables = [sheet for sheet in tables if sheet.name in shown] or tables
    chosen = next(iter(tables or sheets), None)
    _send(
        {
            "sheets": names if wanted else [sheet.name for sheet in sheets],
            "tables": len(tables),
            "sheet": chosen and chosen.name,
            "hidden": bool(chosen and chosen.name not in shown),
            "from_1904": _counts_from_1904(data),
            "height": chosen.height if chosen else 0,
        }
    )
    if chosen and chosen.start:
        if is_zip:
            errors, merges = _open_document_extras(data, chosen.name)
        else:
            errors, merges = _old_excel_errors(data, book.sheet_names.index(chosen.name)), []
        margin = [""] * chosen.start[1]
        rows: Iterator[list[object]] = ([*margin, *cells[-chosen.width :]] for cells in chosen.iter_rows())
        if (merges := merges or chosen.merged_cell_ranges or []) or errors:
            beyond = max((row for row, _ in errors), default=0) - (chosen.end or (0, 0))[0]
            rows = _mended(chain(rows, (list[object]() for _ in range(beyond))), errors, merges)
        while batch := list(islice(rows, _ROWS_A_LINE)):
            _send(batch)
    _send(None)
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
