"""The words of a table's rows, numbered once so that any number of rules can look them up."""

import re
from collections import defaultdict
from itertools import count

import numpy as np
from numpy.typing import NDArray

from maintopt.files.importing.cells.table import PIECE, Rows, Table
from maintopt.progress import Watch

_ROW_END, _CELL_END = "\x1e", "\x1d"
_WORD = re.compile(r"[^\W_]+")
_TOKEN = re.compile(rf"[^\W_]+|[{_ROW_END}{_CELL_END}]")
# Several times quicker than the pattern. `split` takes the two marks for spaces, so they travel as signs.
_ASCII = {code: " " for code in range(128) if not chr(code).isalnum()} | {ord(_ROW_END): " $ ", ord(_CELL_END): " % "}


class WordIndex:
    def __init__(self, table: Table, columns: tuple[int, ...], watch: Watch) -> None:
        numbers: dict[str, int] = defaultdict(count(2).__next__, {"$": 0, _ROW_END: 0, "%": 1, _CELL_END: 1})
        pieces = [np.empty(0, np.int32)]
        for index in range(len(table.pieces)):
            rows = np.arange(index * PIECE, min((index + 1) * PIECE, table.height))
            cells = [_clean(next(table.texts(column, rows, watch))) for column in columns] or [[""] * len(rows)]
            text = (_ROW_END.join(map(_CELL_END.join, zip(*cells, strict=True))) + _ROW_END).casefold()
            tokens = text.translate(_ASCII).split() if text.isascii() else _TOKEN.findall(text)
            pieces.append(np.fromiter(map(numbers.__getitem__, tokens), np.int32, len(tokens)))
            watch((index + 1) / len(table.pieces))
        self.numbers = {word: number for word, number in numbers.items() if number > 1}
        self.tokens = np.concatenate(pieces)
        self.row_of = np.cumsum(self.tokens == 0, dtype=np.int32)
        self._order = np.argsort(self.tokens.astype(np.min_scalar_type(len(numbers))), kind="stable")
        self._bounds = np.r_[0, np.cumsum(np.bincount(self.tokens, minlength=len(numbers)))]

    @classmethod
    def of(cls, table: Table, columns: list[int], watch: Watch) -> "WordIndex":
        key = ("words", *columns)
        if key not in table.memo:
            table.memo[key] = cls(table, tuple(columns), watch)
        found: WordIndex = table.memo[key]
        return found

    def rows_with(self, terms: tuple[str, ...]) -> Rows:
        """A term is a whole word, or words in a row. With a star at its end, its last word may go on."""
        places = [self._places(term) for term in terms]
        return np.unique(self.row_of[np.concatenate(places)]).astype(np.intp) if places else np.empty(0, np.intp)

    def _places(self, term: str) -> NDArray[np.intp]:
        words = _WORD.findall(term.casefold())
        choices = [[self.numbers[word]] if word in self.numbers else [] for word in words]
        if words and term.endswith("*"):
            choices[-1] = [number for word, number in self.numbers.items() if word.startswith(words[-1])]
        if not choices or not all(choices):
            return np.empty(0, np.intp)
        places = np.concatenate([self._order[self._bounds[number] : self._bounds[number + 1]] for number in choices[0]])
        for step, following in enumerate(choices[1:], 1):
            places = places[np.isin(self.tokens[places + step], following)]
        return places


def _clean(cells: list[str]) -> list[str]:
    whole = "".join(cells)
    if _ROW_END in whole or _CELL_END in whole:
        return [cell.replace(_ROW_END, " ").replace(_CELL_END, " ") for cell in cells]
    return cells
