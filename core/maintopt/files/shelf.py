"""The CSV files of SHELF, the Sheffield Elicitation Framework: quantiles by column, or roulette chips by row."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import accumulate, pairwise
from pathlib import Path
from typing import Any, NamedTuple

import msgspec

from maintopt.errors import InputError
from maintopt.files.exports import Cell, Sheet
from maintopt.files.importing import read_table
from maintopt.files.importing.cells.numbers import readings
from maintopt.files.importing.cells.table import column_letter
from maintopt.lifetimes import life_of
from maintopt.notices import Notice
from maintopt.numerics import floats
from maintopt.study import Histogram, Judgment, Quantiles
from maintopt.study.base import MAX_EXPERTS, MAX_INTERVALS, at_most, distinct, require
from maintopt.study.experts.judgments import PARTS, QUARTILES

_LOWER, _UPPER = 0.0, 1.0  # the limits, as shares
_SHARES = {
    "l": _LOWER, "lower": _LOWER, "u": _UPPER, "upper": _UPPER,
    "q1": 0.25, "m": 0.5, "median": 0.5, "q2": 0.5, "q3": 0.75, "t1": 0.33, "t2": 0.66,
}  # fmt: skip
_MISSING = {"", "na", "nan", "#n/a", "n/a", "<na>", "null"}
_INFINITE = {
    "inf": math.inf,
    "+inf": math.inf,
    "-inf": -math.inf,
    "#name?": -math.inf,
}  # Excel takes -Inf for a formula
_EDGE = r"-?\d[\d.,]*(?:e[-+]?\d+)?|Inf"
_BIN = re.compile(rf"[(\[]?\s*({_EDGE})\s*(?:[-–—;]|to|,\s)\s*({_EDGE})\s*[\])]?", re.IGNORECASE)
_BIN_WITH_COMMA = re.compile(r"[(\[]([\d.e+]+),([\d.e+]+)[\])]")  # as R's cut() writes it
_LAYOUT = (
    "It needs a column for each expert with the rows L, 0.25, 0.5, 0.75 and U, "
    "or a row of chips for each expert under headers such as (0-25]."
)


class ShelfAnswers(NamedTuple):
    judgments: list[Judgment]
    notices: list[Notice]

    def to_dict(self) -> dict[str, Any]:
        """In the study's form, with nothing left to a default."""
        written = [
            {"kind": msgspec.to_builtins(each)["kind"]}
            | {key: value for key, value in msgspec.structs.asdict(each).items() if key not in ("rationale", "history")}
            for each in self.judgments
        ]
        return {"judgments": written, "notices": [notice.to_dict() for notice in self.notices]}


class _Grid:
    """The filled rows and columns, under a header that has its corner cell."""

    def __init__(self, path: Path, sheet: str | None, encoding: str | None) -> None:
        table = read_table(path, sheet, encoding)
        require(table.height * table.width <= 1_000_000, f"The table is far too large for a SHELF file. {_LAYOUT}")
        rows = {at: cells for at in range(table.height) if any(cells := table.row(at))}
        rows = {at: cells for at, cells in rows.items() if not cells[0].lower().startswith("sep=")}
        require(len(rows) > 1, f"There are no answers in it. {_LAYOUT}")
        self.notices, self._separator = list(table.notices), table.separator
        header = rows.pop(min(rows))
        # R's write.table leaves out the corner.
        if header[0] and not header[-1] and all(cells[-1] for cells in rows.values()):
            header = ["", *header[:-1]]
        filled = [at for at in range(table.width) if header[at] or any(cells[at] for cells in rows.values())]
        # SHELF's application for one expert writes a row for each bin.
        of_bins = [at for at in filled[:2] if all(_bin(cells[at]) and cells[at][0] in "([" for cells in rows.values())]
        self._is_turned = bool(of_bins)
        if of_bins:
            names = {at: "Expert A" if header[at].lower() in ("probs", "chips") else header[at] for at in filled}
            columns = {at: {row: cells[at] for row, cells in rows.items()} for at in filled if at >= of_bins[0]}
            lines = {
                at: [names[at], *(cells.get(row, "") for row in range(1, table.height))]
                for at, cells in columns.items()
            }
            header, filled, rows = lines.pop(of_bins[0]), [0, *rows], lines
        self.headers = {at: header[at] for at in filled[1:]}
        self.labels = {at: cells[filled[0]] for at, cells in rows.items()}
        self._rows = rows
        require(bool(self.headers), f"It has only one column. {_LAYOUT}")
        self._marks = _shown_marks([cells[at] for cells in rows.values() for at in self.headers])
        self._label_marks = _shown_marks(list(self.labels.values()))

    def parse(self, text: str) -> float:
        """NaN if it is no number. In "1,250" and "1.250", the rest of the file says what the mark is."""
        if text.lower() in _INFINITE:
            return _INFINITE[text.lower()]
        point, comma = readings(text)
        if math.isnan(point) or math.isnan(comma):
            return comma if math.isnan(point) else point
        if len(self._marks) == 1:
            return comma if "," in self._marks else point
        # R's write.csv2 keeps the points in the row names.
        return comma if "," in self._label_marks or ("," in text and self._separator == ";") else point

    def value(self, row: int, column: int) -> float | None:
        text = self._rows[row][column]
        if text.lower() in _MISSING:
            return None
        value = self.parse(text)
        require(
            not math.isnan(value),
            f"{self.place(row, column)}: '{text[:40]}' is not a number. Correct it, or empty it.",
        )
        return value

    def place(self, row: int | None = None, column: int | None = None) -> str:
        row, column = (column, row) if self._is_turned else (row, column)
        names = [] if row is None else [f"row {row + 1}"]
        text = ", ".join(names if column is None else [*names, f"column {column_letter(column)}"])
        return text[0].upper() + text[1:]

    def note(self, code: str, message: str, remedy: str = "") -> None:
        self.notices.append(Notice(code, message, remedy, "judgment"))


def _bin(text: str) -> re.Match[str] | None:
    return _BIN_WITH_COMMA.fullmatch(text) or _BIN.fullmatch(text)


def _shown_marks(cells: list[str]) -> set[str]:
    both = [readings(cell) for cell in cells]
    return {"," if math.isnan(point) else "." for point, comma in both if math.isnan(point) != math.isnan(comma)}


@contextmanager
def _at(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from error


def read_shelf(path: Path, sheet: str | None = None, encoding: str | None = None) -> ShelfAnswers:
    with _at(f"'{path.name}'"):
        grid = _Grid(path, sheet, encoding)
        bins = {at: _bin(text) for at, text in grid.headers.items()}
        # An expert may be called M, and another "1-2".
        has_shares = all(_share(label) is not None for label in grid.labels.values())
        is_roulette = any(found and (found[0][0] in "([" or not has_shares) for found in bins.values())
        judgments = list(_chips(grid, bins) if is_roulette else _quantiles(grid))
        require(bool(judgments), f"No expert has an answer in it. {_LAYOUT}")
        at_most(MAX_EXPERTS, len(judgments), "experts")
        distinct((each.expert for each in judgments), "experts")
    return ShelfAnswers(judgments, grid.notices)


def _name(text: str, fallback: str) -> str:
    return (text[1:] if re.match(r"'[=+\-@]", text) else text) or f"Expert {fallback}"


def _share(label: str) -> float | None:
    text = label.lower().strip()
    if text in _SHARES:
        return _SHARES[text]
    shares = (value / (100 if text.endswith("%") else 1) for value in readings(text.rstrip("% \xa0")))
    return next((round(share, 12) for share in shares if 0 < share < 1), None)


def _quantiles(grid: _Grid) -> Iterator[Judgment]:
    rows: dict[float, int] = {}
    for row, label in grid.labels.items():
        share = _share(label)
        if share is None:
            raise InputError(f"Row {row + 1} is called '{label[:40]}', which is not L, U or a share. {_LAYOUT}")
        require(rows.setdefault(share, row) == row, f"Row {row + 1} repeats the share '{label}'. Remove one.")
    for column, header in grid.headers.items():
        expert = _name(header, column_letter(column))
        given = {share: value for share in sorted(rows) if (value := grid.value(rows[share], column)) is not None}
        lower, upper = given.pop(_LOWER, 0.0), given.pop(_UPPER, math.inf)
        if not given:
            grid.note("expert_skipped", f"{expert} gave no values, and is left out.")
            continue
        if -math.inf < lower < 0:
            grid.note("limit_raised", f"{expert}: L is {lower:g}, but no life is below 0, so 0 is taken.")
        with _at(f"Column {column_letter(column)} ({expert}; L is the 'minimum' and U the 'maximum')"):
            answer = Quantiles(
                expert=expert,
                values=tuple(given.values()),
                probabilities=tuple(given),
                minimum=max(lower, 0.0),
                maximum=None if upper == math.inf else upper,
            )
        yield answer


def _edges(grid: _Grid, bins: dict[int, re.Match[str] | None]) -> list[float]:
    edges: list[float] = []
    for column, found in bins.items():
        with _at(f"{grid.place(column=column)} is headed '{grid.headers[column][:40]}'"):
            low, high = map(_plain, found.groups()) if found else (math.nan, math.nan)
            require(low < high, "that is no range of ages. Write it like (0-25].")
            require(low >= 0, "a life cannot be negative. Start the bins at 0 or later.")
            require(not edges or math.isclose(low, edges[-1]), "it does not start where the last bin ends. Correct it.")
        edges += [high] if edges else [low, high]
    at_most(MAX_INTERVALS, len(bins), "bins")
    return edges


def _plain(edge: str) -> float:
    point, comma = (math.inf, math.inf) if edge.lower() == "inf" else readings(edge)
    return comma if math.isnan(point) else point


def _chips(grid: _Grid, bins: dict[int, re.Match[str] | None]) -> Iterator[Judgment]:
    edges = _edges(grid, bins)
    width = edges[-1] / len(bins)
    # The headers hold rounded edges, such as 33.3 and 66.7.
    is_even = all(abs(edge - at * width) <= min(0.005 * edge, 0.05 * width) for at, edge in enumerate(edges))
    for row, label in grid.labels.items():
        expert, chips = _name(label, str(row + 1)), [grid.value(row, column) or 0.0 for column in bins]
        with _at(f"{grid.place(row)} ({expert})"):
            require(all(0 <= each < math.inf for each in chips), "a number of chips must be 0 or more. Correct it.")
            if not any(chips):
                grid.note("expert_skipped", f"{expert} placed no chips, and is left out.")
                continue
            if is_even and len(bins) > 1:
                counts = (round(PARTS * each / sum(chips), 10) for each in chips)
                answer: Judgment = Histogram(
                    expert=expert, width=width, counts=(*(n if n % 1 else int(n) for n in counts), 0)
                )
            else:
                answer = _chips_as_quantiles(grid, expert, edges, chips)
        yield answer


def _chips_as_quantiles(grid: _Grid, expert: str, edges: list[float], chips: list[float]) -> Quantiles:
    totals = pairwise(accumulate(chips, initial=0.0))
    used = [(ages, held) for ages, held, count in zip(pairwise(edges), totals, chips, strict=True) if count]
    points = [(ages[1], held[1]) for ages, held in used[:-1]]
    if len(points) < 2:  # too few edges for a curve, so the chips are spread evenly over their bins
        points += [
            (start + part * (end - start), before + part * (after - before))
            for (start, end), (before, after) in used
            for part in ((0.5,) if len(used) > 1 else QUARTILES)
            if end < math.inf
        ]
    if any(earlier[1] != later[0] for (earlier, _), (later, _) in pairwise(used)):
        grid.note("empty_bin_bridged", f"{expert} left a bin between others empty. The curve runs evenly across it.")
    points.sort()
    return Quantiles(
        expert=expert,
        values=tuple(age for age, _ in points),
        probabilities=tuple(round(held / sum(chips), 12) for _, held in points),
        minimum=used[0][0][0],
        maximum=None if used[-1][0][1] == math.inf else used[-1][0][1],
    )


def shelf_sheet(judgments: Sequence[Judgment]) -> Sheet:
    """Chips for like histograms with no survivors. Otherwise quantiles, which hold other answers only in part."""
    bars = [each for each in judgments if isinstance(each, Histogram) and not each.counts[-1]]
    if len(bars) == len(judgments) and len({(each.width, len(each.counts)) for each in bars}) == 1:
        edges = (f"{bars[0].width * at:.12g}" for at in range(len(bars[0].counts)))
        headers = ["", *(f"({low}-{high}]" for low, high in pairwise(edges))]
        return Sheet("Chips", headers, [[each.expert, *each.counts[:-1]] for each in bars])
    lives = {each.expert: life for each in judgments if (life := life_of(each))}
    require(bool(lives), "This part has no life curve to write. Ask an expert first.")
    shares = sorted({share for each in judgments for share in each.stated_shares} or QUARTILES)
    columns: list[list[Cell]] = [["L", *shares, "U"]]
    for life in lives.values():
        ages = (float(f"{age:.10g}") for age in life.quantile(floats(shares)))
        columns.append([life.start, *ages, life.end if life.end < math.inf else "Inf"])
    return Sheet("Quantiles", ["", *lives], list(zip(*columns, strict=True)))
