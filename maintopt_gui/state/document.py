"""The open study and its undo stack. Every edit makes a new study, and passes through here."""

from collections.abc import Hashable

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from maintopt.study import Component, Study, new_part
from maintopt.study.edits import with_component
from maintopt.study.modes import Place, part_at, with_new_mode, with_part_at
from maintopt.units import Units

FIRST_PART = new_part("Part 1")
EMPTY_STUDY = Study((FIRST_PART,))
State = tuple[Study, int, int | None]


class _Edit(QUndoCommand):
    def __init__(self, document: "Document", label: str, before: State, after: State, gesture: Hashable) -> None:
        super().__init__(label)
        self._document, self._before, self._after, self._gesture = document, before, after, gesture

    def redo(self) -> None:
        self._document.show(*self._after)

    def undo(self) -> None:
        self._document.show(*self._before)

    def id(self) -> int:
        return -1 if self._gesture is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or (other._gesture, other._after[1:]) != (self._gesture, self._after[1:]):
            return False
        self._after = other._after
        return True


class Document(QObject):
    changed = Signal()  # the study, or the selected part or mode
    replaced = Signal()  # by another study
    mode_added = Signal()  # and selected, so that it can be named

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.study, self.index = EMPTY_STUDY, 0
        self.mode: int | None = None  # of the selected part
        self._component = FIRST_PART
        self.loads = 0  # counts the studies that were opened
        self._is_showing = False

    @property
    def selection(self) -> tuple[int, Place]:
        """Differs for each part and mode of each study that is opened."""
        return self.loads, self.place

    @property
    def place(self) -> Place:
        return Place(self.index, self.mode)

    @property
    def component(self) -> Component:
        """The selected part, or the selected mode seen as a part."""
        return self._component

    @property
    def units(self) -> Units:
        return self.study.units_of(self.part)

    @property
    def part(self) -> Component:
        """The whole selected part. In a study with none, it is the one that the first edit will add."""
        return self.study.components[self.index] if self.study.components else FIRST_PART

    @property
    def is_modified(self) -> bool:
        return not self.undo_stack.isClean()

    def load(self, study: Study, unsaved: bool = False) -> None:
        self.undo_stack.clear()
        if unsaved:
            self.undo_stack.resetClean()
        self.loads += 1
        self.show(study, 0)
        self.replaced.emit()

    def show(self, study: Study, index: int, mode: int | None = None) -> None:
        shown = self.part, self.mode
        self.study, self.index = study, max(min(index, len(study.components) - 1), 0)
        self.mode = mode if mode is not None and mode < len(self.part.modes) else None
        if self.part is not shown[0] or self.mode != shown[1]:
            self._component = self.part if self.mode is None else part_at(study, self.place)
        was_showing, self._is_showing = self._is_showing, True
        try:
            self.changed.emit()
        finally:
            self._is_showing = was_showing

    def select(self, index: int, mode: int | None = None) -> None:
        if (index, mode) != self.place:
            self.show(self.study, index, mode)

    def edit(self, label: str, study: Study, gesture: Hashable = None, select: int | Place | None = None) -> None:
        """Consecutive edits with the same `gesture` are one undo step."""
        # A field that closes because the study changed under it must not edit in the middle of that change.
        if not self._is_showing and study != self.study:
            place = self.place if select is None else select if isinstance(select, Place) else Place(select)
            self.undo_stack.push(_Edit(self, label, (self.study, *self.place), (study, *place), gesture))

    def edit_component(self, label: str, component: Component, gesture: Hashable = None) -> None:
        if component != self.component:
            self.edit(label, with_part_at(self.study, self.place, component), gesture)

    def edit_part(self, label: str, part: Component, gesture: Hashable = None) -> None:
        if part != self.part:
            self.edit(label, with_component(self.study, self.index, part), gesture)

    def add_mode(self) -> None:
        """Raises `InputError` if the part cannot have one more."""
        study = with_component(self.study, self.index, with_new_mode(self.part))
        self.edit("Add a failure mode", study, select=Place(self.index, len(self.part.modes)))
        self.mode_added.emit()
