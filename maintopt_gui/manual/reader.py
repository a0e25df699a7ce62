"""One page of the manual, set for reading."""

from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QColor, QImage, QPainter, QResizeEvent, QTextBlock, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import QTextBrowser

from maintopt_gui.manual.search import anchor

_MARGIN = 24
_FRAME = QColor("gray")


class Reader(QTextBrowser):
    def __init__(self, folder: Path) -> None:
        super().__init__(openLinks=False)
        self.setAccessibleName("The manual's page")
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)  # so that pictures keep their width
        self._folder = folder.resolve()
        self._pictures: dict[str, QImage] = {}
        self.anchorClicked.connect(self._follow)
        self.sourceChanged.connect(self._set_out)

    @property
    def page(self) -> str:
        return self._path.relative_to(self._folder).as_posix()

    @property
    def _path(self) -> Path:
        return Path(self.source().toLocalFile())

    def show_page(self, link: str) -> None:
        """`link` starts at the manual's folder, and may name a heading after "#"."""
        page, _, heading = link.partition("#")
        self._open(self._folder / page, heading)

    def _follow(self, link: QUrl) -> None:
        if link.isRelative():
            self._open(self._path.parent / (link.path() or self._path.name), link.fragment())

    def _open(self, path: Path, heading: str) -> None:
        """Only the manual's own pages: the application never goes online."""
        path = path.resolve()
        if path.is_relative_to(self._folder) and path.suffix == ".md" and path.is_file():
            self.setSource(QUrl.fromLocalFile(str(path)))
            self.verticalScrollBar().setValue(0)
            for block in self._blocks():
                if heading and block.blockFormat().headingLevel() and anchor(block.text()) == heading:
                    self.document().size()  # lays out the whole page, so that it can scroll that far
                    top = self.document().documentLayout().blockBoundingRect(block).top()
                    self.verticalScrollBar().setValue(round(top) - _MARGIN // 2)
                    break

    def _blocks(self) -> Iterator[QTextBlock]:
        block = self.document().begin()
        while block.isValid():
            yield block
            block = block.next()

    def _set_out(self, page: QUrl) -> None:
        """Qt sets Markdown too tightly to read. At this point `source()` is still the page before."""
        self.document().setDocumentMargin(_MARGIN)
        for block in self._blocks():
            if (style := block.blockFormat()).headingLevel():
                style.setTopMargin(16)
                style.setBottomMargin(6)
                QTextCursor(block).setBlockFormat(style)
        for frame in self.document().rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                table = frame.format()
                table.setCellPadding(5)
                frame.setFormat(table)
        self._pictures = dict(self._found_pictures(page))
        self._fit_pictures()

    def _found_pictures(self, page: QUrl) -> Iterator[tuple[str, QImage]]:
        """Each is renamed by its whole address, the only name under which Qt takes a replacement."""
        for block in self._blocks():
            for run in block.textFormats():
                if run.format.isImageFormat():
                    style, cursor = run.format.toImageFormat(), QTextCursor(block)
                    address = page.resolved(QUrl(style.name()))
                    style.setName(address.toString())
                    cursor.setPosition(block.position() + run.start)
                    cursor.setPosition(cursor.position() + run.length, QTextCursor.MoveMode.KeepAnchor)
                    cursor.setCharFormat(style)
                    yield style.name(), QImage(address.toLocalFile()).convertToFormat(QImage.Format.Format_RGB32)

    def _fit_pictures(self) -> None:
        """Qt would show them at full size, or shrink them too coarsely to read."""
        document, ratio = self.document(), self.devicePixelRatioF()
        room = max(self.viewport().width() - 2 * _MARGIN, 1)
        for name, picture in self._pictures.items():
            width = round(min(room, picture.width()) * ratio)
            fitted = picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
            with QPainter(fitted) as painter:  # a frame, so that nobody takes a picture for the window itself
                painter.setPen(_FRAME)
                painter.drawRect(fitted.rect().adjusted(0, 0, -1, -1))
            fitted.setDevicePixelRatio(ratio)
            document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), fitted)
        document.markContentsDirty(0, document.characterCount())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit_pictures()
