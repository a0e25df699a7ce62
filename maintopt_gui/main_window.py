"""The main window: it shows the first page, the study or an interview, and wires the parts together."""

from functools import partial
from pathlib import Path

from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget

from maintopt_gui.frame.details import DetailsDialog
from maintopt_gui.frame.faults import FaultReporter
from maintopt_gui.frame.files.answer_files import AnswerFiles
from maintopt_gui.frame.files.sharing import Sharing
from maintopt_gui.frame.files.study_commands import StudyCommands
from maintopt_gui.frame.help import add_help_menu
from maintopt_gui.frame.interviews import Interviews
from maintopt_gui.frame.menus import Menus
from maintopt_gui.frame.sidebar import Sidebar
from maintopt_gui.frame.tabs import PART_PANES, PLANT_PANES, Tabs
from maintopt_gui.frame.welcome import Welcome
from maintopt_gui.importer.dialog import KINDS, ImportDialog
from maintopt_gui.importer.readings_dialog import ReadingsDialog
from maintopt_gui.interview.view import InterviewView
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets import file_dialogs
from maintopt_gui.widgets.fields import take_back_refused
from maintopt_gui.widgets.layout import column, commit_typing, holding, row
from maintopt_gui.widgets.messages import Banner
from maintopt_gui.widgets.progress import JobProgress
from maintopt_resources import EXPORTS

_Key = QKeySequence.StandardKey


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        workspace = self.workspace = Workspace(self)
        self.document, self.banner = workspace.document, Banner()
        self.commands = StudyCommands(workspace, self.banner, self)
        self.sharing = Sharing(workspace, self.banner, self)
        self.answer_files = AnswerFiles(workspace, self.commands.storage, self.banner, self)
        self.faults = FaultReporter(self.banner, self.commands.save)
        self.sidebar = Sidebar(workspace, partial(self.banner.offer, colour="warm"))
        self.tabs = Tabs(workspace)
        self.status = self.tabs.answer
        self.welcome = Welcome(self.commands, self.import_records)
        self.progress = self.sidebar.progress
        self._may_close = False
        self._study_page = holding(row(self.sidebar, (self.tabs, 1), spacing=0))
        self._pages = QStackedWidget()
        for page in (self.welcome, self._study_page):
            self._pages.addWidget(page)
        self.interviews = Interviews(workspace, self.commands, self._pages, self)
        self.welcome.add_footer(JobProgress(workspace.jobs))
        self.setCentralWidget(holding(column(self.banner, (self._pages, 1), spacing=0)))
        self.setAcceptDrops(True)
        self._build_menus()
        self._connect()
        self._update_commands()

    @property
    def interview(self) -> InterviewView | None:
        return self.interviews.view

    @property
    def screen_name(self) -> str:
        """What is in view: "Start", "Interview", or a tab's title."""
        if self.interviews.hides_the_study:
            return "Interview"
        return "Start" if self._pages.currentWidget() is self.welcome else self.tabs.title

    def _build_menus(self) -> None:
        menus, commands, sidebar = Menus(self), self.commands, self.sidebar
        self.menus, add = menus, menus.add
        file = menus.menu("&File")
        add(file, "&New", commands.new, _Key.New, needs_study=False)
        add(file, "&Open…", commands.open, _Key.Open, needs_study=False)
        menus.add_recent_and_examples(file, commands)
        add(file, "&Save", commands.save, _Key.Save, in_interviews=True)
        add(file, "Save &as…", commands.save_as, "Ctrl+Shift+S", in_interviews=True)
        file.addSeparator()
        add(file, "&Import records…", partial(self.import_records, None), "Ctrl+I", needs_study=False)
        exports = file.addMenu("Import an e&xample")
        for export in EXPORTS:
            add(exports, export.title, partial(self.import_records, export.path), needs_study=False)
        add(file, "Write the &task list…", self._open_task_list, "Ctrl+T")
        add(file, "&Write a report…", self.sharing.report, "Ctrl+P")
        file.addSeparator()
        add(file, "&Quit", self.close, "Ctrl+Q", needs_study=False, in_interviews=True)
        edit = menus.menu("&Edit")
        self._undo = add(edit, "&Undo", partial(self._step_through_edits, -1), _Key.Undo, in_interviews=True)
        self._redo = add(
            edit, "&Redo", partial(self._step_through_edits, 1), "Ctrl+Shift+Z; Ctrl+Y", in_interviews=True
        )
        edit.addSeparator()
        add(edit, "&Add a part", sidebar.add_part, "Ctrl+Shift+N")
        add(edit, "Du&plicate the part", sidebar.duplicate_part, "Ctrl+D")
        add(edit, "Re&move the part", sidebar.remove_part)
        add(edit, "Move to a &group…", sidebar.choose_group)
        add(edit, "&Describe…", self._show_details, "Ctrl+E")
        view = menus.menu("&View")
        for title in PLANT_PANES:
            add(view, title, partial(self.tabs.open, title), "Ctrl+0" if title == "Plan" else "")
        view.addSeparator()
        for place, title in enumerate(PART_PANES, 1):
            add(view, title, partial(self.tabs.open, title), f"Ctrl+{place}")
        view.addSeparator()
        add(view, "&Next tab", partial(self.tabs.turn, 1), "Ctrl+Tab")
        add(view, "&Previous tab", partial(self.tabs.turn, -1), "Ctrl+Shift+Tab")
        add(view, "F&ind a part", sidebar.find_part, "Ctrl+F")
        add(view, "&Recompute", self._recompute, "F5")
        add(view, "&Full screen", self._toggle_full_screen, "F11", needs_study=False, in_interviews=True)
        view.addSeparator()
        menus.add_themes(view)
        interview, files = menus.menu("&Interview"), self.answer_files
        add(interview, "&Start or resume…", self.interviews.set_up, "F9")
        interview.addSeparator()
        add(interview, "&Paper questionnaire…", files.print_questionnaire)
        add(interview, "&Type in paper sheets…", files.type_sheets)
        interview.addSeparator()
        add(interview, "&Export the questions…", files.export_questions)
        add(interview, "&Merge answers…", files.merge_answers)
        interview.addSeparator()
        add(interview, "&Read a SHELF file…", files.read_shelf)
        add(interview, "&Write a SHELF file…", files.write_shelf)
        add_help_menu(menus, self.banner, self)

    def _connect(self) -> None:
        workspace, stack = self.workspace, self.document.undo_stack
        self.document.replaced.connect(self._show_study)
        for signal in (stack.indexChanged, stack.cleanChanged, self.commands.storage.path_changed):
            signal.connect(self._update_commands)
        workspace.jobs.refused.connect(self.banner.offer)
        workspace.import_requested.connect(self.import_records)
        workspace.readings_requested.connect(self.import_readings)
        workspace.interview_requested.connect(self.interviews.set_up)
        self.interviews.started.connect(partial(self.banner.say, ""))
        self.interviews.changed.connect(self._update_commands)
        self.interviews.left.connect(self._return_to_study)
        workspace.report_requested.connect(self.sharing.report)
        workspace.part_opened.connect(partial(self.tabs.open, "Cost optimization"))
        self.sidebar.parts.opened.connect(partial(self.tabs.show_side, False))
        self.sidebar.plant.clicked.connect(self._show_the_plant)
        self.tabs.changed.connect(self._mark_the_side)
        workspace.tab_requested.connect(self.tabs.send_to)
        self.sidebar.details_requested.connect(self._show_details)
        self.tabs.plant_header.naming_requested.connect(partial(self._show_details, at_the_title=True))

    def _update_commands(self) -> None:
        if self._may_close:
            return
        stack, has_study = self.document.undo_stack, self._pages.currentWidget() is not self.welcome
        is_hidden = self.interviews.hides_the_study
        can_edit = self.interview is not None or not is_hidden
        self.menus.enable(has_study, is_hidden)
        self.menuBar().setVisible(not is_hidden)
        self._undo.setEnabled(can_edit and stack.index() > self.interviews.undo_floor)
        self._redo.setEnabled(can_edit and stack.canRedo())
        for action, verb, what in (
            (self._undo, "&Undo", stack.undoText()),
            (self._redo, "&Redo", stack.redoText()),
        ):
            action.setText(f"{verb}: {what.replace('&', '&&')}" if what else verb)
        self.setWindowTitle(f"{self.commands.name.replace('[*]', '')}[*] – MaintOpt" if has_study else "MaintOpt[*]")
        self.tabs.plant_header.show_file(self.commands.name if self.commands.storage.path else "")
        self.setWindowModified(self.document.is_modified)

    def _step_through_edits(self, direction: int) -> None:
        commit_typing()
        if direction > 0 or not take_back_refused(self):
            self.document.undo_stack.setIndex(self.document.undo_stack.index() + direction)

    def _show_study(self) -> None:
        self.tabs.start(self.document.study)
        if not (self.interviews.guards_opening() or self.interviews.hides_the_study):
            self._pages.setCurrentWidget(self._study_page)
            if self.focusWidget() is self.sidebar.plant:
                self.tabs.take_focus()
        self._update_commands()

    def _return_to_study(self) -> None:
        self._pages.setCurrentWidget(self._study_page)
        self.tabs.take_focus()
        self._update_commands()

    def _open_task_list(self) -> None:
        self.tabs.show_side(True)
        self.tabs.plant_header.open_task_list()

    def _show_the_plant(self) -> None:
        self.tabs.show_side(True)
        self._mark_the_side()

    def _mark_the_side(self) -> None:
        self.sidebar.show_side(self.tabs.shows_the_plant)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.sidebar.fit(self.width())

    def _recompute(self) -> None:
        self.workspace.planner.resume()
        self.workspace.analyses.recompute()
        if pane := self.tabs.pane:
            pane.reload()

    def _toggle_full_screen(self) -> None:
        self.showNormal() if self.isFullScreen() else self.showFullScreen()

    def _show_details(self, at_the_title: bool = False) -> None:
        commit_typing()
        dialog = DetailsDialog(self.document, self)
        (dialog.title if at_the_title else dialog.name).setFocus()
        dialog.open()

    def import_records(self, source: Path | str | None) -> None:
        commit_typing()
        if source := source or file_dialogs.ask_to_open(self, "Import records", KINDS):
            if self._pages.currentWidget() is self.welcome:
                self.commands.new()
            if not self.tabs.shows_the_plant:
                self.tabs.open("Data")
            ImportDialog(self.workspace, source, self).open()

    def import_readings(self, source: Path | str | None) -> None:
        commit_typing()
        if source := source or file_dialogs.ask_to_open(self, "Import readings of wear", KINDS):
            ReadingsDialog(self.workspace, source, self).open()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        urls = event.mimeData().urls()
        if len(urls) == 1 and urls[0].isLocalFile() and not self.interviews.hides_the_study:
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        path = Path(event.mimeData().urls()[0].toLocalFile())
        (self.commands.open_path if path.suffix.lower() == ".maintopt" else self.import_records)(path)

    def closeEvent(self, event: QCloseEvent) -> None:
        commit_typing()
        if self.document.is_modified and not self._may_close:
            event.ignore()
            self.commands.once_saved(self.close_without_asking)
            return
        self._may_close = True
        self.workspace.jobs.shut_down()
        self.commands.finish()

    def close_without_asking(self) -> None:
        self._may_close = True
        self.close()
