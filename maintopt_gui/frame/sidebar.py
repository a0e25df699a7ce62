"""The way to the plant and to each part, with the filter and the study's units."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QInputDialog, QLineEdit, QMenu, QPushButton, QWidget

from maintopt.errors import InputError
from maintopt.study import Component, new_part
from maintopt.study.edits import replaced, unused_name, with_group
from maintopt.views.plant.plan_words import STATUS_NAMES
from maintopt_gui.frame.parts_list import PartsList
from maintopt_gui.frame.study_units import StudyUnits
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets import theme
from maintopt_gui.widgets.layout import column, commit_typing, letters_wide, row, scaled_font, tool
from maintopt_gui.widgets.marks import mark_icon
from maintopt_gui.widgets.progress import JobProgress


class Sidebar(QWidget):
    details_requested = Signal()

    def __init__(self, workspace: Workspace, say: Callable[[str], None]) -> None:
        super().__init__()
        self.setObjectName("sidebar")  # for the style sheet
        document = self._document = workspace.document
        self._say, self._listing = say, workspace.listing
        self.plant = QPushButton(theme.icon("plant_light"), " Whole plant", autoDefault=False)
        self.plant.setObjectName("plant")
        self.plant.setCheckable(True)
        self.plant.setIconSize(QSize(18, 18))
        self.plant.setFont(scaled_font(1.05, bold=True))
        self.filter = QLineEdit(placeholderText="Filter", clearButtonEnabled=True)
        self.filter.setAccessibleName("Filter the parts")
        self.filter.setToolTip("By name, group, status or what to do")
        self.filter.textChanged.connect(workspace.listing.set_filter)
        workspace.listing.filtered.connect(
            lambda: None if workspace.listing.wanted or self.filter.hasFocus() else self.filter.clear()
        )
        self.statuses = tool("Status", "filter", "Show only the parts with one mark", self._offer_statuses)
        self.parts = PartsList(workspace)
        self.model = self.parts.parts
        self.model.refused.connect(self._refused)
        self.parts.delete_requested.connect(self._remove_unless_a_group)
        self.parts.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.parts.customContextMenuRequested.connect(self._offer_commands)
        self.add = tool("Add", "add", "Add a part", self.add_part)
        self.add.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.remove = tool("Remove", "remove", "Remove the part", self.remove_part)
        tools = row(
            self.add,
            None,
            tool("Describe…", "describe", "Describe the part and the study", self.details_requested.emit),
            tool("Duplicate", "duplicate", "Duplicate the part", self.duplicate_part),
            self.remove,
            spacing=2,
        )
        self.units, self.progress = StudyUnits(document, say), JobProgress(workspace.jobs)
        finding = row((self.filter, 1), self.statuses, spacing=2)
        self.setLayout(column(self.plant, finding, (self.parts, 1), self.progress, tools, self.units, margin=8))
        self.fit(0)
        for signal in (document.changed, workspace.listing.filtered):
            signal.connect(self._guard_removal)
        document.replaced.connect(self.filter.clear)
        document.mode_added.connect(self._start_naming)

    def _guard_removal(self) -> None:
        """A part that the filter hides is not removed unseen."""
        self.remove.setEnabled(bool(self._document.study.components) and self._listing.shows(self._document.index))

    def fit(self, window_width: int) -> None:
        self.setFixedWidth(min(max(letters_wide(self, 22), 176, window_width // 6), letters_wide(self, 34)))

    def show_side(self, is_plant: bool) -> None:
        self.plant.setChecked(is_plant)
        self.parts.is_leading = not is_plant
        self.parts.viewport().update()

    def find_part(self) -> None:
        self.filter.setFocus()
        self.filter.selectAll()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), QColor(theme.current().side))

    def _menu(self) -> QMenu:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        return menu

    def _offer_statuses(self) -> None:
        """It is also the key to the marks."""
        menu = self._menu()
        menu.addAction("All parts", self.filter.clear)
        for state, words in STATUS_NAMES.items():
            menu.addAction(mark_icon(state, theme.current()), words, partial(self.filter.setText, words))
        menu.popup(self.statuses.mapToGlobal(self.statuses.rect().bottomLeft()))

    def _offer_commands(self, point: QPoint) -> None:
        if not self.parts.currentIndex().isValid():
            return
        menu = self._menu()
        menu.addAction("Rename", self._start_naming)
        if not self.parts.heading:
            menu.addAction("Move to a group…", self.choose_group)
            menu.addAction("Describe…", self.details_requested.emit)
            menu.addAction("Duplicate", self.duplicate_part)
            menu.addAction("Remove", self.remove_part)
        menu.popup(self.parts.viewport().mapToGlobal(point))

    def choose_group(self) -> None:
        document = self._document
        dialog = QInputDialog(self.window())
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setWindowTitle("Move to a group")
        dialog.setLabelText("Choose a group, or type a new one. Leave it empty for none.")
        dialog.setComboBoxEditable(True)
        dialog.setComboBoxItems(sorted({"", *(part.group for part in document.study.components)}))
        dialog.setTextValue(document.part.group)
        dialog.textValueSelected.connect(
            lambda group: document.edit("Move to a group", with_group(document.study, [document.index], group.strip()))
        )
        dialog.open()

    def _refused(self, message: str) -> None:
        if message:
            self._say(message)

    def _remove_unless_a_group(self) -> None:
        if self.parts.currentIndex().isValid() and not self.parts.heading:
            self.remove_part()

    def _insert(self, label: str, part: Component, place: int) -> None:
        study = self._document.study
        named = part.but(name=unused_name(part.name, {each.name for each in study.components}))
        try:
            self._document.edit(
                label,
                study.but(components=(*study.components[:place], named, *study.components[place:])),
                select=place,
            )
        except InputError as error:
            self._say(str(error))
        else:
            self._start_naming()

    def _start_naming(self) -> None:
        if not self.parts.currentIndex().isValid():
            self.filter.clear()
        self.parts.setFocus()
        self.parts.edit(self.parts.currentIndex())

    def add_part(self) -> None:
        commit_typing()
        count = len(self._document.study.components)
        self._insert("Add a part", new_part(f"Part {count + 1}", group=self._document.part.group), count)

    def duplicate_part(self) -> None:
        commit_typing()
        if self._document.study.components:
            self._insert("Duplicate a part", self._document.part, self._document.index + 1)

    def remove_part(self) -> None:
        commit_typing()
        study, name = self._document.study, self._document.component.name
        if (mode := self._document.mode) is not None:
            part = self._document.part
            self._document.edit_part("Remove a failure mode", part.but(modes=replaced(part.modes, mode)))
            self._say(f"Removed '{name}'. Edit > Undo brings it back.")
        elif study.components:
            others, plan = replaced(study.components, self._document.index), study.plan.with_part_names({name: None})
            self._document.edit("Remove a part", study.but(components=others, plan=plan))
            self._say(f"Removed '{name}'. Edit > Undo brings it back.")
