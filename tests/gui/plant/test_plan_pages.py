"""Deciding, scheduling, packaging, exporting and changing units, as a planner does it."""

import base64
import re
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QLocale, Qt
from pytest import approx

from maintopt import InputError, Records, Study, Weibull
from maintopt.files.importing import read_table
from maintopt.study import Adopted, Package, PlanSettings
from maintopt.study.recorded.records import NO_RECORDS
from maintopt_gui.frame.details import DetailsDialog
from maintopt_gui.frame.tabs import PLANT_PANES
from maintopt_gui.frame.unit_change import UnitChangeDialog
from maintopt_gui.panes.planning.adopt import AdoptDialog
from maintopt_gui.panes.planning.dates import parse_date
from maintopt_gui.panes.planning.task_list import TaskListDialog
from maintopt_gui.report import write_report
from maintopt_gui.state.analyses import AnalysisCache
from maintopt_gui.tables.cells import PADDING
from studies import OPTIMIST, example, part

Key = Qt.Key
FLEET = Records([2, 9, 14, 20], ["running"] * 4, unit=["P1", "P2", "P3", "P4"])
SEAL = part(100, 800, model=Weibull(2.5, 30), records=FLEET, current_interval=24).but(name="Seal")
LAMP = part(25, 180, "block", model=Weibull(3.5, 60), units=10).but(name="Lamp")
STUDY = Study((SEAL, LAMP), plan=PlanSettings((6, 12, 24), date="2030-01-01"))


def opened(user, page="Plan", study=STUDY):
    user.load(study)
    return user.tab(page).page


def cell(page, key, row=0):
    return page.model.text(row, page.model.keys.index(key))


def test_an_interval_is_adopted_with_a_reason_reviewed_and_withdrawn(user):
    page = opened(user)
    user.press("Adopt an interval…")
    dialog = user.dialog(AdoptDialog)
    assert dialog.choices["planned"].isChecked() and "12 months" in dialog.effect.text()
    user.click(dialog.other)
    user.keys("20")
    assert "more than the best." in dialog.effect.text()
    user.type(dialog.reason, "The big stop")
    assert user.part.adopted.interval == 20 and user.part.adopted.reason == "The big stop"
    assert (cell(page, "plan"), cell(page, "basis")) == ("Replace at 20 months", "Adopted")
    assert "The big stop" in page.about.text()
    user.document.edit_part("New evidence", user.part.but(model=Weibull(2.5, 15)))
    user.wait()
    assert cell(page, "basis") == "Needs review" and "needs review" in page.tiles.text()
    user.activate()
    user.press("Adopt an interval…")
    user.press("Withdraw the decision", user.dialog(AdoptDialog))
    assert user.part.adopted is None and "review" not in page.tiles.text()


def test_bad_entries_adopt_nothing(user):
    opened(user)
    user.press("Adopt an interval…")
    dialog = user.dialog(AdoptDialog)
    for typed, words in (("-3", "above 0"), ("soon", "not an age"), ("", "Enter the interval")):
        user.type(dialog.other, typed)
        assert words in dialog.messages.text() and not dialog.effect.text()
    user.click(dialog.choices["advice"])
    user.type(dialog.date, "31")
    assert "not a date" in dialog.messages.text()
    user.keys(Key.Key_Escape)
    assert user.document.study == STUDY


def test_rows_hold_still_under_typing_and_the_selection_then_moves_with_its_part(user):
    page = opened(user)
    user.type_cell(page.table, 1, page.model.keys.index("units"), 5000)
    assert cell(page, "name", 1) == user.part.name == "Lamp"
    user.tab("Savings")
    user.tab("Plan")
    assert cell(page, "name") == user.part.name == "Lamp" and page.table.currentIndex().row() == 0


def test_the_date_and_the_catch_up_move_the_due_list_and_the_chart(user):
    page = opened(user, "What is due")
    assert [page.model.text(0, column) for column in (0, 2, 5)] == ["1 Jan 2030", "P4", "8 months"]
    assert "2 jobs are overdue" in page.summary.text()
    user.type(page.date, "2031-03-01")
    before = page.charts[1].canvas.chart.series[0].y2[0]
    page.slider.setFocus()
    user.keys(*[Key.Key_Right] * 4)
    assert page.catch_up.text() == "4" and page.model.text(0, 0) == "31 Mar 2031" and "%" in page.model.text(0, 6)
    assert page.charts[1].canvas.chart.series[0].y2[0] < before
    user.keys("Ctrl+Z")
    assert page.slider.value() == 0 and page.model.text(0, 0) == "1 Mar 2031"


def test_dates_are_read_in_the_users_order(application):
    usual = QLocale()
    try:
        for name, date in (("de_DE", "2030-04-03"), ("en_US", "2030-03-04")):
            QLocale.setDefault(QLocale(name))
            assert (parse_date("3/4/2030"), parse_date("2030-4-3")) == (date, "2030-04-03")
    finally:
        QLocale.setDefault(usual)
    with pytest.raises(InputError):
        parse_date("3/4/30")


def test_a_lead_time_gives_the_stock(user):
    page = opened(user, "Budget and spares")
    user.type_cell(page.table, 0, page.model.keys.index("lead"), 24)
    stock = int(cell(page, "stock"))
    user.type(page.service_level, 100)
    assert "below 100" in user.pane.notices.text()
    user.type(page.service_level, 99.9)
    assert int(cell(page, "stock")) > stock > 0 and not user.pane.notices.text()


def test_a_package_is_made_adopted_and_survives_its_parts(user):
    page = opened(user, "Packages", STUDY.but(components=(SEAL.but(records=NO_RECORDS, units=4), LAMP)))
    user.press("Make a package")
    user.type(page.setup, 300)
    for row in (0, 1):
        user.click_cell(page.table, row, 0, tick=True)
    assert user.document.study.plan.packages == (Package("Stop", ("Seal", "Lamp"), 300),)
    assert page.answer.text().startswith("Stop every 12 months") and "saves" in page.money.text()
    assert len(page.chart.canvas.chart.y.names) == 2
    user.press("Adopt these intervals")
    assert [each.adopted.interval for each in user.document.study.components] == [12, 24]
    assert page.answer.text().startswith("Stop every 12 months") and not page.adopt.isEnabled()
    user.press("Describe…")
    dialog = user.dialog(DetailsDialog)
    user.type(dialog.name, "Gland")
    user.press("Close", dialog)
    assert user.document.study.plan.packages[0].parts == ("Gland", "Lamp")
    user.window.sidebar.remove_part()
    user.wait()
    assert user.document.study.plan.packages[0].parts == ("Lamp",)
    user.press("Remove", page)
    assert not user.document.study.plan.packages and not page.table.isVisible()


def test_the_task_list_takes_the_sites_words(user, choose_file, tmp_path):
    opened(user)
    path = choose_file(tmp_path / "tasks.xlsx")
    user.press("Task list…")
    dialog = user.dialog(TaskListDialog)
    user.type_cell(dialog.tasks, 0, 1, "PM-7")
    user.choose_tab(dialog.tabs.tabBar(), "Column names")
    user.type_cell(dialog.headers, 1, 1, "EQUNR")
    user.click(dialog.save)
    table = read_table(path)
    assert table.row(0)[1] == "EQUNR" and table.row(1)[:4] == ["Seal", "P4", "1", "PM-7"]
    assert (
        user.document.study.plan.headers == {"tag": "EQUNR"}
        and "tasks.xlsx" in user.window.tabs.plant_header.notices.text()
    )


def test_another_time_unit_converts_unless_told_otherwise(user):
    opened(user)
    costs, box = [row.cost_now for row in user.pane.planner.rows], user.window.sidebar.units.time_unit
    user.choose(box, "years")
    user.press("Cancel", user.dialog(UnitChangeDialog))
    assert user.document.study == STUDY and box.currentText() == "months"
    user.choose(box, "years")
    user.press("Convert the numbers", user.dialog(UnitChangeDialog))
    assert user.part.current_interval == 2 and [row.cost_now for row in user.pane.planner.rows] == approx(costs)
    user.choose(box, "days")
    user.press("Keep the numbers", user.dialog(UnitChangeDialog))
    assert (user.part.current_interval, user.document.study.time_unit) == (2, "day")


def test_a_part_gets_a_unit_of_its_own(user):
    opened(user)
    cost = user.pane.planner.rows[0].cost_now
    user.press("Describe…")
    details = user.dialog(DetailsDialog)
    user.type(details.part_unit, "km")
    dialog = user.dialog(UnitChangeDialog)
    user.click(dialog.convert)
    assert "km in one month" in dialog.messages.text()
    user.type(dialog.amount, 1500)
    assert (user.part.time_unit, user.part.current_interval, details.use.value()) == ("km", 36_000, 18_000)
    assert user.pane.planner.rows[0].cost_now == approx(cost) and user.document.study.time_unit == "month"


@pytest.mark.parametrize("size", [(1366, 730), (1024, 600)])
def test_no_column_of_the_plant_is_clipped(open_window, size):
    user = open_window()
    user.window.resize(*size)
    user.load(example("plant"))
    for title in (title for title, kind in PLANT_PANES.items() if hasattr(kind, "page_kind")):
        page = user.tab(title).page
        assert user.window.size().toTuple() == size and user.pane.height() >= user.pane.minimumSizeHint().height()
        if table := getattr(page, "table", None):
            assert not table.horizontalScrollBar().maximum() or not table.isVisible()
            for column in range(1, len(page.model.headers)) if size[0] > 1024 and title != "What is due" else ():
                room = table.columnWidth(column) - 2 * PADDING
                texts = (page.model.text(row, column) for row in range(page.model.size))
                assert table.isColumnHidden(column) or max(map(table.fontMetrics().horizontalAdvance, texts)) <= room


def test_control_characters_leave_the_charts_valid(application, tmp_path):
    odd = part(judgments=(OPTIMIST.but(expert="A\x01"),), current_interval=40, adopted=Adopted(18, "\x1b"))
    study = Study((odd.but(name="a\x0bb\x00"), odd.but(name="c\x1f")), time_unit="km\x02", currency="\x07")
    write_report(
        study.but(components=tuple(each.but(use_per_year=9) for each in study.components)),
        tmp_path / "r.html",
        False,
        AnalysisCache(),
    )
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    drawings = re.findall(r"base64,([^\"]+)", page)
    assert len(drawings) > 6 and not re.search(r"[\x00-\x08\x0b]", page)
    for drawing in drawings:
        ElementTree.fromstring(base64.b64decode(drawing))
