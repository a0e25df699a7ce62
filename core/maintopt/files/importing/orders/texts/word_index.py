"""The words of a table's rows, numbered once so that any number of rules can look them up."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import count

import numpy as np
from numpy.typing import NDArray

from maintopt.files.importing.cells.table import EXACT, PIECE, Rows, Table
from maintopt.progress import Watch
from maintopt.study.recorded.imports import Rule

_ROW_END, _CELL_END = "\x1e", "\x1d"
_LONGEST = 500  # letters of an order that are kept
_RENEWALS = ("wechsel", "tausch", "erneuerung", "ersatz")
_WORD = re.compile(r"[^\W_]+")
_TOKEN = re.compile(rf"[^\W_]+|[{_ROW_END}{_CELL_END}]")
# Several times quicker than the pattern. `split` takes the two marks for spaces, so they travel as signs.
_ASCII = {code: " " for code in range(128) if not chr(code).isalnum()} | {ord(_ROW_END): " $ ", ord(_CELL_END): " % "}


class WordIndex:
    def __init__(self, texts: Iterable[list[list[str]]]) -> None:
        """From pieces of rows, each a list of its columns."""
        numbers: dict[str, int] = defaultdict(count(2).__next__, {"$": 0, _ROW_END: 0, "%": 1, _CELL_END: 1})
        pieces = [np.empty(0, np.int32)]
        for columns in texts:
            cells = map(_clean, columns)
            text = (_ROW_END.join(map(_CELL_END.join, zip(*cells, strict=True))) + _ROW_END).casefold()
            tokens = text.translate(_ASCII).split() if text.isascii() else _TOKEN.findall(text)
            pieces.append(np.fromiter(map(numbers.__getitem__, tokens), np.int32, len(tokens)))
        self.numbers = {word: number for word, number in numbers.items() if number > 1}
        self.tokens = np.concatenate(pieces)
        self.row_of = np.cumsum(self.tokens == 0, dtype=np.int32)
        self._order = np.argsort(self.tokens.astype(np.min_scalar_type(len(numbers))), kind="stable")
        self._bounds = np.r_[0, np.cumsum(np.bincount(self.tokens, minlength=len(numbers)))]

    @classmethod
    def of(cls, table: Table, watch: Watch, *columns: int) -> "WordIndex":
        def pieces() -> Iterator[list[list[str]]]:
            for start in range(0, table.height, PIECE):
                watch(start / table.height)
                rows = np.arange(start, min(start + PIECE, table.height))
                yield [next(table.texts(column, rows, watch)) for column in columns]

        return cls(pieces())

    @classmethod
    def of_texts(cls, texts: list[str], watch: Watch) -> "WordIndex":
        def pieces() -> Iterator[list[list[str]]]:
            for start in range(0, len(texts), PIECE):
                watch.check()
                yield [texts[start : start + PIECE]]

        return cls(pieces())

    def taken_by(self, rule: Rule, renewals: bool) -> Rows:
        """Where renewals are sought, "Pumpe" also takes "Pumpenwechsel"."""
        joined = [
            word for word, front in self._renewing if renewals and any(_is_front(each, front) for each in rule.words)
        ]
        return np.setdiff1d(self.rows_with((*rule.words, *joined)), self.rows_with(rule.without), assume_unique=True)

    @cached_property
    def _renewing(self) -> list[tuple[str, str]]:
        """The compounds that say what was renewed, each with its front."""
        ends = (word for word in self.numbers if word.endswith(_RENEWALS))
        return [(word, re.sub(rf"(aus)?({'|'.join(_RENEWALS)})$", "", word)) for word in ends]

    def rows_with(self, terms: tuple[str, ...]) -> Rows:
        """A term is a whole word, or words in a row. A star at either end stands for any more letters."""
        places = [self._places(term) for term in terms]
        return np.unique(self.row_of[np.concatenate(places)]).astype(np.intp) if places else np.empty(0, np.intp)

    def _places(self, term: str) -> NDArray[np.intp]:
        words = _WORD.findall(term.casefold())
        choices = [[self.numbers[word]] if word in self.numbers else [] for word in words]
        if words and term.endswith("*"):
            choices[-1] = [number for word, number in self.numbers.items() if word.startswith(words[-1])]
        if words and term.startswith("*"):
            holds = str.__contains__ if term.endswith("*") and len(words) == 1 else str.endswith
            choices[0] = [number for word, number in self.numbers.items() if holds(word, words[0])]
        if not choices or not all(choices):
            return np.empty(0, np.intp)
        places = np.concatenate([self._order[self._bounds[number] : self._bounds[number + 1]] for number in choices[0]])
        for step, following in enumerate(choices[1:], 1):
            places = places[np.isin(self.tokens[places + step], following)]
        return places


def _is_front(term: str, front: str) -> bool:
    word = term.casefold().strip("*")
    return any(
        front == form or (term.startswith("*") and front.endswith(form)) for form in (word, word + "n", word + "s")
    )


def texts_of(table: Table, columns: list[int], rows: Rows, watch: Watch) -> NDArray[np.object_]:
    """What rising rows say, in one line each."""
    found: list[str] = []
    for cells in zip(*(table.texts(column, rows, watch) for column in columns), strict=True):
        lines = cells[0] if len(cells) == 1 else ["; ".join(filter(None, row)) for row in zip(*cells, strict=True)]
        is_plain = "".join(lines).isprintable() and max(map(len, lines)) <= _LONGEST
        found += lines if is_plain else (" ".join(line.replace(EXACT, "").split())[:_LONGEST] for line in lines)
    return np.array(found or [""] * len(rows), dtype=object)


def _clean(cells: list[str]) -> list[str]:
    whole = "".join(cells)
    if _ROW_END in whole or _CELL_END in whole:
        return [cell.replace(_ROW_END, " ").replace(_CELL_END, " ") for cell in cells]
    return cells
