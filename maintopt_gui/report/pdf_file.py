"""An A4 PDF to paint on, at 96 pixels to the inch."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF
from PySide6.QtGui import QPageSize, QPainter, QPdfWriter

from maintopt.files.disk import replacing
from maintopt.version import __version__


@contextmanager
def pdf_file(path: Path, title: str) -> Iterator[tuple[QPdfWriter, QPainter]]:
    # Written to memory first, since Qt does not report a full disk.
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF())
    writer.setResolution(96)
    writer.setTitle(title)
    writer.setCreator(f"MaintOpt {__version__}")
    with QPainter(writer) as painter:
        yield writer, painter
    with replacing(path) as temporary:
        temporary.write_bytes(buffer.data().data())
