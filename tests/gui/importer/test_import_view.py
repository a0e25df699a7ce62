from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from maintopt import PowerLaw, Records, Study
from maintopt_gui import app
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


def test_a_table_named_at_the_start_is_imported(user, tmp_path, monkeypatch):
    (tmp_path / "orders.CSV").write_text(ORDERS)
    monkeypatch.setattr(app, "MainWindow", lambda: user.window)
    app.open_window(tmp_path / "orders.CSV")
    assert "PM01" in user.dialog(ImportDialog).question.text()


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


def plant(path, last_year):
    """Made-up orders, one a month. Machine A is gone after 2016."""
    jobs = (
        "Hose burst,Z1,900,Burst",
        "Hose clamp,Z1,30,Loose",
        "Replace seal,Z1,2000,Leak",
        "New hoses and seal,Z2,200,",
    )
    rows = [
        f"{year}-{month:02}-{1 + (month * year) % 27:02},{asset},{jobs[(month + year * len(asset)) % 4]}"
        for year in range(2015, last_year + 1)
        for month in range(1, 13)
        for asset in ("A", "BB")
        if asset != "A" or year < 2017
    ]
    path.write_text("\n".join(["Date,Asset,Text,Type,Cost,Problem code", *rows]))
    return path


def split_plant(user, path):
    dialog = drop(user, plant(path, 2020))
    for answer in ("A failure", "Planned work", "Up to 2020-12-22"):
        user.press(answer, dialog)
    assert "'A' has had no order" in dialog.question.text() and not dialog.accept_button.isEnabled()
    user.press("Retired", dialog)
    assert dialog.split.value() and dialog.parts.parts.names == ("Seal", "Hose")
    assert [rule.name for rule in dialog.mapping.rules] == ["Seal", "Hose"]
    return dialog


def test_an_export_becomes_a_plan_and_the_next_one_updates_it(user, tmp_path):
    dialog = split_plant(user, tmp_path / "2020.csv")
    assert dialog.parts.parts.text(1, 3) == "?"
    user.type_cell(dialog.parts.part_table, 1, 3, 1)
    user.click(dialog.accept_button)
    study = user.document.study
    assert [(each.name, each.units) for each in study.components] == [("Seal", 1), ("Hose", 1)]
    assert user.pane is user.tab("Plan") and study.components[0].policy.cost.failure == 2000
    assert study.components[1].records.time.max() < 200 and user.document.undo_stack.count() == 1

    dialog = drop(user, tmp_path / "2020.csv")
    user.press("Update 2 parts", dialog)
    assert "already" in dialog.outcome.headline.text() and user.document.study is study
    user.press("Close", dialog)

    dialog = drop(user, plant(tmp_path / "2021.csv", 2021))
    user.click(dialog.question.buttons[0])
    user.press("Update 2 parts", dialog)
    assert "Brought 2 parts up to date" in dialog.outcome.headline.text()
    assert all(change.records[0] < change.records[1] for change in dialog.outcome.model.found)
    user.press("Open the plan", dialog)
    user.activate()
    user.keys("Ctrl+Z")
    assert user.document.study is study


def test_rules_are_edited_and_rows_moved_by_hand(user, tmp_path):
    dialog = split_plant(user, tmp_path / "orders.csv")
    page = dialog.parts
    user.click_cell(page.part_table, 1, 1)
    user.type(page.words, "hose, hoses, -clamp")
    user.press("Move rows", dialog)
    rows = page.rows
    user.choose(rows.showing, "Taken by several parts: 24 rows")
    assert rows.model.text(0, 1) == "Seal, Hose"
    user.choose(rows.showing, "Taken by no part: 24 rows")
    user.click_cell(rows.table, 0, 2)
    user.choose(rows.move_to, "to Seal")
    assert rows.showing.currentText() == "Taken by no part: 23 rows" and rows.showing.itemText(0) == "Seal: 49 rows"
    user.type(page.name, "Seal")
    assert "twice" in dialog.messages.text()
    user.type_cell(page.part_table, 2, 0, "clamp")
    user.click_cell(page.part_table, page.parts.names.index("Seal"), 0, tick=True)
    assert [rule.name for rule in dialog.mapping.rules] == ["Hose", "Clamp"] and not dialog.mapping.moves
    user.choose(page.by, "Problem code")
    user.click_cell(page.part_table, page.parts.names.index("Loose"), 0, tick=True)
    assert {each.name for each in dialog.imported.parts} == {"Burst", "Leak"}
    user.choose(page.by, "words")
    user.press("All rows are for Part 1", dialog)
    user.press("Split them into parts", dialog)
    user.press("Create 2 parts", dialog)
    assert [each.name for each in user.document.study.components] == ["Hose", "Clamp"]


def test_modes_are_offered_and_a_parts_own_unit_is_kept(user, tmp_path):
    user.load(Study((part(time_unit="week"),)))
    (tmp_path / "lives.csv").write_text("age (days),state,failure mode\n14,F,Wear\n21,F,Surge\n70,F,Wear\n7,S,\n")
    dialog = drop(user, tmp_path / "lives.csv")
    user.press("Create 2 failure modes: Wear, Surge", dialog)
    user.click(dialog.accept_button)
    assert [mode.name for mode in user.part.modes] == ["Wear", "Surge"]
    assert user.part.records.values("time") == [2, 3, 10, 1] and user.document.study.time_unit == "month"
    dialog = drop(user, tmp_path / "lives.csv")
    user.click(dialog.accept_button)
    assert len(user.part.records) == 4 and user.document.undo_stack.count() == 1


def test_questions_are_answered_by_keyboard_in_a_small_window(user, tmp_path):
    user.window.resize(1024, 600)
    user.load(Study((part().but(name="W" * 200),)))
    path = tmp_path / f"{'W' * 80}.csv"
    path.write_text(
        f"date,asset,type,cost,{'W' * 80} hour meter,text\n2022-01-01,A,CM,5,100,a\n2022-03-01,A,CM,5,350,b\n"
    )
    dialog = drop(user, path)
    assert dialog.minimumSizeHint().width() <= 1024 and dialog.question.buttons[0].hasFocus()
    user.keys(Qt.Key.Key_Space)
    assert dialog.minimumSizeHint().width() <= 1024 and dialog.accept_button.hasFocus()
    user.keys(Qt.Key.Key_Space)
    assert user.part.records.values("time") == [250] and user.document.units.time == "hour"
