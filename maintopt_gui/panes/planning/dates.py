"""A field for a date that may be left empty."""

import datetime
import re

from PySide6.QtCore import QLocale

from maintopt.errors import InputError
from maintopt_gui.widgets.fields import TextField
from maintopt_gui.widgets.layout import letters_wide


def parse_date(text: str) -> str:
    """As year-month-day. A date that ends with its year is read in the user's own order."""
    if not text:
        return ""
    found = re.fullmatch(r"(\d{1,4})[-./ ]+(\d{1,2})[-./ ]+(\d{1,4})", text)
    first, second, last = found.groups() if found else ("", "", "")
    is_month_first = "." not in text and QLocale().dateFormat(QLocale.FormatType.ShortFormat).startswith("M")
    fields = (
        (first, second, last) if len(first) == 4 else (last, first, second) if is_month_first else (last, second, first)
    )
    try:
        if len(fields[0]) == 4:
            return datetime.date(*map(int, fields)).isoformat()
    except ValueError:
        pass
    raise InputError(f"'{text[:40]}' is not a date. Write the year, month and day, like {datetime.date.today()}.")


class DateField(TextField):
    def __init__(self, name: str, placeholder: str = "today") -> None:
        super().__init__(name, placeholder)
        self.setFixedWidth(letters_wide(self, 12) + 10)
        self.setToolTip("Year, month and day, like 2030-03-31")

    def value(self) -> str:
        return parse_date(self.text().strip())
