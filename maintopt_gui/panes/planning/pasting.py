"""Pasting from a spreadsheet into the plan's grid."""

from collections.abc import Callable
from itertools import takewhile

from PySide6.QtCore import QLocale
from PySide6.QtGui import QGuiApplication

from maintopt.errors import InputError
from maintopt.files.part_inputs import INPUTS
from maintopt.files.part_lists import Pasted, block_of, pasted_cells, pasted_parts, starts_with_names
from maintopt.progress import Watch
from maintopt.study import Study
from maintopt.units import counted
from maintopt_gui.state.document import FIRST_PART
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.tables.grid import Grid
from maintopt_gui.widgets.messages import NoticeBar


def paste(workspace: Workspace, grid: Grid, notices: NoticeBar) -> None:
    """Rows with names go to those parts. Other cells go in at the cursor, and a single one fills the selection."""
    study, text, model, at = (
        workspace.document.study,
        QGuiApplication.clipboard().text(),
        grid.plan,
        grid.currentIndex(),
    )
    decimal, key = QLocale().decimalPoint(), model.keys[at.column()] if at.isValid() else "name"
    if key not in INPUTS or (starts_with_names(text, study) and (key != "group" or "\t" in text)):
        is_untouched = study.components == (FIRST_PART,) and not study.interviews and not study.plan.packages
        start = study.but(components=()) if is_untouched else study
        _apply(workspace, notices, start, lambda watch: pasted_parts(start, text, decimal, watch))
    elif [len(row) for row in block_of(text)] == [1]:
        model.fill(grid.column_cells(), text)
    else:
        try:
            model.require_current()
        except InputError as error:
            notices.show_error(str(error))
            return
        top, left = min(grid.cells(), default=(at.row(), at.column()))
        shown = [each for place, each in enumerate(model.keys) if place >= left and not grid.isColumnHidden(place)]
        keys, positions = list(takewhile(INPUTS.__contains__, shown)), model.positions[top:]
        _apply(workspace, notices, study, lambda _: pasted_cells(study, text, positions, keys, decimal))


def _apply(workspace: Workspace, notices: NoticeBar, start: Study, work: Callable[[Watch], Pasted]) -> None:
    document = workspace.document
    study = document.study

    def done(pasted: Pasted) -> None:
        if document.study is not study:
            notices.show_error("The study was edited meanwhile, so nothing was pasted. Paste again.")
            return
        document.edit("Paste", pasted.study)
        parts = pasted.study.components
        added = len(parts) - len(start.components)
        updated = sum(old != new for old, new in zip(start.components, parts, strict=False))
        said = (
            f"Added {counted(added, 'part')}, and updated {updated:,}."
            if added
            else f"Updated {counted(updated, 'part')}."
        )
        passed = f" Left out {counted(pasted.passed_over, 'cell')}, for parts that have no such input."
        notices.show_remark(said + passed * bool(pasted.passed_over))

    workspace.jobs.submit(notices, work, done, failed=notices.show_error, label="Pasting")
