"""Fields bound to values in the document."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from operator import attrgetter
from typing import Any, Generic, TypeVar

from PySide6.QtWidgets import QBoxLayout, QLabel

from maintopt.errors import InputError
from maintopt.study.base import Frozen
from maintopt_gui.widgets.fields import Choice, Notes, TextField, Tick
from maintopt_gui.widgets.layout import label, row
from maintopt_gui.widgets.radios import Radios

Field = TextField | Notes | Choice | Tick | Radios
T = TypeVar("T", bound=Frozen)
F = TypeVar("F", bound=Field)


@dataclass
class _Binding(Generic[T]):
    fields: tuple[Field, ...]
    read: Callable[[T], tuple[Any, ...]]
    shown: object = None


class Form(Generic[T]):
    """A refused value stays in its field, marked, and the subject is left as it was."""

    def __init__(
        self, subject: Callable[[], T], change: Callable[[str, T, Hashable], None], report: Callable[[str], None]
    ) -> None:
        self._subject, self._change, self._report = subject, change, report
        self._bindings: list[_Binding[T]] = []

    def bind(self, field: F, read: Callable[[T], Any], write: Callable[[T, Any], T]) -> F:
        self.bind_together((field,), lambda subject: (read(subject),), write)
        return field

    def bind_key(self, field: F, key: str) -> F:
        """For a field that holds one of the subject's own values as it is."""
        return self.bind(field, attrgetter(key), lambda subject, value: subject.but(**{key: value}))

    def bind_together(
        self, fields: tuple[Field, ...], read: Callable[[T], tuple[Any, ...]], write: Callable[..., T]
    ) -> None:
        """For values that are only valid together: any of the fields commits them all."""
        self._bindings.append(_Binding(fields, read))

        def commit(field: Field) -> None:
            try:
                changed = write(self._subject(), *(each.value() for each in fields))
                self._report("")
                self._change(
                    f"Change {field.accessibleName().lower() or 'a setting'}",
                    changed,
                    getattr(field, "gesture", None),
                )
            except InputError as error:
                self._report(f"{field.accessibleName()}: {error}")
                _mark((field,), True)
            else:
                _mark(fields, False)

        for field in fields:
            field.committed.connect(lambda field=field: commit(field))

    def refresh(self, owner: Hashable = None) -> None:
        """Show changed values. Half-typed ones stay until their value, or the `owner` of the values, changes."""
        subject = self._subject()
        for binding in self._bindings:
            values = binding.read(subject)
            if (owner, values) != binding.shown:
                binding.shown = owner, values
                for field, value in zip(binding.fields, values, strict=True):
                    field.set_value(value)


def _mark(fields: tuple[Field, ...], invalid: bool) -> None:
    for field in fields:
        if isinstance(field, TextField):
            field.mark(invalid)


def labelled(field: Field, text: str | QLabel = "") -> QBoxLayout:
    """The field's name on the left, and the field on the right."""
    fixed = field.minimumWidth() == field.maximumWidth()
    caption = text if isinstance(text, QLabel) else label(text or field.accessibleName(), wrap=fixed)
    return row((caption, 1), field) if fixed else row(caption, (field, 1))
