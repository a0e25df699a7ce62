"""Excalibur's .dtt (experts' quantiles) and .rls (true values) files."""

import codecs
import re
from pathlib import Path
from typing import Literal

from maintopt.errors import InputError
from maintopt.files.disk import explained, read_bytes
from maintopt.study import Calibration, Question
from maintopt.study.edits import unused_name

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
# Names may hold spaces, digits and even "log", so the fixed columns are tried before the looser form.
_INDEX = "|".join(" " * (5 - digits) + r"\d" * digits for digits in range(1, 6))  # right-aligned in five places
_ANSWER_ROWS = (
    re.compile(
        rf"(?P<number>{_INDEX}) (?P<expert>.{{8}})(?P<item>{_INDEX}) (?P<name>.{{14}}) (?P<scale>uni|log)\s", re.I
    ),
    re.compile(
        rf"\s*(?P<number>\d+)\s+(?P<expert>\S.*?)\s+(?P<item>\d+)\s+(?P<name>\S.*?)\s+(?P<scale>uni|log)(?=\s+{_NUMBER}\s)",
        re.I,
    ),
)
_TRUTH_ROWS = (
    re.compile(rf"(?P<item>{_INDEX}) (?P<name>.{{14}}) +(?P<value>{_NUMBER}) +(?:uni|log)\b", re.I),
    re.compile(rf"\s*(?P<item>\d+)\s+(?P<name>\S.*?)\s+(?P<value>{_NUMBER})\s+(?:uni|log)\b", re.I),
)


def _is_missing(value: float) -> bool:
    return -1000 <= value <= -990


def _text(path: Path) -> str:
    """Excalibur writes Latin-1. A file that an editor has saved as Unicode starts with a byte-order mark."""
    data = read_bytes(path)
    try:
        if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            return data.decode("utf-16")
        return data.decode("utf-8-sig" if data.startswith(codecs.BOM_UTF8) else "latin-1")
    except UnicodeError as error:
        raise InputError(f"{path.name} is marked as Unicode, but holds other text. Save it again as UTF-8.") from error


def _lines(path: Path) -> list[tuple[int, str]]:
    # Not splitlines(), which also breaks at Latin-1 control characters inside free text.
    lines = re.split(r"\r\n|\r|\n", _text(path))
    return [(number, line[:1000]) for number, line in enumerate(lines, 1) if line.strip(" \t\x1a\0")]


def _match(patterns: tuple[re.Pattern[str], ...], line: str, place: str) -> re.Match[str]:
    for pattern in patterns:
        if found := pattern.match(line + " "):
            return found
    raise InputError(f"{place} is not an Excalibur row with a number, a name and UNI or LOG. Mend or remove it.")


def _truths(answers_path: Path) -> dict[str, list[float | None]]:
    """By question name, in file order."""
    with explained("read", answers_path.parent):
        beside = [p for p in answers_path.parent.iterdir() if p.name.lower() == f"{answers_path.stem}.rls".lower()]
    if not beside:
        raise InputError(f"The true values are missing. Put '{answers_path.stem}.rls' beside '{answers_path.name}'.")
    truths: dict[str, list[float | None]] = {}
    for number, line in _lines(beside[0]):
        row = _match(_TRUTH_ROWS, line, f"{beside[0].name}, line {number}")
        truths.setdefault(row["name"].strip(), []).append(None if _is_missing(value := float(row["value"])) else value)
    return truths


def read_excalibur(path: Path) -> Calibration:
    """All questions; those without a true value are kept but not scored."""
    lines = _lines(path)
    header = re.search(rf"QU=((?:\s*{_NUMBER}(?=\s|$))+)", lines[0][1]) if lines else None
    if not header:
        raise InputError(f"{path.name}, line 1 has no quantile levels after 'QU='. Choose an Excalibur .dtt file.")
    levels = tuple(float(level) / 100 for level in header[1].split())
    experts: dict[int, str] = {}
    items: dict[int, tuple[str, Literal["linear", "log"], dict[str, tuple[float, ...]]]] = {}
    for number, line in lines[1:]:
        place = f"{path.name}, line {number}"
        row = _match(_ANSWER_ROWS, line, place)
        words = line[row.end() :].split()[: len(levels)]
        if len(words) < len(levels) or not all(re.fullmatch(_NUMBER, word) for word in words):
            raise InputError(f"{place} needs {len(levels)} quantiles after UNI or LOG. Add them.")
        if int(row["number"]) not in experts:
            wanted = row["expert"].strip() or row["number"].strip()
            experts[int(row["number"])] = unused_name(wanted, experts.values())
        expert, quantiles = experts[int(row["number"])], tuple(map(float, words))
        name, scale, answers = items.setdefault(
            int(row["item"]), (row["name"].strip(), "log" if row["scale"].lower() == "log" else "linear", {})
        )
        if expert in answers:
            raise InputError(f"{place} repeats the answer of '{expert}' to '{name}'. Remove one of the two.")
        if not any(map(_is_missing, quantiles)):
            try:
                Question(name or "?", None, scale, {expert: quantiles})
            except InputError as error:
                raise InputError(f"{place}: {error}") from error
            answers[expert] = quantiles
    truths, questions = _truths(path), dict[str, Question]()
    for item, (name, scale, answers) in items.items():
        text = unused_name(name or f"Question {item}", questions)
        questions[text] = Question(text, truths[name].pop(0) if truths.get(name) else None, scale, answers)
    if unused := [name for name, values in truths.items() if any(value is not None for value in values)]:
        raise InputError(f"The .rls file answers '{unused[0]}', which {path.name} does not ask. Make the names agree.")
    return Calibration(levels, tuple(questions.values()))
