"""Failures that were only counted, typed as a sentence."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from maintopt.errors import InputError
from maintopt.files.typed import AgeUnit
from maintopt.files.typed_counts import checked_count, period_of, typed_count, usual_interval, with_typed_count
from maintopt.pooling.remembered import remembered_count
from maintopt.study import Component
from maintopt.study.experts.replies import takes_counts
from maintopt.views.drawing.page import shortened
from maintopt.views.evidence.counts import count_in_words, counts_in_words, rate_in_words
from maintopt_gui.state.document import Document
from maintopt_gui.widgets.fields import AgeField, NumberField
from maintopt_gui.widgets.layout import button, column, label, prose, quiet, row


class CountedFailures(QWidget):
    """Its owner calls `refresh` whenever the document changes, and shows what it `report`s."""

    def __init__(self, document: Document, report: Callable[[str], None]) -> None:
        super().__init__()
        self._document, self._report = document, report
        self._shown: object = None
        self.units = NumberField("Number in use", letters=5, whole=True)
        self.failures = NumberField("Failures counted", letters=5, whole=True)
        self.period = AgeField("Time in which they failed", self._age_unit, letters=8)
        self.interval = AgeField("Age at which they were changed", self._age_unit, "never", letters=7)
        self._fields = self.units, self.failures, self.period, self.interval
        for field in self._fields:
            field.committed.connect(lambda field=field: self._take(field))
        self._times, self.meaning = label(wrap=False), prose(muted=True)
        self.remove = quiet(button("Remove", lambda: self._edit(with_typed_count(self._document.part, None))))
        self.remove.setAccessibleName("Remove the counted failures")
        have, some, failed = (label(words, wrap=False) for words in ("We have", "and", "failed in"))
        sentence = have, self.units, some, self.failures, failed, self.period, self._times, self.interval
        self.setLayout(column(row(*sentence, self.remove, None, spacing=6), self.meaning, spacing=3))

    def _age_unit(self) -> AgeUnit:
        return AgeUnit.of(self._document.part, self._document.study)

    def refresh(self) -> None:
        part, count = self._document.part, typed_count(self._document.part)
        values = (
            (count.units, count.failures, period_of(count), count.interval)
            if count
            else (part.units or None, None, None, usual_interval(part))
        )
        if (self._document.selection, values) != self._shown:
            self._shown = self._document.selection, values
            for field, value in zip(self._fields, values, strict=True):
                field.set_value(value)
        self._times.setText(f"{shortened(self._document.units.times, 10)}, changed at")
        self.remove.setVisible(count is not None)
        self.meaning.setText(self._meaning(part))

    def _meaning(self, part: Component) -> str:
        count, units = typed_count(part), self._document.units
        said = [rate_in_words(count, units)] if count else []
        if others := [each for each in part.counts if each is not count]:
            said.append(f"{'Also counted' if count else 'Counted'}: {counts_in_words(others, units)}.")
        if remembered := remembered_count(part, []):
            said.append(f"The experts remember {count_in_words(remembered, units)}. A count here takes its place.")
        if part.counts and not takes_counts(part):
            said.append("This part's model cannot use counted failures.")
        elif part.records.failed.any() or others:
            said.append("Count only other failures here, or they count twice.")
        return " ".join(said) or "For failures whose ages nobody knows. The time can be typed as “3 years”."

    def _take(self, typed: NumberField) -> None:
        part = self._document.part
        try:
            units, failures, period, interval = (field.value() for field in self._fields)
            if failures is None and period is None:
                self._edit(with_typed_count(part, None))
            elif units is not None and failures is not None and period is not None:
                self._edit(with_typed_count(part, checked_count(units, failures, period, interval or None)))
            elif typed_count(part):
                raise InputError("A count needs the first three numbers. Enter them, or remove it.")
        except InputError as error:
            typed.mark(True)
            self._report(str(error))
        else:
            self._report("")
            for field in self._fields:
                field.mark(False)

    def _edit(self, part: Component) -> None:
        self._document.edit_part("Change the counted failures", part)
