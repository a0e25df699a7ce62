"""From the start page to an adopted plan of 20 parts, its task list and its report, with every click counted."""

import datetime
import random

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QApplication

from maintopt.files.importing import read_table
from maintopt_gui.frame.files.report_dialog import ReportDialog
from maintopt_gui.importer.dialog import ImportDialog
from maintopt_gui.panes.planning.adopt import AdoptDialog
from maintopt_gui.panes.planning.adopt_several import AdoptSeveralDialog
from maintopt_gui.panes.planning.task_list import TaskListDialog
from user import Key

PARTS = (
    *("engine", "final drive", "boom cylinder", "main pump", "slew motor", "radiator", "alternator", "turbocharger"),
    *("starter motor", "compressor", "gearbox", "idler", "sprocket", "fan motor", "water pump", "oil cooler"),
    *("battery", "bucket", "winch", "conveyor belt"),
)


class Clicks(QObject):
    """Counts presses of a mouse button anywhere, once each, however far an event is passed up."""

    def __init__(self):
        super().__init__()
        self.count, self._is_down = 0, False
        QApplication.instance().installEventFilter(self)

    def eventFilter(self, watched, event):
        if event.type() in (QEvent.Type.MouseButtonPress, QEvent.Type.MouseButtonRelease):
            is_down = event.type() == QEvent.Type.MouseButtonPress
            self.count += is_down and not self._is_down
            self._is_down = is_down
        return False

    def stop(self):
        QApplication.instance().removeEventFilter(self)
        return self.count


def made_up_export(path):
    chance, lines, start = random.Random(0), [], datetime.date(2015, 1, 1)
    for place, name in enumerate(PARTS):
        for machine in "ABC":
            day = 0
            while (day := day + round(chance.weibullvariate(500 + 20 * place, 3.5))) < 3600:
                date = start + datetime.timedelta(day)
                lines.append(f"{date},{machine},PM01,Replace {name},{4000 + 100 * place}")
    path.write_text("\n".join(["Date,Asset,Type,Text,Cost", *sorted(lines)]), encoding="utf-8")
    return path


def walk(user, choose_file, export, folder, answer=lambda question: question.buttons[0]):
    """Gives the clicks, with two for each of the system's file dialogs, which a test cannot reach."""
    clicks = Clicks()
    choose_file(export)
    user.press("Start from your export…")
    dialog = user.dialog(ImportDialog)
    while not dialog.accept_button.isEnabled():
        user.click(answer(dialog.question))
    user.press("Create 20 parts", dialog)
    user.activate()
    page = user.pane.page

    def fill(key, text):
        user.click_cell(page.table, 0, page.model.keys.index(key))
        if menu := QApplication.activePopupWidget():
            menu.close()
            user.activate()
        user.keys("Ctrl+Shift+Down", text, Key.Key_Return)

    user.click(page.steps.buttons[0])
    user.keys("2000", Key.Key_Return, Key.Key_Escape)
    fill("down_failure", "24")
    fill("down_preventive", "4")
    fill("wears", "y")
    user.press("Adopt all…")
    adopting = user.dialog(AdoptSeveralDialog)
    if adopting.despite.isVisible():
        user.click(adopting.despite)
    user.click(adopting.confirm)
    user.activate()
    for position in [at for at, part in enumerate(user.document.study.components) if not part.adopted]:
        user.click_cell(page.table, page.model.positions.index(position), 0)
        user.press("Adopt an interval…")
        deciding = user.dialog(AdoptDialog)
        user.click(deciding.choices["none"])
        user.click(deciding.confirm)
        user.activate()
    choose_file(folder / "tasks.csv")
    user.press("Task list…")
    user.click(user.dialog(TaskListDialog).save)
    user.activate()
    choose_file(folder / "report.pdf")
    user.press("Write a report…")
    user.click(user.dialog(ReportDialog).write)
    return clicks.stop() + 3 * 2


def test_an_export_becomes_a_signed_off_plan_in_under_60_clicks(open_window, choose_file, tmp_path):
    user = open_window()
    clicks = walk(user, choose_file, made_up_export(tmp_path / "orders.csv"), tmp_path)
    parts, tasks = user.document.study.components, read_table(tmp_path / "tasks.csv")
    assert 15 < clicks < 60 and len(parts) == 20
    assert all(part.adopted.interval and part.model.wears for part in parts)
    assert {tasks.cell(row, 0) for row in range(1, tasks.height)} >= {part.name for part in parts}
    assert (tmp_path / "report.pdf").read_bytes().startswith(b"%PDF")
