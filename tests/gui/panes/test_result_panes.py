import pytest
from PySide6.QtWidgets import QApplication
from pytest import approx

from maintopt import DelayTime, PowerLaw, RandomSign, Study, Weibull
from maintopt_gui.plots.chart_view import ChartView
from studies import PANEL, example, fleet, part, write_panel
from user import Key


def test_weights_leaving_out_and_strength(user):
    user.load(Study((part(judgments=PANEL),)))
    pane = user.tab("Pooling")
    assert "together worth 2 observed lives" in dict(pane.facts.content)["Strength"]
    user.type_cell(pane.table, 0, 1, 3)
    user.click_cell(pane.table, 1, 0, tick=True)
    user.click(pane.more)
    user.type(pane.strength, 9)
    pool = user.window.workspace.analyses.current.pool
    assert (pool.weights, pool.strength) == ({"A": 0.75, "B": 0, "C": 0.25}, 9)
    user.choose_tab(pane.panels.tabs, "Leave one out")
    assert [row[0] for row in pane.panels.panel.grid.rows] == ["Nobody", "A", "C"]


def test_records_are_typed_corrected_copied_and_deleted(user):
    pane = user.tab("Data")
    user.type_cell(pane.table, 0, 0, 12)
    user.type_cell(pane.table, 1, 0, 30)
    user.type_cell(pane.table, 1, 2, 4)
    user.type_cell(pane.table, 0, 0, -5)
    assert "Row 1" in pane.notices.text() and "negative" in pane.notices.text()
    user.click_cell(pane.table, 1, 0)
    user.keys("Ctrl+C", Key.Key_Delete)
    assert user.part.records.to_dict() == {"time": [12], "event": ["failure"]}
    user.keys("Ctrl+V")
    assert user.part.records.to_dict() == {"time": [12, 30], "event": ["failure"] * 2, "count": [1, 4]}


def test_plain_questions_choose_the_model_and_lose_no_input(user):
    pane = user.tab("Model")
    user.press("Details", pane)
    user.press("A Weibull curve")
    user.type(pane.inputs[Weibull].shape, 2)
    user.type(pane.inputs[Weibull].scale, 10)
    user.type(pane.age, 10)
    user.type(pane.present_age, 5)
    assert "47%" in pane.chance.text()  # exp(0.25 - 1)
    user.press("Yes, if someone inspects it")
    inputs = pane.inputs[DelayTime]
    for field, time in ((inputs.defect, 4), (inputs.shortest, 10), (inputs.longest, 100)):
        user.type(field, time)
    assert user.part.model == DelayTime(0.25, (0.01, 0.1))
    user.press("Yes, and then it is removed")
    user.type(pane.inputs[RandomSign].mean, 100)
    user.type(pane.inputs[RandomSign].spread, 20)
    assert "0.8388" in pane.notices.text()
    for answer in ("Repaired, and left as old", "Replaced, or made as new"):
        user.press(answer)
    assert user.part.model == Weibull(2, 10)


def test_a_fleets_prior_is_asked_for_in_words(user):
    user.load(Study((part(records=fleet([50] * 4), model=PowerLaw()),)))
    inputs = user.tab("Model").inputs[PowerLaw]
    user.choose(inputs.prior, "What I state")
    user.type(inputs.factor, 4)
    assert user.part.model.shape_prior.mean == approx(3) and inputs.factor_spread.text() == "2"


def test_todays_interval_is_dragged_on_the_cost_curve(user):
    user.load(Study((part(1, 5, model=Weibull(2.5, 10), current_interval=8),)))
    pane = user.tab("Cost optimization")
    user.drag(pane.canvas, (8, 0.3), (6, 0.3), (4.9, 0.3))
    assert user.part.current_interval == 4.9 and pane.inputs.today.text() == "4.9"
    assert "today's 4.9 months is as good" in user.shown_answer()


def test_the_pumps_downtime_and_its_what_if(user):
    study = example("inspection")
    user.load(study.but(components=(study.components[0].but(model=DelayTime(0.25, 0.09)),)))
    pane = user.tab("Cost optimization")
    assert "inspect every 50 days" in user.status
    user.press("Downtime")
    assert "downtime" not in user.shown_answer()
    said = pane.summary.text()
    assert "least downtime: inspect every 48 days" in said and "days of downtime a year" in said
    assert pane.canvas.chart.title == "Downtime for each interval"
    user.press("Details", pane)
    what_if = pane.what_if
    for field, value in (
        (what_if.true_rate, 0.09),
        (what_if.planned_rate, 0.0662),
        (what_if.fleet, 6),
        (what_if.period, 48),
    ):
        user.type(field, value)
    assert "loses 1,42" in what_if.result.text() and "3.27 days" in what_if.result.text()


@pytest.mark.parametrize("title", ["Model", "Cost optimization"])
def test_every_section_of_every_model_shows_something(user, title):
    user.load(example("plant"))
    pane = user.tab(title)
    user.press("Details", pane)
    for row in range(user.window.sidebar.model.size):
        user.click_cell(user.window.sidebar.parts, row, 0)
        for place in range(pane.sections.count()):
            pane.sections.setCurrentIndex(place)
            user.wait()
            if pane.section == "Which task":
                assert len(pane.tasks.buttons) >= 2
            else:
                panel = pane.panels.panel
                assert pane.panels.section == pane.section
                assert panel.charts or (panel.grid and panel.grid.rows) or "four times" in panel.note


def test_an_excalibur_panel_is_read_and_scored_and_experts_are_renamed(user, choose_file, tmp_path):
    choose_file(write_panel(tmp_path, {"A": [(1, 2, 3)] * 2, "B": [(4, 5, 6)] * 2}, [1.5, 2.5]))
    pane = user.tab("Experts")
    user.choose_tab(pane.pages, "Calibration questions")
    user.press("Read Excalibur files…")
    user.type_cell(pane.question_table, 0, 4, "1; 5; 9")
    user.choose_tab(pane.pages, "Who has answered")
    user.type_cell(pane.roster_table, 1, 0, "Operator")
    assert user.document.study.calibration.questions[0].answers["Operator"] == (1, 5, 9)
    user.choose_tab(pane.pages, "Scores")
    assert [row[0] for row in pane.panels.panel.grid.rows][:3] == ["A", "Operator", "Equal pool"]
    assert "too few" in pane.panels.panel.note


def test_a_plot_is_copied_and_saved(user, choose_file, tmp_path):
    user.load(example("fleet"))
    view = next(each for each in user.pane.findChildren(ChartView) if each.isVisible())
    copy, save = view.menu.actions()
    copy.trigger()
    user.wait()
    assert QApplication.clipboard().image().width() > 1000
    for name, mark in (("plot.png", b"PNG"), ("plot.svg", b"Cost for each interval"), ("plot.csv", b"Advice,25.")):
        path = choose_file(tmp_path / name)
        save.trigger()
        user.wait()
        assert mark in path.read_bytes()
