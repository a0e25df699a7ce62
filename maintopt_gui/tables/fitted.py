"""A table that fits its width: what matters least is hidden first, and only names are ever shortened."""

from collections.abc import Sequence

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QAbstractItemView

from maintopt_gui.tables.model import TableModel
from maintopt_gui.tables.view import TableView
from maintopt_gui.widgets.layout import letters_wide

_LONGEST, _SHORTEST = 60, 7  # in letters, of a column that may be shortened


class FittedTable(TableView):
    def __init__(self, model: TableModel, name: str) -> None:
        super().__init__(model, name)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.horizontalHeader().setStretchLastSection(False)
        self._wanted: list[int] = []
        self._names: Sequence[int] = ()
        self._spare: Sequence[int] = ()
        self._hidden: Sequence[int] = ()

    def fit(self, names: Sequence[int], spare: Sequence[int] = (), hidden: Sequence[int] = ()) -> None:
        """`names` are the columns that may be shortened, and `spare` those that may go, the first first."""
        self._wanted, self._names, self._spare = self.wanted_widths(), names, spare
        self._hidden = hidden
        self._share_out()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_out()

    def _share_out(self) -> None:
        room, widths = (
            self.viewport().width(),
            {at: width for at, width in enumerate(self._wanted) if at not in self._hidden},
        )

        def shortened(letters: int) -> dict[int, int]:
            most = letters_wide(self, letters)
            return {at: min(width, most) if at in self._names else width for at, width in widths.items()}

        for column in self._spare:
            if sum(shortened(_LONGEST).values()) > room:
                widths.pop(column, None)
        fitting = (shortened(letters) for letters in range(_LONGEST, _SHORTEST, -1))
        widths = next((each for each in fitting if sum(each.values()) <= room), shortened(_SHORTEST))
        extra = max(room - sum(widths.values()), 0) // max(len(widths), 1)
        for column in range(len(self._wanted)):
            self.setColumnHidden(column, column not in widths)
            if column in widths:
                self.setColumnWidth(column, widths[column] + extra)
