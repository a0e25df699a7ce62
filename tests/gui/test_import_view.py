from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from maintopt import PowerLaw, Records, Study
from maintopt_gui.importer.dialog import ImportDialog
from studies import part

ORDERS = """Date,Asset,Text,Type,Cost
01/01/2020,A,Hose burst,PM01,100
01/03/2020,A,Hose leak,PM01,300
01/04/2020,A,Lamp,PM01,5
01/05/2020,A,Hose change,PM02,30
"""


def drop(user, path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    details = Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    for event in (QDragEnterEvent(QPointF(9, 9), *details), QDropEvent(QPointF(9, 9), *details)):
        QApplication.sendEvent(user.window, event)
    return user.dialog(ImportDialog)


def test_dropped_work_orders_are_questioned_imported_and_remembered(user, tmp_path):
    (tmp_path / "orders.csv").write_text(ORDERS)
    dialog = drop(user, tmp_path / "orders.csv")
    assert not dialog.accept_button.isEnabled() and "PM01" in dialog.question.text()
    settings = dialog.settings
    user.choose(settings.codes["PM01"], "Failed")
    user.choose(settings.codes["PM02"], "Removed")
    assert "more than one date" in dialog.question.text()
    user.choose(settings.options["date_order"], "the day")
    user.type(settings.options["match"], "hose")
    user.type(settings.options["until"], "2020-05-11")
    assert dialog.tally.text() == "4 rows read: 0 merged, 1 filtered out, 0 skipped. 3 records."
    user.click(dialog.accept_button)
    assert user.part.records.values("time") == [60, 61, 10] and user.document.study.time_unit == "day"
    assert (user.part.policy.cost.preventive, user.part.policy.cost.failure) == (30, 200)
    assert user.document.undo_stack.count() == 1

    user.load(Study((part(),)))
    dialog = drop(user, tmp_path / "orders.csv")
    assert dialog.mapping.codes == {"PM01": "failure", "PM02": "preventive"} and dialog.mapping.match == ""


def test_a_bad_pasted_cell_is_marked_and_can_be_skipped(user):
    user.load(Study((part(records=Records([1], ["failure"])),)))
    user.tab("Data")
    user.copy("age\tstate\n5\tfailure\n<i>x\tfailure\n")
    user.press("Paste")
    dialog = user.dialog(ImportDialog)
    bad = dialog.reading.cells.index(2, 0)
    assert bad.data(Qt.ItemDataRole.BackgroundRole) and "&lt;i&gt;x&#x27; is not a number" in bad.data(
        Qt.ItemDataRole.ToolTipRole
    )
    user.press("Leave such rows out", dialog)
    user.press("Replace them", dialog)
    user.click(dialog.accept_button)
    assert user.part.records.values("time") == [5]


def test_columns_are_chosen_and_gaps_become_a_fleet(user, choose_file, tmp_path):
    choose_file(tmp_path / "gaps.txt").write_text("A;3;10\nA;3;5\nB;1;8\n")
    user.keys("Ctrl+I")
    dialog = user.dialog(ImportDialog)
    for role, column in (("time", "C"), ("unit", "A"), ("event", "none")):
        user.choose(dialog.settings.roles[role], column)
    user.press("Add up each unit's gaps", dialog)
    user.choose(dialog.settings.options["source_unit"], "km")
    user.click(dialog.accept_button)
    assert user.part.records.values("time") == [10, 15, 8] and user.part.model == PowerLaw()
    assert user.document.study.time_unit == "km"


def test_an_unreadable_file_says_why(user, tmp_path):
    (tmp_path / "page.xls").write_text("<html><table></table></html>")
    assert "web page" in drop(user, tmp_path / "page.xls").messages.text()
