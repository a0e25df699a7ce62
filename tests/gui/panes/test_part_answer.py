"""The answer above a part's tabs, and the fields that feed it."""

import pytest
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QAbstractButton, QComboBox, QLineEdit

from maintopt import Blend, Count, Quantiles, Records, Study, Weibull
from maintopt.notices import Notice
from maintopt_gui.interview.setup import InterviewSetup
from screens import everything_visible
from studies import PANEL, part
from user import Key

COUNTED = part(100, 900, model=Blend(), counts=(Count(12, 1440, None, 40),))
CONTRADICTED = part(
    100,
    900,
    model=Blend(),
    judgments=(Quantiles(expert="A", values=(9, 12, 15)),),
    records=Records([60], ["running"], [200]),
)


def test_wear_is_answered_at_the_answer_or_in_the_model_tab(user):
    user.load(Study((COUNTED,)))
    answer = user.window.status
    assert "Does it wear out with age?" in answer.lines.text()
    user.press("No", answer)
    assert user.part.model.wears is False and answer.tiles.tiles[0].figure == "Run to failure"
    user.press("Yes, old ones fail more often", user.tab("Model"))
    assert user.part.model.wears and answer.tiles.tiles[0].label == "First guess: replace at"
    user.press("Don't know")
    assert user.part.model.wears is None and answer.tiles.tiles[0].label == "If it wears, replace at"


@pytest.mark.parametrize("title", ["Answers", "Pooling", "Data", "Model", "Cost optimization"])
def test_a_doubt_stands_once_beside_adopt_on_every_tab_and_all_controls_have_names(user, title):
    user.load(Study((CONTRADICTED,)))
    pane = user.tab(title)
    assert sum("contradict the experts" in text for text in everything_visible(user.window)) == 1
    assert user.window.status.adopt.isVisible()
    for owner in (pane, user.window.status):
        fields = [each for kind in (QLineEdit, QComboBox) for each in owner.findChildren(kind) if each.isVisible()]
        buttons = [each for each in owner.findChildren(QAbstractButton) if each.isVisible() and not each.text()]
        assert all(each.accessibleName() for each in (*fields, *buttons) if not each.inherits("QTableCornerButton"))


def test_asking_an_expert_from_the_answer_asks_about_that_part_only(user):
    user.load(Study((CONTRADICTED.but(name="Fan"), COUNTED.but(name="Seal"))))
    user.document.select(1)
    user.tab("Model")
    user.press("Ask an expert…", user.window.status)
    assert user.dialog(InterviewSetup).choice.parts == ("Seal",)


def test_a_plot_holds_still_while_it_is_dragged(user, qtbot):
    user.load(Study((part(100, 900, model=Weibull(3, 10), current_interval=8),)))
    pane = user.tab("Cost optimization")
    before = pane.geometry()
    user.drag(pane.canvas, (8, 1), (6, 1), release=False)
    user.document.edit_part("A slip", user.part.but(policy=part(900, 100).policy))
    user.wait()
    assert pane.geometry() == before and not user.window.status.lines.text()
    user.drag(pane.canvas, (6, 1))
    qtbot.waitUntil(lambda: "not swapped" in user.window.status.lines.text())


def test_a_part_kept_in_days_is_plotted_in_the_unit_of_its_answer(user):
    user.load(Study((part(1, 5, model=Weibull(2.5, 600), current_interval=365),), time_unit="day"))
    assert user.tab("Model").panels.panel.charts[0].x.label == "Age (months)"
    pane = user.tab("Cost optimization")
    chart, said = pane.canvas.chart, user.window.status.tiles.tiles[0].figure
    best = next(each for each in chart.series if each.label == "Advice")
    assert chart.x.label == "Interval (months)" and said == f"{best.x[0]:.0f} months"
    assert pane.canvas.handles[0].value == pytest.approx(12)
    user.drag(pane.canvas, (12, chart.y.high / 2), (9, chart.y.high / 2), (6, chart.y.high / 2))
    assert user.part.current_interval == 182.5


def test_an_age_is_typed_with_its_unit_in_the_users_locale(user):
    user.load(Study((part(100, 900, model=Blend(), judgments=PANEL),), time_unit="day"))
    today = user.tab("Cost optimization").inputs.today
    QLocale.setDefault(QLocale("de_DE"))
    try:
        user.type(today, "1,5 Jahre")
        assert (user.part.current_interval, today.text()) == (547.5, "547,5")
    finally:
        QLocale.setDefault(QLocale.c())
    user.type(today, "5000 hours")
    assert "does it run a year" in user.pane.notices.text() and user.part.current_interval == 547.5


def test_counted_failures_are_typed_as_a_sentence(user):
    user.load(Study((part(100, 900, model=Blend()),)))
    pane = user.tab("Data")
    user.press("Only counted…", pane)
    fields = pane.counts
    user.type(fields.units, 40)
    user.keys(Key.Key_Tab, "12", Key.Key_Tab, "3 years", Key.Key_Return)
    assert (user.part.counts, user.part.units) == (COUNTED.counts, 40) and "12 counted failures" in user.status
    assert fields.meaning.text() == "That is one failure in about 10 years for each unit."
    user.type(fields.failures, "")
    assert fields.failures.is_invalid and user.part.counts == COUNTED.counts
    user.click(fields.remove)
    assert not user.part.counts


def test_many_notices_open_with_a_button(user):
    bar = user.tab("Pooling").notices
    bar.show_notices([Notice("odd", f"Notice {count}.") for count in range(6)])
    assert bar.more.text() == "Show 3 more" and "Notice 5" not in bar.text()
    user.click(bar.more)
    assert "Notice 5" in bar.text()
