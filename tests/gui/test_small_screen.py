"""The window at 1024×600, as on a projector, or a laptop at 125%."""

import pytest
from PySide6.QtWidgets import QAbstractButton, QScrollArea

from maintopt import Component, Mode, Study
from maintopt.study.edits import with_component_name
from maintopt.study.modes import with_mode_name
from maintopt.views.drawing.chart import Axis, Chart
from maintopt_gui.frame.tabs import PANES, PART_PANES
from maintopt_gui.plots.canvas import Canvas
from maintopt_gui.plots.chart_view import ChartView
from maintopt_gui.widgets.section_bar import SectionBar
from studies import example

LONG = "Hauptkühlwasserpumpengleitringdichtung" * 6


def clipped(pane):
    """Buttons that are narrower than their text, columns that would scroll sideways, and plots' titles."""
    buttons = [each for each in pane.findChildren(QAbstractButton) if each.isVisible() and each.text()]
    areas = [each for each in pane.findChildren(QScrollArea) if each.isVisible()]
    return [
        *["the pane's height"] * (pane.height() < pane.minimumSizeHint().height()),
        *(each.text() for each in buttons if each.width() < each.minimumSizeHint().width()),
        *("a column" for each in areas if each.horizontalScrollBar().maximum()),
        *(title for view in pane.findChildren(ChartView) if view.isVisible() for title in cut_titles(view)),
    ]


def lies_within(ruler, canvas):
    margin = ruler.label.document().documentMargin()
    title = ruler.label.sceneBoundingRect().adjusted(margin, margin, -margin, -margin)
    return canvas.sceneRect().adjusted(-1, -1, 1, 1).contains(title)


def cut_titles(view):
    canvas, chart, heading = view.canvas, view.canvas.chart, view._title
    if chart is None:
        return
    if heading.isVisible() and (
        heading.text().split() != chart.title.split() or heading.sizeHint().width() > heading.width() + 2
    ):
        yield chart.title
    for ruler, title in ((canvas._left, chart.y.label), (canvas._bottom, chart.x.label)):
        if title and not (ruler.label.toPlainText().split() == title.split() and lies_within(ruler, canvas)):
            yield title


def places(user, title):
    """Those tabs of the plant that say nothing of the selected part look the same for each."""
    return user.window.sidebar.model.places[: None if title in (*PART_PANES, "Plan") else 1]


def sections(user, pane):
    """Shows each in turn, and then the first again."""
    yield ""
    for bar in [each for each in pane.findChildren(SectionBar) if each.isVisible()]:
        for place in (*range(1, bar.count()), 0):
            bar.setCurrentIndex(place)
            user.wait()
            yield bar.tabText(place)


def test_every_tab_fits_for_every_kind_of_part_whatever_its_name(user):
    study = example("plant")
    for index in range(len(study.components)):
        study = with_component_name(study, index, f"{index}{LONG}")
    study = study.but(
        components=tuple(with_mode_name(part, 0, LONG) if part.modes else part for part in study.components)
    )
    user.window.resize(1024, 600)
    user.load(study)
    faults = []
    for title in PANES:
        pane = user.tab(title)
        for detailed in (False, True) if title in ("Model", "Cost optimization") else (False,):
            if detailed:
                user.click(pane.details)
            for place in places(user, title):
                user.document.select(*place)
                user.wait()
                for section in sections(user, pane):
                    assert user.window.size().toTuple() == (1024, 600), (title, place, section)
                    faults += [f"{title}, {section}, part {place.part}: {each}" for each in clipped(pane)]
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("size", [(150, 110), (260, 150), (420, 190)])
def test_axis_titles_fit_a_small_plot(user, size):
    canvas = Canvas()
    canvas.setParent(user.window)
    canvas.resize(*size)
    canvas.show()
    canvas.show_chart(Chart("", Axis("Age"), Axis("Share")))
    user.wait()
    canvas.show_chart(
        Chart("", Axis("Age at which the part is replaced (months)"), Axis("Failures per 100 parts a month", 5e4))
    )
    user.wait()
    assert lies_within(canvas._left, canvas)
    assert lies_within(canvas._bottom, canvas)


@pytest.mark.parametrize("title", ["Best interval (months)", "EUR a year, for 6 units", "Parts working at each age"])
def test_titles_stay_whole_at_every_size_on_the_way_down(user, title):
    view = ChartView(user.window.workspace.jobs)
    view.setParent(user.window)
    view.show()
    view.show_chart(Chart(title, Axis(title), Axis(title)))
    for shrunk in range(0, 201, 2):
        view.resize(440 - shrunk, 340 - shrunk)
        user.wait()
        assert not list(cut_titles(view)), view.size()


def test_a_banner_over_many_doubts_does_not_heighten_the_window(user):
    user.window.resize(1024, 600)
    user.load(Study((Component("Kept", modes=tuple(map(Mode, "ABCD"))), Component("Gone"))))
    user.tab("Answers")
    user.document.select(1)
    user.click(user.window.sidebar.remove)
    user.click(user.window.status.lines.more)
    assert len(user.window.status.lines.text().splitlines()) > 3 and user.window.height() == 600


def _with_slips(study):
    """Zeros too many or too few, which make sums of fifty digits."""
    return study.but(
        components=tuple(
            part.but(use_per_year=1e12, current_interval=1e-9, units=10_000) if part.policy_kind != "test" else part
            for part in study.components
        )
    )


@pytest.mark.parametrize(
    "change",
    [_with_slips, lambda study: study.but(currency=LONG), lambda study: study.but(time_unit=LONG)],
    ids=["numbers", "currency", "time unit"],
)
def test_no_long_word_in_a_result_widens_the_window(user, change):
    user.window.resize(1024, 600)
    user.load(change(example("plant")))
    for title in PANES:
        user.tab(title)
        for place in places(user, title):
            user.document.select(*place)
            for _ in range(3):  # a new least width climbs the layouts one round at a time
                user.wait()
            assert user.window.width() == 1024, (title, place)
