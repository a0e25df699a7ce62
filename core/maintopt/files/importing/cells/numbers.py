"""Numbers as people type them."""

import math
import re
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from maintopt.files.importing.cells.table import EXACT
from maintopt.files.importing.cells.vocabulary import TIME_UNITS
from maintopt.numerics import Array, floats

_SPACES = " '’\xa0\u202f\u2009"
_PLAIN = re.compile(r"[0-9.\n]*")
_THREE_DECIMALS = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_SUFFIX = re.compile(r"(.*?\d)\s*([^\W\d]+)\.?")
_SIGN = r"(?:[A-Z]{0,3}[$€£¥₹₩₽₺₪₦₱฿]|[A-Z]{3}|(?:Rp|Rs|RM|R|[kK]r|S?Fr|zł|Kč|Ft|TL|lei|[eE]uros?)\.?)"
_MONEY = re.compile(rf"^{_SIGN}\s*(?=[-\d.])|(?<=[\d-])\s*{_SIGN}$|[.,]--?$")


def _convention(decimal: str, group: str) -> tuple[re.Pattern[str], dict[int, str | None]]:
    whole = rf"[1-9]\d{{0,2}}(?:[{group}{_SPACES}]\d{{3}})+|\d+"
    pattern = re.compile(rf"[-+]?(?:(?:{whole})(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d+)?", re.ASCII)
    return pattern, {**dict.fromkeys(map(ord, group + _SPACES)), ord(decimal): "."}


_CONVENTIONS = _convention(".", ","), _convention(",", ".")


def readings(text: str) -> tuple[float, float]:
    """The value with a decimal point and with a decimal comma; NaN where that reading is impossible."""
    if text.startswith(EXACT):
        return float(text[1:]), float(text[1:])
    text = text.replace("−", "-")
    point, comma = (float(text.translate(marks)) if form.fullmatch(text) else math.nan for form, marks in _CONVENTIONS)
    return point, comma


def _bare(text: str) -> tuple[str, bool, str | None]:
    """The number without a survivor's plus sign and without a time unit."""
    survived = text.endswith("+") and len(text) > 1
    text = text[:-1].rstrip() if survived else text
    if not text[-1:].isdigit() and (found := _SUFFIX.fullmatch(text[:100])) and found[2].casefold() in TIME_UNITS:
        return found[1], survived, TIME_UNITS[found[2].casefold()]
    return text, survived, None


def value_of(text: str) -> float:
    """Roughly, for judging what a column holds; NaN for no number."""
    point, comma = readings(_bare(text)[0])
    return next((value for value in (point, comma) if math.isfinite(value)), math.nan)


def spaces_part_numbers(cells: list[str]) -> bool:
    """Whether "98 667" is two numbers. The reading in which a column's numbers are more alike is the likelier one."""
    groups = [found for cell in cells if (found := re.findall(r"\d{1,15}", re.sub(r"[.,]\d+", "", cell[:100])))]
    apart = [each for group in groups for each in group]
    if len(apart) == len(groups) or any(each[0] == "0" for each in apart):
        return False
    return bool(2 * np.log(floats(apart)).std() < np.log(floats(["".join(group) for group in groups])).std())


def is_money(text: str) -> bool:
    return is_number(_MONEY.sub("", text))


def currency_of(text: str) -> str:
    found = _MONEY.search(text)
    sign = found[0].strip(" \xa0.,-") if found else ""
    return {"€": "EUR", "£": "GBP", "USD": "$"}.get(sign, sign)


def is_number(text: str) -> bool:
    return not all(map(math.isnan, readings(_bare(text)[0])))


@dataclass
class NumberColumn:
    """Both readings of every cell, until the whole file has shown which one it uses."""

    money: bool = False
    _pieces: list[Array] = field(default_factory=list)  # rows: point, comma, has a plus, is empty
    units: dict[str, int] = field(default_factory=dict)  # each unit or currency typed, and where it first stands
    _size: int = 0

    def add(self, cells: list[str]) -> None:
        piece = np.zeros((4, len(cells)))
        if not self._add_plain(cells, piece):
            for index, cell in enumerate(cells):
                text, survived, unit = (_MONEY.sub("", cell), False, None) if self.money else _bare(cell)
                piece[:, index] = (*readings(text), survived, not cell)
                if self.money and text != cell and is_number(text):
                    unit = currency_of(cell)
                if unit:
                    self.units.setdefault(unit, self._size + index)
        self._pieces.append(piece)
        self._size += len(cells)

    @staticmethod
    def _add_plain(cells: list[str], piece: Array) -> bool:
        """The quick way, for cells of digits and points."""
        if not _PLAIN.fullmatch("\n".join(cells)):
            return False
        try:
            piece[0] = piece[1] = np.array([cell or "nan" for cell in cells], dtype=float)
        except ValueError:
            return False
        piece[3] = np.isnan(piece[0])
        dotted = [index for index, cell in enumerate(cells) if "." in cell]
        piece[1, dotted] = np.nan
        grouped = [index for index in dotted if cells[index][-4:-3] == "." and _THREE_DECIMALS.fullmatch(cells[index])]
        piece[1, grouped] = np.round(piece[0, grouped] * 1000)
        return True

    def finish(self) -> "Readings":
        point, comma, survived, empty = np.concatenate(self._pieces or [np.zeros((4, 0))], axis=1)
        return Readings(point.copy(), comma.copy(), survived > 0, empty > 0, self.units)


@dataclass(frozen=True)
class Readings:
    point: Array
    comma: Array
    survived: NDArray[np.bool_]
    empty: NDArray[np.bool_]
    units: dict[str, int]

    @property
    def ambiguous(self) -> NDArray[np.bool_]:
        return np.asarray((self.point != self.comma) & ~np.isnan(self.point) & ~np.isnan(self.comma))

    @property
    def shown_marks(self) -> set[str]:
        """The decimal marks that some cell proves to be in use."""
        pairs = (".", self.point, self.comma), (",", self.comma, self.point)
        return {mark for mark, own, other in pairs if (~np.isnan(own) & np.isnan(other)).any()}

    @property
    def could_be_thousands(self) -> bool:
        """In a comma-separated file a point is a decimal point, unless the column reads better the other way."""
        doubtful = self.ambiguous
        if (self.point[doubtful] > self.comma[doubtful]).any():
            return True
        whole = self.point[self.point == self.comma]
        if not doubtful.any() or not len(whole):
            return False
        padded = (self.comma[doubtful] % 10 == 0).any()
        return bool(whole.max() < 1000 and (padded or np.median(whole) > 10 * np.median(self.point[doubtful])))

    def values(self, decimal: str | None) -> Array:
        """A cell with only one possible reading gets that; an ambiguous one follows `decimal`, or is NaN."""
        chosen = {".": self.point, ",": self.comma, None: floats(np.nan)}[decimal]
        values = np.where(self.ambiguous, chosen, np.fmax(self.point, self.comma))
        return floats(np.where(np.isinf(values), np.nan, values))
