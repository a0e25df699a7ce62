"""Measured wear and redundant devices, worked in the window."""

import io

from pytest import approx

from fleets import fleet, measured
from maintopt import Readings, Redundancy, Study, Wear, Weibull
from maintopt.files.exports import write_csv
from maintopt.files.importing.readings.parts import readings_sheet
from maintopt.study import Component
from maintopt_gui.importer.dialog import ImportDialog
from maintopt_gui.importer.readings_dialog import ReadingsDialog

UNIT, POINT, DATE, AGE, READING = range(5)


def type_reading(user, table, *cells):
    row = table.model().rowCount() - 1
    for column, text in zip((UNIT, AGE, READING), cells, strict=True):
        user.type_cell(table, row, column, text)


def enter_costs(user):
    user.enter_costs(1400, 12_000)
    user.type(user.pane.inputs.prices["cost", "inspection"], 60)


def test_typed_readings_lead_to_advice_and_switching_away_loses_none(user):
    model = user.tab("Model")
    user.press("Yes, such as a thickness")
    inputs = model.inputs[Wear]
    user.type(inputs.new, 12)
    user.type(inputs.limit, 12)
    assert "nothing to wear" in model.notices.text() and user.part.model == Wear(12)
    user.type(inputs.limit, 5)
    user.type(inputs.unit, "mm")
    data = user.tab("Data")
    for cells in (("A", 12, "10,9"), ("A", "2 years", 9.5), ("B", 20, 10.4)):
        type_reading(user, data.table, *cells)
    user.type_cell(data.table, 0, AGE, -3)
    assert "before the unit was new" in data.notices.text()
    typed = Readings(("A", "A", "B"), (12, 24, 20), (10.9, 9.5, 10.4))
    assert user.part.readings == typed
    enter_costs(user)
    assert "measure every" in user.status and "mm or less" in user.status
    questions = user.tab("Model").questions.measured
    user.click(questions.buttons[None])
    assert hasattr(user.tab("Data"), "timeline")
    user.click(user.tab("Model").questions.measured.buttons[Wear])
    assert user.part.readings == typed and user.part.model == Wear(12, 5, unit="mm")


def test_a_jump_back_is_asked_about_and_the_answer_can_be_undone(user):
    user.load(Study((measured(model=Wear(12, 6)),)))
    data = user.tab("Data")
    user.copy("A\t5\t10\nA\t10\t7.5\nA\t15\t11.2")
    user.click(data.paste)
    assert "jumps back from 7.5 to 11.2" in data.question.text() and "replace now: A" in user.shown_answer()
    user.click(data.yes)
    assert len(user.part.readings.renewals) == 1 and not data.question.isVisible()
    user.keys("Ctrl+Z")
    assert data.question.isVisible() and len(user.part.readings) == 3


def test_a_renewal_is_marked_and_rows_are_deleted(user):
    user.load(Study((measured(fleet(2, 3)),)))
    data = user.tab("Data")
    user.click_cell(data.table, 4, UNIT)
    assert data.canvas.chart.title == "The wear of U1"
    user.click(data.renewed)
    assert [(each.unit, each.time) for each in user.part.readings.renewals] == [("U1", 0.6)]
    user.click_cell(data.table, 6, UNIT)
    user.click(data.delete)
    assert user.part.readings == fleet(2, 3)


def test_the_levels_are_dragged_to_see_their_cost(user):
    user.load(Study((measured(fleet(4, 4)),)))
    model = user.tab("Model")
    canvas, advised = model.canvas, model.canvas.levels[0].value
    user.drag(canvas, (0.5, advised), (0.5, 0.4), release=False)
    assert "a year; measure every" in canvas.caption and user.part.policy.action_level is None
    user.drag(canvas, (0.5, 0.4), (0.5, 0.3))
    assert user.part.policy.action_level == model.inputs[Wear].action_level.value() == approx(0.3, abs=0.011)
    assert "more than replacing at" in user.shown_answer()
    user.drag(canvas, (0.5, 1), (0.5, 0.1))
    assert user.part.model.limit == approx(user.part.policy.action_level + 0.01)
    user.keys("Ctrl+Z", "Ctrl+Z")
    assert user.part == measured(fleet(4, 4))


def readings_file(folder):
    write_csv(readings_sheet(fleet(5, 4)), text := io.StringIO())
    (path := folder / "pump_liners.csv").write_text(text.getvalue(), encoding="utf-8")
    return path


def test_a_file_of_readings_is_known_for_one_and_reaches_the_due_list(user, tmp_path):
    user.window.import_records(readings_file(tmp_path))
    dialog = user.dialog(ReadingsDialog)
    assert not dialog.accept_button.isEnabled()
    user.press("Years", dialog)
    dialog.new.set_value(0)
    dialog.limit.set_value(0)
    user.click(dialog.accept_button)
    assert "nothing to wear" in dialog.messages.text() and not len(user.part.readings)
    dialog.limit.set_value(1)
    user.click(dialog.accept_button)
    user.activate()
    assert (user.part.name, user.document.units.time, len(user.part.readings)) == ("Pump liners", "year", 20)
    enter_costs(user)
    due = user.tab("What is due").page.table.model()
    assert due.rowCount() == 5 and "straight" in due.headers[-1] and due.text(0, len(due.headers) - 1)


def test_a_file_that_was_taken_for_readings_can_go_on_as_records(user, tmp_path):
    user.window.import_records(readings_file(tmp_path))
    user.press("These are failure records", user.dialog(ReadingsDialog))
    dialog = user.dialog(ImportDialog)
    assert dialog.question.text()
    user.press("Cancel", dialog)


def test_a_group_needs_its_common_cause(user):
    user.load(Study((Component("Valve", model=Weibull(2, 120)),)))
    user.tab("Model")
    user.press("No, only a test would show it")
    user.enter_costs(600, 200_000)
    inputs = user.pane.inputs
    user.type(inputs.prices["cost", "inspection"], 150)
    user.type(inputs.demand, 4)
    assert "test every" in user.status and not inputs.group.common.isVisible()
    user.type(inputs.group.fitted, 3)
    user.type(inputs.group.needed, 4)
    assert "from 1 to 3" in user.pane.notices.text()
    user.type(inputs.group.needed, 2)
    assert "one cause takes them all" in user.status
    user.choose(inputs.group.common, "1 in 10")
    assert user.part.policy.group == Redundancy(3, 2, 0.1) and "One device more" in user.shown_answer()
    assert "no SIL verification" in user.pane.summary.text()
