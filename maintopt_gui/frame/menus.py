"""Building menus whose shortcuts also work while the menu bar is hidden."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from maintopt_gui.frame.files.study_commands import StudyCommands
from maintopt_gui.persistence import preferences
from maintopt_gui.widgets import theme
from maintopt_resources import EXAMPLES


class Menus:
    def __init__(self, window: QMainWindow) -> None:
        self._window = window
        self.actions: dict[str, QAction] = {}
        self.for_study: list[QAction] = []  # of no use on the first page
        self.outside_interviews: list[QAction] = []

    def menu(self, title: str) -> QMenu:
        return self._window.menuBar().addMenu(title)

    def add(
        self,
        menu: QMenu,
        text: str,
        act: Callable[[], object],
        keys: str | QKeySequence.StandardKey = "",
        *,
        needs_study: bool = True,
        in_interviews: bool = False,
    ) -> QAction:
        action = self.actions[text.replace("&", "")] = menu.addAction(text)
        action.triggered.connect(lambda: act())
        if isinstance(keys, str):
            action.setShortcuts(QKeySequence.listFromString(keys) if keys else [])
        else:
            action.setShortcuts(keys)
        self._window.addAction(action)
        self.for_study += [action] * needs_study
        self.outside_interviews += [action] * (not in_interviews)
        return action

    def enable(self, has_study: bool, interviewing: bool) -> None:
        for action in self.actions.values():
            action.setEnabled(
                (has_study or action not in self.for_study) and not (interviewing and action in self.outside_interviews)
            )

    def add_recent_and_examples(self, menu: QMenu, commands: StudyCommands) -> None:
        self.recent, examples = menu.addMenu("Open &recent"), menu.addMenu("Open an &example")
        self.recent.aboutToShow.connect(partial(self._list_recent, commands))
        for example in EXAMPLES:
            self.add(examples, example.title, partial(commands.open_example, example), needs_study=False)

    def _list_recent(self, commands: StudyCommands) -> None:
        self.recent.clear()
        for path in preferences.recent_files():
            self.recent.addAction(str(path).replace("&", "&&"), partial(commands.open_path, path))
        if self.recent.isEmpty():
            self.recent.addAction("None yet").setEnabled(False)

    def add_themes(self, menu: QMenu) -> None:
        group = QActionGroup(menu)
        for choice, text in (
            ("system", "Follow the &system's theme"),
            ("light", "&Light theme"),
            ("dark", "&Dark theme"),
        ):
            action = self.add(menu, text, partial(_choose_theme, choice), needs_study=False)
            action.setCheckable(True)
            action.setChecked(choice == preferences.recall("theme", "system"))
            group.addAction(action)


def _choose_theme(choice: str) -> None:
    preferences.remember("theme", choice)
    theme.apply(choice)
