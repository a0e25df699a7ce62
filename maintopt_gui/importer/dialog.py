"""The import view."""

from functools import partial
from pathlib import Path

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QDialog, QStackedWidget, QTabBar, QWidget

from maintopt.errors import InputError
from maintopt.files.importing import Imported, Mapping
from maintopt.files.importing.columns.in_words import SAID_BACK
from maintopt.files.importing.mapping import LAYOUT_ROLES, Answer
from maintopt.files.importing.orders.suggestions import Suggestion
from maintopt.files.importing.updating import recipes
from maintopt.files.importing.updating.adoption import Adoption, adopt, for_part
from maintopt.units import counted
from maintopt.views.answer.explaining.changes import changes
from maintopt.views.drawing.page import shortened
from maintopt_gui.importer.memory import layout_key, recall_mapping, remember_mapping
from maintopt_gui.importer.options import ImportOptions
from maintopt_gui.importer.outcome_page import OutcomePage
from maintopt_gui.importer.parts_page import PartsPage
from maintopt_gui.importer.question import Question, open_question, other_notices
from maintopt_gui.importer.reading_page import ENCODINGS, ReadingPage
from maintopt_gui.importer.readings_dialog import NOT_READINGS, ReadingsDialog
from maintopt_gui.importer.session import Session, proposed, reading_of
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets.fields import Choice
from maintopt_gui.widgets.layout import button, column, commit_typing, label, primary, row
from maintopt_gui.widgets.messages import NoticeBar, Strip
from maintopt_gui.widgets.progress import JobProgress
from maintopt_gui.widgets.radios import Radios

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
KINDS = f"Tables (*{' *'.join(TABLE_SUFFIXES)})"


class ImportDialog(QDialog):
    def __init__(self, workspace: Workspace, source: Path | str, parent: QWidget) -> None:
        super().__init__(parent)
        self._source, self._workspace, self._jobs, self._document = (
            source,
            workspace,
            workspace.jobs,
            workspace.document,
        )
        self._name = source.name if isinstance(source, Path) else "The clipboard"
        self.setWindowTitle("Import records")
        self._session: Session | None = None
        self._suggested_for: object = None
        self._may_propose = False  # parts and sorting, once the columns are known
        self._recall = ""  # where the settings came from
        self.mapping = Mapping()
        self.imported: Imported | None = None  # None while the records on show are out of date
        self._settled: Imported | None = None  # the last result, if it left no question open
        self._build()
        self.resize(parent.size() * 0.94)

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():  # no sooner, or the reading would slow the first painting
            self._read()

    def _build(self) -> None:
        part = self._document.part
        self.sheet, self.encoding = Choice("Sheet", letters=14), Choice("Encoding", ENCODINGS, letters=14)
        for choice in (self.sheet, self.encoding):
            choice.committed.connect(self._read)
        whole = f"All rows are for {shortened(part.name, 16)}".replace("&", "&&")
        self.split = Radios("", ((False, whole), (True, "Split them into parts")), across=True)
        self.split.committed.connect(self._choose_split)
        self.tabs = QTabBar(expanding=False)
        self.tabs.setAccessibleName("Sections")
        self.question, self.messages = Question(self._answer), NoticeBar(most=1)
        self.said_back = Strip()
        self.reading = ReadingPage(lambda: self.mapping, self._remap, self.messages.show_error)
        self.parts = PartsPage(self._jobs, lambda: self.mapping, self._remap, self.messages.show_error)
        self.settings, self.outcome, self._pages = self.reading.settings, OutcomePage(), QStackedWidget()
        for page in (self.reading, self.parts, self.outcome):
            self._pages.addWidget(page)
        for name in ("Columns and codes", "Parts and renewals"):
            self.tabs.addTab(name)
        self.tabs.currentChanged.connect(self._pages.setCurrentIndex)
        self.tabs.currentChanged.connect(self._show_account)
        self.options, self.tally = (
            ImportOptions(self._document.study, part, lambda: self._remap(self.mapping)),
            label(bold=True),
        )
        self.cancel, self.accept_button = button("Cancel", self.reject), primary(button("&Import", self._import))
        self.open_plan = primary(button("&Open the plan", self._open_plan))
        for hidden in (self.sheet, self.split, self.tabs, self.open_plan):
            hidden.hide()
        self.encoding.setVisible(isinstance(self._source, Path))
        title = label(shortened(self._name, 60), 1.15, bold=True, wrap=False)
        for each in (title, self.options):
            each.setMinimumWidth(1)  # a long name is cut off, and never widens the dialog
        self.setLayout(
            column(
                row(
                    (title, 1),
                    self.split,
                    self.sheet,
                    self.encoding,
                    spacing=14,
                ),
                self.tabs,
                (self._pages, 1),
                self.question,
                self.said_back,
                self.messages,
                self.options,
                row((self.tally, 1), JobProgress(self._jobs), self.cancel, self.accept_button, self.open_plan),
                margin=12,
            )
        )

    @property
    def _splits(self) -> bool:
        return bool(self.split.value())

    def _read(self) -> None:
        given = self._document.study, self._document.part, self._source, self.sheet.value(), self.encoding.value()
        self._wait()
        self._jobs.submit(
            self,
            lambda watch: Session.read(*given, watch),
            self._start,
            failed=self._refuse,
            cancelled=self.reject,
            label="Reading",
        )

    def _wait(self) -> None:
        self.imported = None
        self.accept_button.setEnabled(False)
        self.reading.record_table.setEnabled(False)

    def _refuse(self, message: str) -> None:
        self._settled = None
        self.question.ask("")
        self.said_back.say("")
        self.messages.show_notices([])
        self.messages.show_error(message)

    def _stopped(self) -> None:
        """The rules and answers stay, so that stopping loses none of them."""
        self.question.ask("Stopped.", (Answer("Go on", self.mapping),))

    def _start(self, session: Session) -> None:
        if session.holds_readings and self._session is None:
            self._session = session
            readings = ReadingsDialog(self._workspace, self._source, self, session.table.sheet or None)
            readings.finished.connect(lambda how: self._start(session) if how == NOT_READINGS else self.reject())
            readings.way_back.show()
            readings.resize(self.size())
            readings.open()
            return
        self._session, self._suggested_for, table = session, None, session.table
        self.sheet.set_options((name, f"Sheet: {name}") for name in table.sheets)
        self.sheet.set_value(table.sheet)
        self.sheet.setVisible(len(table.sheets) > 1)
        self.encoding.setVisible(isinstance(self._source, Path) and not table.sheets)
        self.reading.show_table(table)
        if recipe := session.recipe(False, Mapping()) or session.recipe(True, Mapping()):
            self.mapping = recipes.recalled(session.study, recipe, session.structure)
            message = f"The settings are those with which '{recipe.name}' was imported."
        else:
            self.mapping = recall_mapping(layout_key(session.structure))
            message = "The settings are those of the last file with these headers."
        self._recall = message if self.mapping != Mapping() else ""
        self.parts.parts.settled, self._may_propose = recipe.parts if recipe else (), recipe is None
        self.split.set_value(self.mapping.splits)
        self._choose_split()

    def _choose_split(self) -> None:
        self.tabs.setCurrentIndex(int(self._splits))
        self._remap(self.mapping)

    def _answer(self, mapping: Mapping) -> None:
        """An answer builds on the mapping that was converted, which may lack the latest rules or have a unit added."""
        assert self._session is not None
        own = self.mapping
        added = for_part(own, self._session.study, self._session.part).time_unit
        self._remap(
            mapping.split_like(own).but(time_unit=own.time_unit if mapping.time_unit == added else mapping.time_unit)
        )

    def _remap(self, mapping: Mapping) -> None:
        if (session := self._session) is None:
            return
        self.mapping, splits, how = mapping, self._splits, self.options.chosen
        self._wait()
        self.parts.show_mapping(splits)
        if (columns := reading_of(mapping)) != self._suggested_for:
            self._jobs.submit(
                self,
                lambda watch: session.suggestions(mapping, watch),
                partial(self._propose, columns),
                failed=self._refuse,
                cancelled=self._stopped,
                label="Looking for parts",
            )
            return
        self._jobs.submit(
            self,
            lambda watch: session.converted(mapping, splits, how, watch),
            self._show_result,
            failed=self._refuse,
            cancelled=self._stopped,
            label="Converting",
        )

    def _propose(self, columns: object, answer: tuple[list[Suggestion], bool] | None) -> None:
        (found, is_orders), mapping = answer or ([], False), self.mapping
        self._suggested_for, self.parts.parts.suggestions = columns, found
        if self._may_propose and is_orders and found:
            self._may_propose, (mapping, splits) = False, proposed(mapping, found)
            if splits:
                self.split.set_value(True)
                self.tabs.setCurrentIndex(1)
        self._remap(mapping)

    def _show_result(self, found: tuple[Imported, bool]) -> None:
        session, splits, (result, comes_again) = self._session, self._splits, found
        assert session is not None
        was_asking = any(each.hasFocus() for each in self.question.buttons)
        is_first = self.settings.isHidden()
        self.imported, units = result, session.study.labels if splits else self._document.units
        self.split.setVisible(
            splits or ("group" in LAYOUT_ROLES[result.structure.layout] and bool(result.structure.texts))
        )
        self.reading.show_result(session.table, result, "" if splits else session.part.name, units)
        has_orders = result.structure.layout == "orders" and bool(result.structure.texts)
        self.tabs.setTabText(1, "Parts and renewals" if splits and has_orders else "Parts" if splits else "Renewals")
        self.tabs.setVisible(splits or has_orders)
        if splits or has_orders:
            self.parts.show_result(session.table, result)
        else:
            self.tabs.setCurrentIndex(0)
        self.options.show_result(result, splits, comes_again, units)
        text, answers = open_question(session.table, result, result.mapping.but(until=self.mapping.until))
        self.question.ask(text, answers, is_fault=bool(result.blocking and not result.blocking[0].setting))
        lacks_parts = splits and not result.mapping.splits
        self.messages.show_error("")
        is_settled = not (text or lacks_parts)
        said = [notice.text for notice in result.notices if notice.code in SAID_BACK and is_settled]
        self.said_back.say(" ".join([*said, self._recall] if said else ()).strip(), "warm" if len(said) > 1 else "main")
        self._settled = result if is_settled else None
        self._show_account()
        verb = "&Update" if session.recipe(splits, self.mapping) else "C&reate"
        self.accept_button.setText(
            "&Import"
            if not splits
            else "C&reate the parts"
            if lacks_parts
            else f"{verb} {counted(len(result.parts), 'part')}"
        )
        self.accept_button.setEnabled(not text and not lacks_parts)
        if was_asking or is_first:
            (self.question.buttons[0] if answers else self.accept_button).setFocus()

    def _show_account(self) -> None:
        """What became of each row is told in full beside the cells, and briefly beside the parts."""
        result, beside_parts = self._settled, self.tabs.currentIndex() == 1
        self.messages.show_notices(other_notices(result, beside_parts) if result else [])
        brief = f"{counted(result.read, 'row')} read." if result else ""
        self.tally.setText(result.tally if result and not beside_parts else brief)

    def _import(self) -> None:
        commit_typing()
        session, result = self._session, self.imported
        if session is None or result is None or result.blocking:
            return
        splits = self._splits
        try:
            place = None if splits else self._document.index
            choices = self.options.choices(self._name, session.recipe(splits, self.mapping), place)
        except InputError as error:
            self.messages.show_error(f"Lost production: {error}")
            return
        study = session.study if session.study.components or splits else session.study.but(components=(session.part,))
        self.accept_button.setEnabled(False)
        self._jobs.submit(
            self,
            lambda watch: adopt(study, result, choices, watch),
            self._finish,
            failed=self._refuse,
            cancelled=self._stopped,
            label="Importing",
        )

    def _finish(self, adoption: Adoption) -> None:
        session, before = self._session, self._document.study
        assert session is not None
        self._document.edit(
            "Import records", adoption.study, select=next(iter(adoption.places)) if self._splits else None
        )
        remember_mapping(layout_key(session.structure), self.mapping)
        if self._splits:
            is_update = any(old is not None for old in adoption.places.values())
        else:
            is_update = bool(len(session.part.records)) and self.options.how.value() == "update"
        if not is_update:
            self._open_plan() if self._splits else self.accept()
            return
        self._pages.setCurrentWidget(self.outcome)
        for each in (self.split, self.sheet, self.encoding, self.tabs, self.messages, self.options, self.accept_button):
            each.hide()
        self.said_back.hide()
        self.tally.clear()
        self.cancel.setText("Close")
        self.open_plan.show()
        self.open_plan.setFocus()
        created = list(adoption.places.values()).count(None)
        self._jobs.submit(
            self,
            lambda watch: changes(before, adoption.study, adoption.places, watch),
            lambda found: self.outcome.show_changes(found, created),
            cancelled=self.accept,
            label="Comparing",
        )

    def _open_plan(self) -> None:
        self.accept()
        self._workspace.tab_requested.emit("Plan")

    def done(self, result: int) -> None:
        for channel in (self, self.parts.orders):
            self._jobs.cancel(channel)
        if self._session:
            self.destroyed.connect(partial(self._jobs.submit, object(), self._session.release(), lambda _: None))
        self._session = None
        if self.isVisible():
            self._jobs.hand_over(self.deleteLater)  # in a turn of its own, since its many lists take a while to go
        super().done(result)
