"""The tutorial's steps, by mouse and keys. A test reads the page against them, and they give its pictures."""

from PySide6.QtWidgets import QLineEdit

from maintopt_gui.frame.details import DetailsDialog
from maintopt_gui.frame.files.report_dialog import ReportDialog
from maintopt_gui.importer.dialog import ImportDialog
from maintopt_gui.interview.setup import InterviewSetup
from maintopt_gui.panes.planning.adopt_several import AdoptSeveralDialog
from maintopt_gui.panes.planning.task_list import TaskListDialog
from maintopt_resources import EXPORTS
from user import Key

ENTER, NEXT = Key.Key_Return, Key.Key_PageDown
NEW_YEAR = "2025-01-01"


def open_part(user, name):
    position = [part.name for part in user.document.study.components].index(name)
    sidebar = user.window.sidebar
    user.click_cell(sidebar.parts, sidebar.model.lines.index((position, None)), 0)


def fill(user, within, **texts):
    """Fields by their accessible names, with underscores for spaces."""
    fields = {each.accessibleName(): each for each in within.findChildren(QLineEdit) if each.isVisible()}
    for name, text in texts.items():
        user.click(fields[name.replace("_", " ")])
        user.keys("Ctrl+A", text, Key.Key_Tab)


def read_the_export(user, look):
    user.press("No export at hand? Try a made-up one")
    dialog = user.dialog(ImportDialog)
    user.press("Up to 2024-12-29", dialog)
    for row in (4, 3):
        user.click_cell(dialog.parts.part_table, row, 0, tick=True)
    user.click_cell(dialog.parts.part_table, 0, 1)
    look("import", dialog)
    user.press("Create 3 parts", dialog)
    user.activate()
    user.press("Name the plant…")
    details = user.dialog(DetailsDialog)
    fill(user, details, Title="Pump station")
    user.press("Close", details)
    user.activate()
    look("first-plan", user.window)


def price_the_stops(user, look):
    page = user.tab("Plan").page
    user.press("Enter it")
    user.keys("1000", ENTER, Key.Key_Escape)
    for column, hours in (("down_preventive", "1"), ("down_failure", "12")):
        user.click_cell(page.table, 0, page.model.keys.index(column))
        user.keys("Ctrl+Shift+Down", hours, ENTER)
    look("grid", user.window)


def ask_a_fitter(user, look):
    open_part(user, "Impeller")
    look("too-few", user.window)
    user.press("Ask an expert…")
    setup = user.dialog(InterviewSetup)
    user.keys("Fitter")
    user.click(setup.start)
    user.activate()
    user.keys("Alt+H", NEXT, NEXT, "9 years", ENTER, "7", ENTER, "11", ENTER, NEXT)
    look("interview", user.window)
    user.press("Yes, that sounds right")
    user.keys("The sand wears the vanes thin", NEXT)
    user.press("Finish")
    user.press("Show the study")
    look("after-interview", user.window)


def decide(user, look, choose_file, folder):
    open_part(user, "Mechanical seal")
    user.tab("Data")
    look("orders", user.window)
    user.tab("Cost optimization")
    look("answer", user.window)
    user.tab("Plan")
    user.press("Adopt all…")
    adopting = user.dialog(AdoptSeveralDialog)
    fill(user, adopting, Reason="Agreed with operations", Date=NEW_YEAR)
    look("adopt", adopting)
    user.click(adopting.confirm)
    user.activate()
    look("plan", user.window)
    choose_file(folder / "plan.pdf")
    user.press("Write a report…")
    report = user.dialog(ReportDialog)
    fill(user, report, Prepared_by="Reliability engineer")
    user.click(report.write)
    user.activate()
    choose_file(folder / "tasks.csv")
    user.press("Task list…")
    user.click(user.dialog(TaskListDialog).save)
    user.activate()
    user.press("Task list…")
    tasks = user.dialog(TaskListDialog)
    fill(user, tasks, In_effect_from=NEW_YEAR)
    look("tasks", tasks)
    user.press("Put into effect", tasks)
    user.activate()


def look_back(user, look):
    user.window.menus.actions[EXPORTS[1].title].trigger()
    dialog = user.dialog(ImportDialog)
    user.click(dialog.question.buttons[0])
    user.click(dialog.accept_button)
    look("update", dialog)
    user.press("Close", dialog)
    user.activate()
    pane = user.tab("Review")
    user.choose_tab(pane.sections, "Forecast against actual")
    look("review", user.window)
    user.choose_tab(pane.sections, "What stands out")
    look("findings", user.window)


def follow(user, look, choose_file, folder):
    """From the start page. `look(name, window)` is called wherever the page shows or quotes the screen."""
    read_the_export(user, look)
    price_the_stops(user, look)
    ask_a_fitter(user, look)
    decide(user, look, choose_file, folder)
    look_back(user, look)
