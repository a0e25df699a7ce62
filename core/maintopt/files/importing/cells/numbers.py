"""Numbers as people type them."""

import math
import re
from collections.abc import Iterable

import numpy as np

from maintopt.files.importing.cells.table import EXACT
from maintopt.files.importing.cells.vocabulary import TIME_UNITS
from maintopt.numerics import Array, floats

_SPACES = " '’\xa0\u202f\u2009"
_PLAIN = re.compile(r"[0-9.\n]*")
_THREE_DECIMALS = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_SUFFIX = re.compile(r"(.*?\d)\s*([^\W\d]+)\.?")
_SIGN = r"(?:[A-Z]{0,3}[$£¥฿\u20a0-\u20bf]|[A-Z]{3}|(?:R[psM]?|[kK]r|S?Fr|S/|[KTU]Sh|zł|Kč|Ft|TL|lei|руб|[eE]uros?)\.?)"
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


def _plain_readings(cells: list[str]) -> Array:
    """The quick way, for cells of digits and points. Raises `ValueError` for others."""
    if not _PLAIN.fullmatch("\n".join(cells)):
        raise ValueError
    piece = np.zeros((4, len(cells)))
    piece[0] = piece[1] = np.array([cell or "nan" for cell in cells], dtype=float)
    piece[3] = np.isnan(piece[0])
    dotted = [index for index, cell in enumerate(cells) if "." in cell]
    piece[1, dotted] = np.nan
    grouped = [index for index in dotted if cells[index][-4:-3] == "." and _THREE_DECIMALS.fullmatch(cells[index])]
    piece[1, grouped] = np.round(piece[0, grouped] * 1000)
    return piece


class Numbers:
    """Both readings of a column's cells, until the whole file has shown which one it uses."""

    values: Array  # once `settle` has been called

    def __init__(self, pieces: Iterable[list[str]], money: bool = False) -> None:
        self.units: dict[str, int] = {}  # each unit or currency typed, and where it first stands
        found, size = [floats(np.zeros((4, 0)))], 0
        for cells in pieces:
            try:
                found.append(_plain_readings(cells))
            except ValueError:
                found.append(floats([self._read(cell, at, money) for at, cell in enumerate(cells, size)]).T)
            size += len(cells)
        point, comma, survived, empty = np.concatenate(found, axis=1)
        self.point, self.comma, self.survived, self.empty = point.copy(), comma.copy(), survived > 0, empty > 0
        self.ambiguous = (point != comma) & ~np.isnan(point) & ~np.isnan(comma)

    def _read(self, cell: str, place: int, money: bool) -> tuple[float, ...]:
        text, survived, unit = (_MONEY.sub("", cell), False, None) if money else _bare(cell)
        if unit := currency_of(cell) if money and text != cell and is_number(text) else unit:
            self.units.setdefault(unit, place)
        return *readings(text), survived, not cell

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

    def settle(self, decimal: str | None) -> Array:
        """A cell with only one possible reading gets that; an ambiguous one follows `decimal`, or is NaN."""
        chosen = {".": self.point, ",": self.comma, None: floats(np.nan)}[decimal]
        values = np.where(self.ambiguous, chosen, np.fmax(self.point, self.comma))
        self.values = floats(np.where(np.isinf(values), np.nan, values))
        return self.values
