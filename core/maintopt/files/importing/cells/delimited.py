"""Text tables: their encoding and their separator."""

import codecs
import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from io import StringIO
from itertools import dropwhile, islice, pairwise, zip_longest

from maintopt.errors import InputError
from maintopt.files.importing.cells.header import find_header
from maintopt.files.importing.cells.numbers import spaces_part_numbers
from maintopt.files.importing.cells.table import Table, check_extent, gather
from maintopt.files.importing.cells.vocabulary import is_header, signs_of
from maintopt.files.importing.mapping import Mapping
from maintopt.notices import Notice
from maintopt.progress import UNWATCHED, Watch
from maintopt.study.base import MAX_RECORDS

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_BLOCK = 250_000
_FEW_LINES = 20_000
_ONE_NUMBER = re.compile(r"\d[\d.,' \xa0\u202f]*\+?")
_GROUPED_BY_SPACES = re.compile(r"\d{1,3}(\s\d{3})*([.,]\d+)?\s*\+?")


def decode(data: bytes, encoding: str | None) -> tuple[str, tuple[Notice, ...]]:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), encoding)
    head = data[:2000]
    if not encoding and head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8"), ()
    except LookupError as error:
        raise InputError(f"The encoding '{encoding}' is not known. Try --encoding cp1252 or utf-8.") from error
    except UnicodeError as error:
        if encoding:
            raise InputError(f"The file is not valid {encoding} text. Save it again as UTF-8.") from error
    message = "The file is not UTF-8, so it was read as Western European Windows text (cp1252)."
    remedy = "If names look wrong, choose another encoding (--encoding)."
    return data.decode("cp1252", errors="replace"), (Notice("encoding_assumed", message, remedy, "data"),)


def _lines(text: str) -> Iterator[str]:
    start = 0
    while start < len(text):
        end = text.find("\n", start + _BLOCK) + 1 or len(text)
        yield from StringIO(text[start:end].replace("\ufeff", "").replace("\u200b", ""), newline="")
        start = end


def _count(text: str, letter: str, watch: Watch) -> int:
    found = 0
    for start in range(0, len(text), _BLOCK):
        watch.check()
        found += text.count(letter, start, start + _BLOCK)
    return found


def split_text(text: str, watch: Watch) -> Table:
    if re.search(r"[\x00-\x08]", text[:10_000]):
        raise InputError("This file is not text or a spreadsheet. Choose a CSV, TSV, xlsx, xls or ods file.")
    text = text.rstrip("\x1a")
    line_ends = max(_count(text, end, watch) for end in "\n\r")
    check_extent(line_ends, 1)
    sample = [line for line in islice(_lines(text), 300) if line.strip()]
    declared = re.match(r'"?sep=(.)', sample[0], re.IGNORECASE) if sample else None
    separator = declared[1] if declared else _separator(sample)
    remarks = [line for line in sample if line.startswith("#")]
    if " " in separator and remarks and len(remarks[-1].split()) == len(sample[-1].split()) + 1:
        text = re.sub("(?m)^#", " ", text, count=len(remarks))  # it marks the header, and heads no column
    if line_ends > _FEW_LINES:
        _check_size(text, line_ends, separator)
    rows = _rows(_lines(text), separator)
    if separator in (" ", "  ") and line_ends <= _FEW_LINES and (cuts := _cuts(list(_lines(text)))):
        rows = ([line[start:end] for start, end in pairwise(cuts)] for line in _lines(text))
    return replace(gather(rows, line_ends + 1, watch), separator=separator)


def _cuts(lines: list[str]) -> list[int]:
    """Where columns that are lined up with spaces start, if that keeps a blank cell or a cell of two words in place."""
    lines = [line.rstrip() for line in dropwhile(lambda line: "  " not in line.rstrip(), lines) if line.strip()]
    if len({len(line.split()) for line in lines}) < 2 or any('"' in line for line in lines):
        return []
    used = "".join("x" if "".join(place).strip() else " " for place in zip_longest(*lines, fillvalue=" "))
    # A gap within one header, or within a few cells, parts no columns.
    blocks = [(run.start(), [line[slice(*run.span())].strip() for line in lines]) for run in re.finditer("x+", used)]
    cuts = [0, *(start for start, cells in blocks[1:] if cells[0] and any(cells[1:])), len(used)]
    is_clean = not any(re.search(r"\S {2,}\S|\d \d", line[a:b]) for line in lines for a, b in pairwise(cuts))
    return cuts if is_clean and len(cuts) > 2 else []


def _check_size(text: str, line_ends: int, separator: str) -> None:
    """From the count of lines and the first of them, so that a refusal does not wait for all the cells."""
    head = gather(_rows(islice(_lines(text), 300), separator, strict=False), 300, UNWATCHED)
    tail = text[-10_000:]
    rows = line_ends + 1 - len(re.findall(r"\r\n?|\n", tail[len(tail.rstrip()) :]))
    check_extent(rows - find_header(head, Mapping()).first_row, head.width, MAX_RECORDS)


def _rows(lines: Iterable[str], separator: str, strict: bool = True) -> Iterator[list[str]]:
    if separator == "  ":
        yield from (re.split(r"\s{2,}", line.strip()) for line in lines)
        return
    if separator == " ":
        lines = (line.strip() for line in lines)
    elif separator != "\t":
        lines = (re.sub(r'" +(?=[,;|\r\n]|$)', '"', line) if '" ' in line else line for line in lines)
    row = 0
    try:
        for cells in csv.reader(lines, delimiter=separator or "\x1f", skipinitialspace=True, strict=strict):
            row += 1
            yield cells
    except (csv.Error, ValueError) as error:
        if strict:
            raise InputError(
                f"Row {row + 1} has a quotation mark that is not closed properly, or a cell that is far too long. "
                "Mend it, or save the file again from a spreadsheet."
            ) from error


def _separator(lines: list[str]) -> str:
    """The separator that cuts most lines into the same number of cells; "" for a single column."""
    if not lines:
        return ""
    body = [line.strip().strip('"') for line in lines]
    numbers = [bool(_ONE_NUMBER.fullmatch(line)) for line in body]
    first = numbers.index(True) if any(numbers) else len(body)
    if sum(numbers[first:]) >= max(0.8 * len(numbers[first:]), 1) and _is_one_column(body[:first], body[first:]):
        return ""
    shares, evenness = {}, {}
    for separator in ("\t", ";", "|", ",", "  ", " "):
        widths = Counter(len(cells) for cells in _rows(lines, separator, strict=False))
        split = sum(count for width, count in widths.items() if width > 1)
        shares[separator], evenness[separator] = split / max(widths.total(), 1), max(widths.values(), default=0)
    is_joined = evenness["  "] < len(lines) or re.search(r"(^| )\d+ [^\d\s]", lines[-1])
    if evenness[" "] == len(lines) and is_joined:
        shares["  "] = 0  # some columns are only one space apart
    # Commas and spaces also stand inside cells, so the rarer marks win even with a title or a note in the way.
    for group in (("\t", ";", "|"), (",",), ("  ",), (" ",)):
        best = max(group, key=lambda separator: shares[separator])
        if shares[best] > 0.5 or (shares[best] >= 0.3 and shares[best] >= shares[","] and " " not in best):
            return best
    return ""


def _is_one_column(above: list[str], numbers: list[str]) -> bool:
    """Whether lines such as "120,5" or "1 200" are single numbers."""
    if above and re.search(r"[\t;|,]", above[-1]):
        return False
    with_comma = sum("," in line for line in numbers)
    if any(" " in line for line in numbers):
        is_list = spaces_part_numbers(numbers) or bool(above and "count" in signs_of(above[-1].partition(" ")[2]))
        return not is_list and all(_GROUPED_BY_SPACES.fullmatch(line) for line in numbers if line[:1].isdigit())
    return with_comma < len(numbers) or bool(above and is_header(above[-1]))
