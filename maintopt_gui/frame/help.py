"""The Help menu."""

from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QDialog, QWidget

from maintopt.errors import InputError
from maintopt_gui.frame.menus import Menus
from maintopt_gui.frame.self_check import show_self_check
from maintopt_gui.manual.screens import CONTENTS
from maintopt_gui.manual.window import explain_screen, show_manual
from maintopt_gui.persistence import shortcuts
from maintopt_gui.widgets.messages import Banner


class _KeyInDialogs(QObject):
    """Hands an action to each of a window's dialogs, which would otherwise block its key."""

    def __init__(self, action: QAction, window: QWidget) -> None:
        super().__init__(window)
        self._action, self._window = action, window
        if isinstance(application := QApplication.instance(), QApplication):
            application.focusChanged.connect(self._hand_over)

    def _hand_over(self) -> None:
        front = QApplication.activeWindow()
        is_new_dialog = isinstance(front, QDialog) and self._action not in front.actions()
        if front and is_new_dialog and front in self._window.findChildren(QDialog):
            front.addAction(self._action)


def _set_in_menu(banner: Banner, added: bool) -> None:
    try:
        banner.offer(shortcuts.set_added(added), colour="good")
    except InputError as error:
        banner.offer(str(error))


def add_help_menu(menus: Menus, banner: Banner, window: QWidget) -> None:
    menu = menus.menu("&Help")
    add = partial(menus.add, menu, needs_study=False)
    _KeyInDialogs(add("Help on this &screen", partial(explain_screen, window), "F1", in_interviews=True), window)
    add("&Manual", partial(show_manual, window, CONTENTS), in_interviews=True)
    menu.addSeparator()
    add("&Check this installation…", partial(show_self_check, window))
    if shortcuts.IS_POSSIBLE:
        add(f"&Add to the {shortcuts.MENU}", partial(_set_in_menu, banner, True))
        remove = add(f"&Remove from the {shortcuts.MENU}", partial(_set_in_menu, banner, False))
        menu.aboutToShow.connect(lambda: remove.setVisible(shortcuts.is_added()))
