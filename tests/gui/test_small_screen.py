"""The window at 1024×600, as on a projector, or a laptop at 125%."""

from PySide6.QtWidgets import QAbstractButton, QScrollArea

from maintopt.study.edits import with_component_name
from maintopt.study.modes import with_mode_name
from maintopt_gui.frame.tabs import PANES
from maintopt_gui.widgets.section_bar import SectionBar
from studies import example

LONG = "Hauptkühlwasserpumpengleitringdichtung" * 6


def clipped(pane):
    """Buttons that are narrower than their text, and columns that would scroll sideways."""
    buttons = [each for each in pane.findChildren(QAbstractButton) if each.isVisible() and each.text()]
    areas = [each for each in pane.findChildren(QScrollArea) if each.isVisible()]
    return [each.text() for each in buttons if each.width() < each.minimumSizeHint().width()] + [
        "a column" for each in areas if each.horizontalScrollBar().maximum()
    ]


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
                user.click(pane.card.details)
            for place in user.window.sidebar.model.places:
                user.document.select(*place)
                user.wait()
                for section in sections(user, pane):
                    assert user.window.size().toTuple() == (1024, 600), (title, place, section)
                    faults += [f"{title}, {section}, part {place.part}: {each}" for each in clipped(pane)]
    assert not faults, "\n".join(faults)
