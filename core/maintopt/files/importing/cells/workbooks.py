"""xlsx, xls and ods workbooks."""

import json
import re
import subprocess
import sys
import threading
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from io import BytesIO
from pathlib import Path
from subprocess import DEVNULL, PIPE
from typing import IO

from maintopt.errors import Cancelled, InputError
from maintopt.files.disk import check_size
from maintopt.files.importing.cells import workbook_process
from maintopt.files.importing.cells.table import EXACT, Table, check_extent, gather
from maintopt.notices import Notice
from maintopt.parallel.processes import end_process
from maintopt.progress import Watch

READER_FLAG = "--read-workbook"  # how a bundle, which has no Python to call, starts the reader
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


class NoSuchSheet(InputError):
    pass


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def read_workbook(data: bytes, path: Path, sheet: str | None, watch: Watch) -> Table:
    """With no sheet named, the first that holds numbers or dates."""
    try:
        if data.startswith(_ZIP):
            _check_unpacked(data, path)
        with _reader(data, sheet or "", watch) as lines:
            found = json.loads(lines.readline())
            if sheet and not found["sheet"]:
                raise NoSuchSheet(
                    f"'{path.name}' has no sheet '{sheet}'. Give --sheet one of: {', '.join(found['sheets'])}."
                )
            check_extent(found["height"], 1)
            table = replace(gather(_rows(lines), found["height"], watch), serial_shift=1462 * found["from_1904"])
        name = found["sheet"] or ""
        hidden = Notice("sheet_hidden", f"The sheet '{name}' is a hidden one.", "", "data")
        notices = (hidden,) if found["hidden"] else ()
        return replace(
            table, sheet=name, sheets=tuple(found["sheets"]), has_rivals=found["tables"] > 1, notices=notices
        )
    except (InputError, Cancelled):
        raise
    except Exception as error:  # an archive or a reader can fail in many ways, and the remedy is the same
        watch.check()
        raise InputError(
            f"'{path.name}' is damaged, protected by a password, or not a spreadsheet. "
            "Open it in a spreadsheet program and save it again as xlsx."
        ) from error


@contextmanager
def _reader(data: bytes, sheet: str, watch: Watch) -> Iterator[IO[bytes]]:
    command: list[str | Path] = [sys.executable, "-P", workbook_process.__file__]
    if getattr(sys, "frozen", False):
        command = [Path(sys.executable).with_stem("maintopt"), READER_FLAG]
    no_console = getattr(subprocess, "CREATE_NO_WINDOW", 0)
    with subprocess.Popen(
        [*command, sheet], stdin=PIPE, stdout=PIPE, stderr=DEVNULL, creationflags=no_console
    ) as process:
        assert process.stdin and process.stdout
        finished = threading.Event()

        def stop_if_cancelled() -> None:
            while not finished.wait(0.05) and not (watch.cancelled and watch.cancelled()):
                pass
            end_process(process, finished)

        watcher = threading.Thread(target=stop_if_cancelled)
        watcher.start()
        try:
            with process.stdin:
                process.stdin.write(data)
            yield process.stdout
        finally:
            finished.set()
            watcher.join()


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
                    try:
                        check_extent(int(corner[2]), _column_number(corner[1]))
                    except InputError:
                        check_extent(*_filled_extent(archive.read(member)))


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _filled_extent(sheet: bytes) -> tuple[int, int]:
    """The stated size also counts cells that are only coloured."""
    last_row, columns = b"0", {b"A"}
    for cell in re.finditer(rb'<c [^>]*?r="([A-Z]+)(\d+)"[^>/]*><(?!/)', sheet):
        last_row = cell[2]
        columns.add(cell[1])
    return int(last_row), max(map(_column_number, columns))


def _rows(lines: IO[bytes]) -> Iterator[list[str]]:
    """A reader that stops early leaves no closing null, and so raises an error here."""
    while (batch := json.loads(lines.readline())) is not None:
        for cells in batch:
            yield [cell if isinstance(cell, str) else _text(cell) for cell in cells]


def _text(cell: float | dict[str, float]) -> str:
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, int | float):
        return str(int(cell)) if cell % 1 == 0 else f"{EXACT}{cell!r}"
    return f"{EXACT}{cell['hours']!r} h"
