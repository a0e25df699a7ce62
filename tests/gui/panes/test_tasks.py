import pytest
from pytest import approx

from maintopt import Blend, DelayTime, Dirichlet, Limit, Mode, Records, Study, Weibull
from studies import PANEL, censored_lives, part
from user import Key


def test_a_new_part_is_a_blend_and_an_old_one_is_only_offered_the_switch(user):
    assert user.part.model == Blend() and not user.tab("Model").offer.isVisible()
    known = part(model=Weibull(2, 9)).but(name="Known")
    user.load(Study((part(judgments=PANEL), part(records=censored_lives(9), model=Weibull()).but(name="Other"), known)))
    user.tab("Cost optimization")
    assert user.part.model == Dirichlet()
    user.press("Use the blend")
    assert [each.model for each in user.document.study.components] == [Blend(), Weibull(), known.model]
    user.keys("Ctrl+Z")
    user.press("All parts")
    assert [each.model for each in user.document.study.components] == [Blend(), Blend(), known.model]


def test_the_cost_tab_gives_one_answer_and_keeps_statistics_behind_details(user):
    user.load(
        Study(
            (part(400, 3500, judgments=PANEL, model=Blend(wears=True), current_interval=12, units=5),), currency="EUR"
        )
    )
    pane = user.tab("Cost optimization")
    action, money, basis = user.window.status.tiles.tiles
    assert action.label == "Replace at" and action.note.endswith("months as good") and not pane.summary.isVisible()
    assert money.figure.endswith(" EUR") and money.note.endswith("today's 12 months") and basis.figure == "3 experts"
    assert (
        not pane.facts.isVisible()
        and not pane.inputs.discount.isVisible()
        and not pane.inputs.limits.chance.isVisible()
    )
    user.press("Details", pane)
    assert "Likely cost (credible intervals)" in dict(pane.facts.content) and pane.inputs.discount.isVisible()


def test_a_failure_found_at_an_inspection_is_typed_and_drawn(user):
    user.load(Study((part(records=Records([12, 20], ["failure", "running"]), model=Blend()),)))
    pane = user.tab("Data")
    user.press("All columns")
    column = pane.model.columns.index("last_good")
    user.type_cell(pane.table, 0, column, 15)
    assert "below 'time'" in pane.notices.text()
    user.type_cell(pane.table, 1, column, 5)
    assert "Only a failure" in pane.notices.text()
    user.type_cell(pane.table, 0, column, 6)
    assert user.part.records.values("last_good") == [6, None]
    span = next(each for each in pane.timeline.canvas.chart.series if each.kind == "boxes")
    assert (span.x, span.x2) == ([6], [12])


def test_modes_are_added_named_priced_renamed_and_removed(user):
    records = Records([3, 9, 11, 12, 14, 15], ["failure"] * 5 + ["running"], mode=["Shock"] + ["Wear"] * 4 + [""])
    user.load(Study((part(records=records, model=Blend()),)))
    pane, parts = user.tab("Model"), user.window.sidebar.parts
    for _ in range(2):
        user.click_cell(parts, 0, 0)
        user.press("Add a failure mode")
        user.keys(Key.Key_Return)
    assert [mode.name for mode in user.document.part.modes] == ["Shock", "Wear"] and user.document.mode == 1
    user.type(pane.mode.cost, 40)
    user.type_cell(parts, 2, 0, "Shock")
    assert "appears twice" in user.window.banner.text()
    user.type_cell(parts, 2, 0, "Abrasion")
    whole = user.document.part
    assert whole.modes[1] == Mode("Abrasion", failure_cost=40) and whole.records.values("mode").count("Abrasion") == 4
    assert user.status.startswith("Part: ")
    costs = user.tab("Cost optimization")
    user.choose_tab(costs.sections, "Failure modes")
    assert [row[0] for row in costs.panels.panel.grid.rows] == ["Shock", "Abrasion"]
    user.type(costs.inputs.prices["cost", "failure"], 12)
    assert user.document.part.policy.cost.failure == 12 and user.document.part.modes == whole.modes
    user.press("Remove", user.window.sidebar)
    assert user.document.part.modes == whole.modes[:1] and user.document.part.records == whole.records
    assert [row[0] for row in costs.panels.panel.grid.rows] == ["Shock", "Other failures"]


def test_the_question_about_consequences_leads_to_a_limit(user):
    user.load(Study((part(1, 5, model=Weibull(2.5, 100)),)))
    pane = user.tab("Cost optimization")
    limits, said = pane.inputs.limits, user.shown_answer
    user.choose(limits.consequence, "People")
    assert "weighs only money" in said()
    user.type(limits.chance, 0.01)
    assert "more than 1" in pane.notices.text() and user.part.policy.limit is None
    user.type(limits.chance, 20 / 3)
    assert "at most 15 in 100" in said()
    user.type(limits.chance, 5)
    assert "at most 1 in 5 " in said()
    user.type(limits.chance, 100)
    assert (
        user.part.policy.limit == Limit(0.01, confidence=0.9)
        and "at most 1 in 100" in said()
        and not pane.notices.text()
    )
    ruled_out = next(each for each in pane.canvas.chart.series if "Ruled out" in each.label)
    assert ruled_out.x[0] == approx(15.88, abs=0.01)
    user.type(limits.rate, 1e12)
    assert "No interval meets the limit" in said() and "run to failure" not in user.status


def test_a_hidden_failure_gets_a_test_interval_and_going_back_loses_nothing(user):
    user.load(Study((part(300, 50_000, inspection=20, model=Weibull(3, 200)),)))
    user.tab("Model")
    user.press("No, only a test would show it")
    inputs = user.tab("Cost optimization").inputs
    assert "how often the device is needed" in user.status
    user.type(inputs.demand, 10)
    user.type(inputs.detection, 180)
    assert "at most 100" in user.pane.notices.text()
    user.type(inputs.detection, 80)
    user.type(inputs.limits.dead, 0.5)
    tested = user.part
    assert (tested.policy.demand_rate, tested.policy.detection) == approx((1 / 120, 0.8))
    assert "test every" in user.status and "no SIL verification" in user.pane.summary.text()
    user.tab("Model")
    user.press("Yes, at once")
    assert "replace at" in user.status
    user.press("No, only a test would show it")
    assert user.part == tested


def test_an_inspection_is_described_in_words_and_shown_beside_the_rule_of_thumb(user):
    user.load(Study((part(100, 2000, inspection=10, model=DelayTime(0.05, 0.25)),)))
    inputs = user.tab("Model").inputs[DelayTime]
    user.choose(inputs.dependability, "Fairly")
    user.type(inputs.detection, 70)
    assert (user.part.model.delay_shape, user.part.policy.detection) == (3, 0.7)
    assert "half the time from first sign to failure, gives 2 months" in user.tab("Cost optimization").summary.text()


@pytest.mark.parametrize(
    ("name", "kind", "is_timed"), [("Replace by the calendar", "block", True), ("Run to failure", "age", False)]
)
def test_one_click_adopts_a_task(user, name, kind, is_timed):
    user.load(Study((part(1, 8, model=Weibull(2.5, 20)),)))
    pane = user.tab("Cost optimization")
    user.choose_tab(pane.sections, "Which task")
    user.click(pane.tasks.buttons[name])
    assert user.part.policy_kind == kind and (user.part.adopted.interval is not None) == is_timed
    assert pane.tasks.buttons[name].text() == "Adopted"
    user.keys("Ctrl+Z")
    assert user.part.adopted is None and pane.tasks.buttons[name].isEnabled()
