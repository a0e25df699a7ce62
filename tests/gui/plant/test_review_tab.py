from PySide6.QtCore import Qt

from maintopt import Study, save_study
from maintopt.study import Adopted, Component
from maintopt.study.planning import Expected
from plants import date, steady, study_of


def plant():
    seals = steady("Seal", range(1, 6), 200, 1000) + steady("Seal", [0], 40, 1000)
    study = study_of(seals + steady("<b>Belt", [1], 300, 1000, cost=5000), 1000)
    adopted = Adopted(date=date(635), expected=Expected(6, 2, (2, 2), 200, 200))
    return study.but(
        components=tuple(each.but(adopted=adopted) if each.name == "Seal" else each for each in study.components)
    )


def test_from_the_money_to_the_orders_and_the_part(user):
    user.load(plant())
    pane = user.tab("Review")
    page = pane.page
    assert [row[0] for row in page.model.grid.rows] == ["<b>Belt", "Seal"] and page.orders.size == 4
    user.click_cell(page.table, 1, 0)
    user.choose(pane.period, "2020")
    assert page.orders.size == 20 and "to 31 Dec 2020" in pane.headline.text()
    user.click(page.by.buttons[False])
    assert page.model.text(0, 0) == "P1" and page.orders.text(0, 1) == "<b>Belt"
    user.click(page.by.buttons[True])
    user.click_cell(page.table, 1, 0)
    user.keys(Qt.Key.Key_Return)
    assert user.part.name == "Seal" and user.window.tabs.title == "Data"


def test_findings_and_forecasts(user):
    user.load(plant())
    pane = user.tab("Review")
    user.choose_tab(pane.sections, "What stands out")
    assert pane.page.list.item(0).text().startswith("Seal: P0 fails 6 times")
    assert pane.page.chart.canvas.chart.y.names[0][1] == "P0"
    user.choose_tab(pane.sections, "Forecast against actual")
    assert pane.page.model.grid.rows[0][:4] == ["Seal", "Worse", "14", "0 to 5"] and not pane.period.isVisible()


def test_a_study_with_no_orders_says_what_to_do(user):
    user.load(plant())
    pane = user.tab("Review")
    user.choose(pane.period, "2020")
    user.load(Study((Component("A"), Component("B"))))
    user.tab("Review")
    assert pane.import_button.isVisible() and "dated work orders" in pane.nothing.text()


def test_the_report_has_the_review(command, tmp_path):
    save_study(plant(), tmp_path / "a.maintopt")
    assert command("report", tmp_path / "a.maintopt", "-o", tmp_path / "a.html")[0] == 0
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "P0 fails 6 times" in page and "Forecast against actual" in page and "<b>Belt" not in page
