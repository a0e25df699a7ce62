"""Reviewing renewals in the import view, and changing them later in the Data tab. The orders are made up."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem

from maintopt.study import Component, Costs, Count, Study, Weibull
from maintopt_gui.importer.dialog import ImportDialog
from maintopt_gui.panes.orders.rule_dialog import RuleDialog
from maintopt_gui.panes.orders.table import ROLE, TEXT, UNIT, WHY

ORDERS = """Date,Asset,Text,Type,Cost
2020-01-01,A,Replace both pumps,PM,2000
2020-02-01,A,Replace 2 hoses,CM,80
2020-04-10,A,LH pump seized,CM,2900
2020-06-01,A,Replace hose,CM,40
2020-10-27,A,LH pump changeout,CM,3000
2020-11-11,A,Replace pump guard,CM,40
2021-01-01,A,Replace hoses,CM,40
2021-02-04,A,c/o r/h pump,CM,5000
2021-05-15,A,Replace LH pomp,CM,4000
"""


def start(user, tmp_path):
    (path := tmp_path / "orders.csv").write_text(ORDERS, encoding="utf-8")
    user.window.workspace.import_requested.emit(path)
    dialog = user.dialog(ImportDialog)
    user.press("Up to 2021-05-15", dialog)
    return dialog


def select(user, view, text):
    row = next(row for row in range(view.model.size) if view.model.text(row, TEXT) == text)
    user.click_cell(view.table, row, TEXT)
    return row


@pytest.mark.parametrize("points", [6, 8, 10, 14])
def test_the_role_is_whole_beside_its_tick_in_any_font(user, tmp_path, points):
    dialog = start(user, tmp_path)
    table, option = dialog.parts.orders.table, QStyleOptionViewItem()
    font = table.font()
    font.setPointSize(points)
    table.setFont(font)
    table.fit_columns()
    table.initViewItemOption(option)
    assert table.model().text(0, ROLE) == "Renewal"
    assert table.columnWidth(ROLE) >= QStyledItemDelegate().sizeHint(option, table.model().index(0, ROLE)).width()
    dialog.reject()


def test_renewals_are_proposed_read_back_and_changed_by_one_key(user, tmp_path):
    user.window.resize(1024, 600)
    dialog = start(user, tmp_path)
    page, view = dialog.parts, dialog.parts.orders
    assert page.parts.names[:2] == ("Pump", "Hose") and dialog.minimumSizeHint().height() <= 564
    assert view.summary.text().startswith("4 renewals (2 planned) on 2 units; the 2 whole lives")
    row = select(user, view, "LH pump seized")
    assert "as much as a renewal" in view.model.text(row, WHY) and "Was the part replaced" in view.questions.text()
    user.keys("r")
    assert view.summary.text().startswith("5 renewals") and view.model.text(row, WHY) == "you said so"
    user.choose(view.showing, "The timeline")
    assert view.timeline.isVisible() and [name for _, name in view.timeline.canvas.chart.y.names] == [
        "A left",
        "A right",
    ]
    user.click_cell(page.part_table, 1, 1)
    assert "How many" in view.questions.text()
    user.type(view.fitted, 20)
    assert "4 renewals among 20 units" in view.summary.text() and page.parts.text(1, 3) == "20"
    user.type(dialog.options.hour_cost, 100)
    user.type(dialog.options.hours["failure"], -8)
    user.click(dialog.accept_button)
    assert "negative" in dialog.messages.text()
    user.type(dialog.options.hours["failure"], 8)
    user.click(dialog.accept_button)
    pump, hose = user.document.study.components
    assert pump.records.values("time") == [100, 200, 200, 400, 100] and hose.counts == (Count(4, 10_000),)
    assert hose.policy.cost == Costs(40, 840) and hose.units == 20


def test_a_role_or_a_rule_is_changed_in_the_data_tab_and_undone(user, tmp_path):
    user.click(start(user, tmp_path).accept_button)
    user.activate()
    pane, before = user.tab("Data"), user.document.study
    view = pane.orders
    row = select(user, view, "LH pump changeout")
    user.keys(Qt.Key.Key_Space)
    assert user.part.records.values("time") == [500, 400, 100] and view.table.selected_rows() == [row]
    user.keys(Qt.Key.Key_Delete)
    assert user.part.records == before.components[0].records
    user.type_cell(view.table, row, UNIT, "RH")
    assert user.part.records.values("time") == [500, 300, 100, 100]
    user.keys("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert user.document.study is before

    user.click(view.rule)
    dialog = user.dialog(RuleDialog)
    user.type_cell(dialog.machine_table, 0, 2, "spring")
    assert "not a date" in dialog.messages.text()
    user.type(dialog.words, "pump, pumps, pomp")
    assert user.part.records.values("time") == [300, 200, 400, 100] and "5 renewals" in view.summary.text()


def test_ages_are_redone_when_the_use_a_year_has_changed(user, tmp_path):
    user.click(start(user, tmp_path).accept_button)
    user.document.edit_part("Use", user.document.part.but(use_per_year=73))
    pane = user.tab("Data")
    user.click(pane.redo)
    assert user.part.records.values("time") == [60, 40, 80, 20] and not pane.redo.isVisible()


def test_counted_failures_are_typed_in_the_data_tab(user):
    counts = user.tab("Data").counts
    user.press("Only counted…")
    for field, text in ((counts.units, 40), (counts.failures, 12), (counts.period, "3 years")):
        user.type(field, text)
    assert [(each.failures, each.exposure) for each in user.part.counts] == [(12, 1440)]


def test_a_next_step_leads_into_the_field_that_it_asks_for(user, tmp_path):
    user.click(start(user, tmp_path).accept_button)
    user.activate()
    user.press("Open", user.tab("Plan"))
    user.keys("12", Qt.Key.Key_Return)
    assert user.part.name == "Hose" and user.part.origin.fitted == 12
    user.load(Study((Component("Belt", model=Weibull(3, 20)),)))
    user.tab("Model")
    user.press("Next: Enter the costs")
    user.keys("40", Qt.Key.Key_Return)
    assert user.part.policy.cost.preventive == 40
