"""Every control of every screen has a name for a screen reader, and can be reached with the Tab key."""

import pytest
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSlider,
    QApplication,
    QComboBox,
    QDialog,
    QHeaderView,
    QLineEdit,
    QPlainTextEdit,
    QRadioButton,
    QScrollBar,
    QTabBar,
    QWidget,
)

from maintopt_gui.frame.tabs import PANES, PART_PANES
from maintopt_gui.plots.canvas import Canvas
from maintopt_gui.widgets import theme
from maintopt_resources import EXPORTS
from studies import example
from user import Key

_CONTROLS = (QAbstractButton, QAbstractItemView, QAbstractSlider, QComboBox, QLineEdit, QPlainTextEdit, QTabBar)
_WORKED_THROUGH_THEIR_OWNER = (QAbstractItemView, QComboBox, QLineEdit, QTabBar)


def controls(area):
    return [
        each
        for each in area.findChildren(QWidget)
        if isinstance(each, _CONTROLS)
        and each.isVisible()
        and each.window() is area
        and not isinstance(each, QHeaderView | QScrollBar)
        and not isinstance(each.parent(), _WORKED_THROUGH_THEIR_OWNER)
    ]


def name_of(widget):
    text = widget.text() if isinstance(widget, QAbstractButton) else ""
    return widget.accessibleName() or (text if any(map(str.isalpha, text)) else "")


def tab_stops(area):
    stops = []
    while (focused := QApplication.focusWidget()) not in stops:
        stops.append(focused)
        QTest.keyClick(focused or area, Key.Key_Tab)
    return stops


def faults_of(user, area, screen):
    user.wait()
    user.activate(area)
    found, plots = controls(area), [each for each in area.findChildren(Canvas) if each.isVisible() and each.chart]
    faults = [f"{type(each).__name__} has no name" for each in (*found, *plots) if not name_of(each)]
    stops = tab_stops(area)
    radio_groups = {each.parent() for each in stops if isinstance(each, QRadioButton)}  # arrows move within one
    faults += [
        f"Tab does not reach '{name_of(each)}'"
        for each in found
        if each.isEnabled()
        and each.isVisible()
        and each not in stops
        and not (isinstance(each, QRadioButton) and each.parent() in radio_groups)
    ]
    return [f"{screen}: {fault}" for fault in faults]


def test_the_start_page_and_every_tab(open_window):
    user = open_window()
    faults = faults_of(user, user.window, "Start")
    user.load(example("plant"))
    for title in PANES:
        pane = user.tab(title)
        for place in user.window.sidebar.model.places if title in PART_PANES else [(0,)]:
            user.document.select(*place)
            faults += faults_of(user, user.window, title)
        for bar in [each for each in pane.findChildren(QTabBar) if each.isVisible()]:
            for index in range(1, bar.count()):
                bar.setCurrentIndex(index)
                faults += faults_of(user, user.window, f"{title}, {bar.tabText(index)}")
    assert not faults, "\n".join(dict.fromkeys(faults))


def test_every_dialog(user):
    user.load(example("plant"))
    menus, faults = user.window.menus.actions, []
    commands = ("Describe…", "Write the task list…", "Write a report…", "Start or resume…", EXPORTS[0].title)
    for opener in ("Adopt all…", "Adopt an interval…", *commands):
        menus[opener].trigger() if opener in commands else user.press(opener)
        dialog = user.dialog(QDialog)
        faults += faults_of(user, dialog, opener)
        user.keys(Key.Key_Escape)
        user.activate()
        assert not QApplication.activeModalWidget(), opener
    assert not faults, "\n".join(dict.fromkeys(faults))


def test_the_keyboard_alone_leads_from_the_start_page_to_an_adopted_plan(open_window):
    user = open_window()

    def tab_to(name):
        for _ in range(60):
            if name_of(QApplication.focusWidget() or user.window).replace("&", "").startswith(name):
                return
            user.keys(Key.Key_Tab)
        raise AssertionError(f"Tab never reached {name}")

    tab_to("A small plant")
    user.keys(Key.Key_Return)
    tab_to("Parts")
    user.keys(Key.Key_Return, "Ctrl+4")
    assert user.window.screen_name == "Model"
    user.keys("Ctrl+0", "Ctrl+Tab")
    assert user.window.screen_name == "What is due"
    user.keys("Ctrl+0")
    tab_to("Adopt all")
    user.keys(Key.Key_Space)
    user.dialog(QDialog)
    user.keys(Key.Key_Return)
    assert sum(each.adopted is not None for each in user.document.study.components) > 4


def _luminance(colour):
    red, green, blue = (
        v / 12.92 if v < 0.04045 else ((v + 0.055) / 1.055) ** 2.4 for v in QColor(colour).getRgbF()[:3]
    )
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


@pytest.mark.parametrize("look", [theme.LIGHT, theme.DARK], ids=["light", "dark"])
def test_text_has_the_contrast_that_wcag_asks_for(look):
    pairs = [
        (look.named[ink], ground) for ink in ("ink", "muted", "main", "alert") for ground in (look.base, look.window)
    ]
    pairs += [(look.named["ink"], look.soft), (look.side_ink, look.side_open), (look.side_muted, look.side_field)]
    for pair in pairs:
        dark, light = sorted(map(_luminance, pair))
        assert (light + 0.05) / (dark + 0.05) >= 4.5, pair
