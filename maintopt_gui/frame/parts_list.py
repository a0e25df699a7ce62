"""The parts under their groups, each with its status mark and its failure modes."""

from typing import Any, NamedTuple

from PySide6.QtCore import QPoint, QRect, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPen
from PySide6.QtWidgets import QAbstractItemView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from maintopt.study import Component
from maintopt.study.edits import with_component, with_component_name, with_group
from maintopt.study.modes import Place, part_at, with_mode_name
from maintopt.views.plant.plan_words import STATUS_NAMES
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.tables.model import LEFT, RIGHT, Index, TableModel
from maintopt_gui.tables.view import TableView
from maintopt_gui.widgets import theme
from maintopt_gui.widgets.layout import scaled_font
from maintopt_gui.widgets.marks import MARK_SIZE, paint_mark

_FOLDS = {Qt.Key.Key_Left: True, Qt.Key.Key_Right: False}


class Heading(NamedTuple):
    group: str
    parts: tuple[int, ...]


class PartsModel(TableModel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._document, self._listing = workspace.document, workspace.listing
        self.lines: list[Heading | Place] = []
        self.folded: set[str] = set()
        self._parts: tuple[Component, ...] = ()

    @property
    def places(self) -> list[Place]:
        return [line for line in self.lines if isinstance(line, Place)]

    def refresh(self) -> None:
        self._parts, listing = self._document.study.components, self._listing
        groups: dict[str, list[int]] = {"": []}
        for position, part in enumerate(self._parts):
            if listing.shows(position):
                groups.setdefault(part.group, []).append(position)
        lines: list[Heading | Place] = []
        for group, members in groups.items():
            lines += [Heading(group, tuple(members))] if group else []
            if not self.is_folded(group):
                lines += [Place(at, mode) for at in members for mode in (None, *range(len(self._parts[at].modes)))]
        self.lines = lines
        self.reshape(("Part",), len(lines))

    def is_folded(self, group: str) -> bool:
        return group in self.folded and not self._listing.wanted

    def text(self, row: int, column: int) -> str:
        line = self.lines[row]
        if isinstance(line, Heading):
            return line.group
        part = self._parts[line.part]
        return part.name if line.mode is None else part.modes[line.mode].name

    def mark(self, row: int, column: int) -> str | None:
        """A folded group shows the most pressing of its parts' marks."""
        line = self.lines[row]
        if isinstance(line, Place):
            return self._listing.status_of(line.part) if line.mode is None else None
        found = set(map(self._listing.status_of, line.parts)) if self.is_folded(line.group) else ()
        return next((each for each in STATUS_NAMES if each in found), None)

    def tip(self, row: int, column: int) -> str:
        line = self.lines[row]
        if isinstance(line, Heading):
            return line.group
        part, state = part_at(self._document.study, line), self._listing.status_of(line.part)
        return "\n".join(filter(None, [part.name, part.description[:300], state and STATUS_NAMES[state]]))

    def is_editable(self, row: int, column: int) -> bool:
        return True

    def change(self, row: int, column: int, value: Any) -> None:
        study, line, name = self._document.study, self.lines[row], value.strip()
        if isinstance(line, Heading):
            members = [at for at, part in enumerate(study.components) if part.group == line.group]
            self._document.edit("Rename a group", with_group(study, members, name))
        elif line.mode is None:
            self._document.edit("Rename a part", with_component_name(study, line.part, name))
        else:
            renamed = with_mode_name(study.components[line.part], line.mode, name)
            self._document.edit("Rename a failure mode", with_component(study, line.part, renamed))


class _Lines(QStyledItemDelegate):
    def __init__(self, view: "PartsList") -> None:
        super().__init__(view)
        self._view = view

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        view, colours, row = self._view, theme.current(), index.row()
        model, box = view.parts, option.rect.adjusted(0, 1, -1, -1)
        line, is_selected = model.lines[row], QStyle.StateFlag.State_Selected in option.state
        is_open = is_selected and view.is_leading and isinstance(line, Place)
        has_focus = QStyle.StateFlag.State_HasFocus in option.state
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if is_open or has_focus or QStyle.StateFlag.State_MouseOver in option.state:
            painter.setPen(QColor(colours.side_muted) if has_focus else Qt.PenStyle.NoPen)
            painter.setBrush(QColor(colours.side_open if is_open else colours.side_field))
            painter.drawRoundedRect(box.toRectF().adjusted(0.5, 0.5, -0.5, -0.5), 5, 5)
        box.adjust(7, 0, -5, 0)
        is_part, mark, middle = isinstance(line, Place) and line.mode is None, model.mark(row, 0), box.center().y() + 1
        painter.setPen(QColor(colours.side_ink if is_part or is_open else colours.side_muted))
        if isinstance(line, Heading):
            self._paint_heading(painter, box, line, mark)
        elif mark:
            paint_mark(painter, box.left(), middle, mark, theme.DARK)
        box.setLeft(box.left() + MARK_SIZE + (18 if isinstance(line, Place) and not is_part else 7))
        text = painter.fontMetrics().elidedText(model.text(row, 0), Qt.TextElideMode.ElideRight, box.width())
        painter.drawText(box, LEFT, text)
        painter.restore()

    def _paint_heading(self, painter: QPainter, box: QRect, heading: Heading, mark: str | None) -> None:
        """All but its name, for which it leaves `box`."""
        ink = painter.pen().color()
        if heading is not self._view.parts.lines[0]:
            painter.fillRect(box.left(), box.top() - 1, box.width(), 1, QColor(theme.current().side_field))
        painter.setPen(QPen(ink, 1.5))
        painter.setFont(scaled_font(0.9, bold=True))
        is_folded, centre = self._view.parts.is_folded(heading.group), QPoint(box.left() + 7, box.center().y() + 1)
        arrow = ((-2, -4), (2, 0), (-2, 4)) if is_folded else ((-4, -2), (0, 2), (4, -2))
        painter.drawPolyline([centre + QPoint(*corner) for corner in arrow])
        count = str(len(heading.parts))
        painter.drawText(box, RIGHT, count)
        box.setRight(box.right() - painter.fontMetrics().horizontalAdvance(count) - 6)
        if mark:
            box.setRight(box.right() - MARK_SIZE)
            paint_mark(painter, box.right(), centre.y(), mark, theme.DARK)


class PartsList(TableView):
    opened = Signal()  # the user chose a part

    def __init__(self, workspace: Workspace) -> None:
        self.parts = PartsModel(workspace)
        super().__init__(self.parts, "Parts")
        self._document, self._listing = workspace.document, workspace.listing
        self.is_leading = True  # the selected part is in view, and not the plant
        self._is_refreshing = False
        self._followed: object = None
        self.setItemDelegate(_Lines(self))
        self.horizontalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        self.setAlternatingRowColors(False)
        self.setMouseTracking(True)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setEditTriggers(QAbstractItemView.EditTrigger.DoubleClicked | QAbstractItemView.EditTrigger.EditKeyPressed)
        self.selectionModel().currentRowChanged.connect(self._select)
        self.clicked.connect(self._choose)
        self._document.changed.connect(self.refresh)
        self._document.replaced.connect(self._unfold_all)
        self._listing.filtered.connect(self.refresh)
        workspace.planner.changed.connect(self._show_marks)
        self.refresh()

    @property
    def heading(self) -> Heading | None:
        """If the cursor is on one."""
        line = self.parts.lines[row] if 0 <= (row := self.currentIndex().row()) < len(self.parts.lines) else None
        return line if isinstance(line, Heading) else None

    def refresh(self) -> None:
        document, model = self._document, self.parts
        has_moved, self._followed = self._followed != document.selection, document.selection
        if has_moved:
            model.folded.discard(document.part.group)
        self._is_refreshing, was_on_a_heading = True, self.heading is not None
        model.refresh()
        if has_moved or not (was_on_a_heading and self.heading):
            row = model.lines.index(document.place) if document.place in model.lines else -1
            if row != self.currentIndex().row() or not self.selectionModel().hasSelection():
                self.setCurrentIndex(model.index(row, 0))
        self._is_refreshing = False

    def _show_marks(self) -> None:
        self.refresh() if self._listing.wanted else self.viewport().update()

    def _unfold_all(self) -> None:
        self.parts.folded.clear()
        self.refresh()

    def _select(self, current: Index) -> None:
        if current.isValid() and not self._is_refreshing and isinstance(line := self.parts.lines[current.row()], Place):
            self._document.select(*line)
            self.opened.emit()

    def _choose(self, index: Index) -> None:
        self._fold(not self.parts.is_folded(self.heading.group)) if self.heading else self._select(index)

    def _fold(self, folds: bool) -> None:
        if heading := self.heading:
            (self.parts.folded.add if folds else self.parts.folded.discard)(heading.group)
            self.refresh()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in _FOLDS:
            self._fold(_FOLDS[key])
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space) and self.state() == self.State.NoState:
            self._choose(self.currentIndex())
        else:
            super().keyPressEvent(event)
