"""Works the window as a person does, with real mouse and key events."""

import time

from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QGuiApplication, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QCheckBox, QRadioButton

from maintopt_gui.frame.tabs import PLANT_PANES
from maintopt_gui.interview.setup import InterviewSetup

LEFT, Key = Qt.MouseButton.LeftButton, Qt.Key


class User:
    def __init__(self, window):
        self.window, self.document = window, window.document

    @property
    def part(self):
        return self.document.component

    @property
    def pane(self):
        return self.window.tabs.pane

    @property
    def status(self):
        self.wait()
        return self.window.status.text()

    def shown_answer(self):
        shown = self.window.status
        return "\n".join(filter(None, (each.text() for each in (shown.name, shown.adopted, shown.tiles, shown.lines))))

    def wait(self):
        for _ in range(60_000):
            QApplication.processEvents()
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
            if self.window.workspace.jobs.is_idle:
                QApplication.processEvents()
                if self.window.workspace.jobs.is_idle:
                    return
            # Not qWait, which keeps the interpreter from the workers.
            time.sleep(0.001)
        raise AssertionError("the workers never finished")

    def activate(self, window=None):
        window = window or self.window
        window.activateWindow()
        assert QTest.qWaitForWindowActive(window)

    def load(self, study):
        self.window.commands.storage.start(study)
        self.wait()

    def click(self, widget):
        assert widget.isVisible() and widget.isEnabled()
        is_tick = isinstance(widget, QCheckBox | QRadioButton)
        QTest.mouseClick(widget, LEFT, pos=QPoint(8, widget.height() // 2) if is_tick else widget.rect().center())
        self.wait()

    def press(self, text, within=None):
        buttons = (within or self.window).findChildren(QAbstractButton)
        self.click(next(each for each in buttons if each.isVisible() and each.text().replace("&", "") == text))

    def choose_tab(self, bar, title):
        place = next(index for index in range(bar.count()) if bar.tabText(index) == title)
        QTest.mouseClick(bar, LEFT, pos=bar.tabRect(place).center())
        self.wait()

    def tab(self, title):
        """The plant's or the selected part's."""
        tabs, sidebar = self.window.tabs, self.window.sidebar
        if title in PLANT_PANES and not tabs.shows_the_plant:
            self.click(sidebar.plant)
        elif title not in PLANT_PANES and tabs.shows_the_plant:
            if self.document.place in sidebar.model.lines:
                self.click_cell(sidebar.parts, sidebar.model.lines.index(self.document.place), 0)
            else:
                self.keys("Ctrl+1")
        self.choose_tab(tabs.side.tabs.tabBar(), title)
        assert tabs.title == title
        return self.pane

    def keys(self, *keys):
        """To whatever has the focus: a Qt key, a text, or a shortcut such as "Ctrl+Z"."""
        for key in keys:
            target = QApplication.focusWidget() or QApplication.activeWindow()
            if isinstance(key, Key):
                QTest.keyClick(target, key)
            elif key.startswith(("Ctrl+", "Alt+", "Shift+")):
                combination = QKeySequence(key)[0]
                QTest.keyClick(target, combination.key(), combination.keyboardModifiers())
                # A button's own key presses it, and lets go a moment later.
                while any(each.isDown() for each in self.window.findChildren(QAbstractButton)):
                    QTest.qWait(10)
            else:
                for letter in key:  # the first may move the focus
                    QTest.keyClicks(QApplication.focusWidget() or target, letter)
            self.wait()

    def type(self, field, text):
        self.click(field)
        assert field.hasFocus()
        self.keys("Ctrl+A", Key.Key_Delete, str(text), Key.Key_Return)

    def choose(self, box, text):
        place = next(index for index in range(box.count()) if text in box.itemText(index))
        assert box.isVisible()
        box.setFocus()
        if box.currentIndex() == place:
            QTest.keyClick(box, Key.Key_Up if place else Key.Key_Down)
        box.showPopup()
        box.view().setCurrentIndex(box.model().index(place, 0))
        QTest.keyClick(box.view(), Key.Key_Return)
        self.wait()
        self.activate(box.window())

    def drag(self, canvas, *points, release=True):
        """Through points given in the plot's own values."""
        places = [canvas.to_pixels(*point).toPoint() for point in points]
        QTest.mousePress(canvas.viewport(), LEFT, pos=places[0])
        for place in places[1:]:
            QTest.mouseMove(canvas.viewport(), place)
        if release:
            QTest.mouseRelease(canvas.viewport(), LEFT, pos=places[-1])
        self.wait()

    def click_cell(self, table, row, column, tick=False):
        table.scrollTo(table.model().index(row, column))
        box = table.visualRect(table.model().index(row, column))
        QTest.mouseClick(
            table.viewport(), LEFT, pos=QPoint(box.left() + 10, box.center().y()) if tick else box.center()
        )
        self.wait()

    def type_cell(self, table, row, column, text):
        self.click_cell(table, row, column)
        self.keys(Key.Key_F2, "Ctrl+A", str(text), Key.Key_Return)

    def copy(self, text):
        QGuiApplication.clipboard().setText(text)

    def dialog(self, kind):
        self.wait()
        found = next(each for each in self.window.findChildren(kind) if each.isVisible())
        self.activate(found)
        return found

    def enter_costs(self, preventive, failure):
        prices = self.tab("Cost optimization").inputs.prices
        self.type(prices["cost", "preventive"], preventive)
        self.type(prices["cost", "failure"], failure)

    def give_bars(self, *points):
        """Draws a histogram through (age, count) points, in six intervals of 6 unless it has intervals already."""
        editor = self.tab("Answers").editor
        if editor.answer is None:
            self.type(editor.reach, 24)
            self.type(editor.step, 6)
        self.drag(editor.bars, *points)
        return editor

    def give_ages(self, method, *ages):
        """In the order in which they are asked."""
        pane = self.tab("Answers")
        self.choose(pane.method, method)
        self.click(pane.editor.restart())
        for age in ages:
            self.keys("Ctrl+A", str(age), Key.Key_Return)
        return pane.editor

    def interview(self, expert="", second_round=False):
        """Starts one about every part."""
        self.keys(Key.Key_F9)
        setup = self.dialog(InterviewSetup)
        self.keys(expert)
        if second_round:
            self.click(setup.second_round)
        self.click(setup.start)
        self.activate()
        return self.window.interview
