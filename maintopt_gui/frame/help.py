"""The Help menu."""

from functools import partial

from PySide6.QtWidgets import QWidget

from maintopt.errors import InputError
from maintopt_gui.frame.menus import Menus
from maintopt_gui.frame.self_check import show_self_check
from maintopt_gui.manual.window import CONTENTS, show_manual
from maintopt_gui.persistence import shortcuts
from maintopt_gui.widgets.messages import Banner


def _set_in_menu(banner: Banner, added: bool) -> None:
    try:
        banner.offer(shortcuts.set_added(added), colour="good")
    except InputError as error:
        banner.offer(str(error))


def add_help_menu(menus: Menus, banner: Banner, window: QWidget) -> None:
    menu = menus.menu("&Help")
    add = partial(menus.add, menu, needs_study=False)
    add("&Manual", partial(show_manual, window, CONTENTS), "F1", in_interviews=True)
    menu.addSeparator()
    add("&Check this installation…", partial(show_self_check, window))
    if shortcuts.IS_POSSIBLE:
        add(f"&Add to the {shortcuts.MENU}", partial(_set_in_menu, banner, True))
        remove = add(f"&Remove from the {shortcuts.MENU}", partial(_set_in_menu, banner, False))
        menu.aboutToShow.connect(lambda: remove.setVisible(shortcuts.is_added()))
