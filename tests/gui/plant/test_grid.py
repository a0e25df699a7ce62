"""The plant's one grid: typing, pasting, totals, the next step, and adopting many parts."""

import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit
from pytest import approx

from maintopt import Blend, Study, Weibull
from maintopt.study import Adopted, Limit, new_part
from maintopt.study.recorded.counts import Count
from maintopt_gui.panes.planning.adopt_several import AdoptSeveralDialog
from maintopt_gui.state import planner
from studies import PANEL, example, part
from user import LEFT, Key

NAMES = ("Seal", "Belt", "Hose")
BARE = Study(tuple(new_part(name, judgments=PANEL) for name in NAMES), currency="EUR")
KNOWN = Study(
    tuple(
        part(100, cost, model=Weibull(2.5, 30), current_interval=48).but(name=name)
        for name, cost in zip(NAMES, (3000, 2000, 1000), strict=True)
    )
)


def opened(user, study):
    user.load(study)
    return user.pane.page


def go_to(user, page, row, key, modifier=Qt.KeyboardModifier.NoModifier):
    box = page.table.visualRect(page.model.index(row, page.model.keys.index(key)))
    QTest.mouseClick(page.table.viewport(), LEFT, modifier, box.center())
    user.wait()


def column(page, key):
    return [page.model.text(row, page.model.keys.index(key)) for row in range(page.model.size)]


def parts(user):
    return user.document.study.components


def costs(user):
    return [(each.policy.cost.preventive, each.policy.cost.failure) for each in parts(user)]


def test_the_next_step_leads_to_the_costs_which_are_typed_without_the_mouse(user):
    page = opened(user, BARE)
    assert page.steps.strips[0].text() == "Enter costs for 3 parts."
    assert page.model.field(0, page.model.keys.index("failure")) == "warm"
    user.press("Enter costs")
    user.keys("100", Key.Key_Return, "200", Key.Key_Return, "300", Key.Key_Tab, "9000", Key.Key_Return)
    user.keys(Key.Key_Up, "8000", Key.Key_Return, Key.Key_Up, Key.Key_Up, "1,000", Key.Key_Return)
    assert costs(user) == [(100, 1000), (200, 8000), (300, 9000)] and column(page, "name") == list(NAMES)
    assert "costs" not in page.steps.strips[0].text() and all("Replace" in each for each in column(page, "plan"))


def test_a_result_or_a_column_that_arrives_leaves_half_typed_text_alone(user):
    page = opened(user, KNOWN)
    go_to(user, page, 0, "units")
    user.keys("4")
    page.columns.choose("Group")
    user.window.workspace.planner.summed.emit()
    user.keys("0", Key.Key_Return)
    assert parts(user)[0].units == 40


def test_a_refused_cell_names_its_part_and_keeps_the_cursor(user):
    page = opened(user, KNOWN)
    go_to(user, page, 1, "failure")
    user.keys("lots", Key.Key_Return)
    assert "Belt, failure cost: 'lots' is not an amount" in user.pane.notices.text()
    assert page.table.currentIndex().row() == 1 and user.document.study == KNOWN
    user.keys("5", Key.Key_Escape)
    assert user.document.study == KNOWN


def test_an_interval_is_typed_with_any_unit_and_cleared(user):
    page = opened(user, KNOWN)
    go_to(user, page, 0, "today")
    user.keys("2 years", Key.Key_Return, Key.Key_Delete)
    assert [each.current_interval for each in parts(user)] == [24, None, 48]


def test_one_answer_about_wear_serves_a_selection_and_is_one_undo(user):
    study = BARE.but(components=(*BARE.components, KNOWN.components[0].but(name="Known")))
    page = opened(user, study)
    go_to(user, page, 0, "today")
    user.keys(Key.Key_Right, *["Shift+Down"] * 3, "Shift+Up", "y", Key.Key_Return)
    assert sorted(column(page, "wears")) == ["", "?", "yes", "yes"]
    user.keys("Ctrl+Z")
    assert user.document.study == study
    go_to(user, page, column(page, "name").index("Hose"), "wears")
    QTest.keyClick(QApplication.activePopupWidget(), Key.Key_N)
    assert parts(user)[2].model == Blend(wears=False)


def test_cells_are_pasted_at_the_cursor_and_copied_out(user):
    page = opened(user, BARE)
    go_to(user, page, 1, "preventive")
    user.copy("10\t500\t4\n20\t\t6\n")
    user.keys("Ctrl+V")
    assert costs(user) == [(None, None), (10, 500), (20, None)] and [each.units for each in parts(user)] == [None, 4, 6]
    user.keys("Shift+Right", "Shift+Down", "Ctrl+C")
    assert QGuiApplication.clipboard().text() == "10\t500\n20\t"
    user.copy("1\n2\n3\n")
    user.keys("Ctrl+V")
    assert "only 2 parts follow" in user.pane.notices.text() and costs(user)[1] == (10, 500)


def test_rows_with_names_reach_their_parts_wherever_the_cursor_is(user):
    page = opened(user, BARE)
    go_to(user, page, 0, "today")
    user.copy("Part\tUnits\tFailures\tYears\nHose\t40\t12\t3\nFan\t8\t0\t2\n")
    user.keys("Ctrl+V")
    assert [each.counts for each in parts(user)] == [(), (), (Count(12, 1440, None, 40),), (Count(0, 192, None, 8),)]
    assert "12 of 40 in 3 years" in column(page, "counted") and "Added 1 part" in user.pane.notices.text()


def test_lost_production_is_priced_for_all_parts(user):
    page = opened(user, KNOWN)
    page.columns.choices["Lost production"].trigger()
    go_to(user, page, 0, "down_failure")
    go_to(user, page, 2, "down_failure", Qt.KeyboardModifier.ShiftModifier)
    user.keys("4", Key.Key_Return)
    user.type(page.downtime_cost, 500)
    assert costs(user) == [(100, 5000), (100, 4000), (100, 3000)] and column(page, "failure")[0] == "3,000"


def test_the_totals_add_up_the_rows_shown(user):
    page = opened(user, example("plant"))
    saving = page.model.keys.index("saving")

    def amount(text):
        return float(text.replace(",", ""))

    assert amount(page.total.texts[saving]) == approx(user.pane.planner.totals.saving)
    user.type(user.window.sidebar.filter, "replace")
    assert 1 < page.model.size < len(parts(user)) and page.total.texts[0] == "Total of these"
    assert amount(page.total.texts[saving]) == approx(sum(map(amount, column(page, "saving"))))


@pytest.fixture
def mixed():
    seal, belt, hose = KNOWN.components
    doubtful = belt.but(policy=belt.policy.but(cost=belt.policy.cost.but(preventive=5000)))
    unsafe = hose.but(policy=hose.policy.but(limit=Limit(failure_chance=0.01)), adopted=Adopted(40))
    return Study((seal, doubtful, unsafe, new_part("Fan"), seal.but(name="Gland")))


def test_adopting_all_holds_back_and_names_the_doubtful_and_the_unsafe(user, mixed):
    opened(user, mixed)
    user.press("Adopt all…")
    dialog = user.dialog(AdoptSeveralDialog)
    held = {dialog.held.text(row, 0): dialog.held.text(row, 1) for row in range(dialog.held.size)}
    assert held.keys() == {"Belt", "Hose", "Fan"} and "limit" in held["Hose"] and "no advice" in held["Fan"]
    user.keys("Agreed", Key.Key_Return)
    assert [each.adopted and each.adopted.reason for each in parts(user)] == ["Agreed", None, "", None, "Agreed"]
    assert all(name in user.pane.notices.text() for name in held)
    user.activate()
    user.press("Adopt all…")
    dialog = user.dialog(AdoptSeveralDialog)
    assert not dialog.confirm.isEnabled()
    user.click(dialog.despite)
    user.press("Adopt 1 part", dialog)
    assert parts(user)[1].adopted and parts(user)[2] == mixed.components[2]
    user.activate()
    user.keys("Ctrl+Z", "Ctrl+Z")
    assert user.document.study == mixed


def test_only_the_selected_parts_are_adopted_and_with_what_was_just_typed(user):
    page = opened(user, KNOWN)
    go_to(user, page, 0, "failure")
    go_to(user, page, 2, "failure", Qt.KeyboardModifier.ControlModifier)
    user.keys("50")
    assert isinstance(QApplication.focusWidget(), QLineEdit)
    user.press("Adopt these 2…")
    dialog = user.dialog(AdoptSeveralDialog)
    user.click(dialog.despite)
    user.click(dialog.confirm)
    assert [each.adopted and (each.adopted.interval,) for each in parts(user)] == [(None,), None, (None,)]


def test_a_plan_that_was_stopped_says_so_and_goes_on_with_f5(user, monkeypatch, qtbot):
    page, gate, real = opened(user, KNOWN), threading.Event(), planner.plan_pieces
    monkeypatch.setattr(planner, "plan_pieces", lambda *given, **named: gate.wait(30) and real(*given, **named))
    with qtbot.waitSignal(user.pane.planner.summed):
        page.model.fill([(0, page.model.keys.index("units"))], "5")
    user.window.workspace.jobs.cancel_for_user()
    gate.set()
    user.wait()
    assert "Press F5" in page.steps.strips[0].text() and not user.pane.planner.finished
    user.keys(Key.Key_F5)
    assert user.pane.planner.finished and "Adopt" in page.steps.strips[0].text()


def test_a_double_click_on_a_name_opens_the_part(user):
    page = opened(user, KNOWN)
    go_to(user, page, 1, "name")
    QTest.mouseDClick(page.table.viewport(), LEFT, pos=page.table.visualRect(page.model.index(1, 0)).center())
    assert (user.window.screen_name, user.part.name) == ("Cost optimization", "Belt")
