"""What the words of headers and cells mean. The words themselves are in words.toml."""

import re
import tomllib
import unicodedata
from enum import IntEnum
from functools import lru_cache
from pathlib import Path

from maintopt.study import Event

Signs = frozenset[str]
_LANGUAGES = tomllib.loads(Path(__file__).with_name("words.toml").read_text(encoding="utf-8"))


def _folded(text: str) -> str:
    return text if text.isascii() else re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))


def _listed(table: str) -> list[tuple[str, str]]:
    """Each word of every language, in each spelling, with its key."""
    return [
        (spelling.replace("_", " "), key)
        for language in _LANGUAGES.values()
        for key, words in language.get(table, {}).items()
        for word in words.casefold().split()
        for spelling in {word, _folded(word), word.replace("ä", "ae").replace("ö", "oe").replace("ü", "ue")}
    ]


def _words(table: str, wanted: str) -> set[str]:
    return {word for word, key in _listed(table) if key == wanted}


class Progress(IntEnum):
    UNKNOWN = 0
    DONE = 1
    UNDER_WAY = 2  # done only if it has a finish date
    WAITING = 3
    CANCELLED = 4


TIME_UNITS = dict(_listed("units"))
MONTHS = {
    spelling: month
    for language in _LANGUAGES.values()
    for month, names in enumerate(language["months"].split(), 1)
    for spelling in f"{names}/{_folded(names)}".split("/")
}
STATES = {word: Event["RUNNING" if key == "suspended" else key.upper()] for word, key in _listed("states")}
IN_SERVICE = _words("states", "running")  # and not just unfailed when last seen
SIDES = {"left": Event.FAILURE, "interval": Event.FAILURE, "right": Event.RUNNING}  # states only under such a header
FOUND_LATER = {"left": "new", "left censored": "new", "interval": "previous", "interval censored": "previous"}
YES, NO, _NONE, _TOTALS, OPENING, RENEWING = (
    _words("cells", key) for key in ("yes", "no", "none", "total", "opening", "renewed")
)
TOTAL = re.compile(rf"((grand|sub)[ -]?)?({'|'.join(_TOTALS)})( (hours|time|count|rows|cost))?\s*:?", re.IGNORECASE)
ERROR_CELL = re.compile(r"#(N/A|NV|NO VALUE|[A-ZÜ/0]{3,12}[!?])")
# The first that fits wins: SAP lists several statuses in one cell, and a deleted order keeps its TECO.
_PROGRESS = {
    "cancelled": Progress.CANCELLED, "negated": Progress.WAITING, "done": Progress.DONE,
    "under_way": Progress.UNDER_WAY, "waiting": Progress.WAITING, "accepted": Progress.DONE,
}  # fmt: skip
_STATUSES = {key: re.compile(rf"\b({'|'.join(_words('statuses', key))})\b") for key in _PROGRESS}
_WEAR = _listed("wear")
_SIGNS: dict[str, Signs] = {}
for _word, _sign in _listed("headers") + [(word, "span") for word in TIME_UNITS if len(word) > 1]:
    _SIGNS[_word.replace(" ", "")] = _SIGNS.get(_word.replace(" ", ""), frozenset()) | {_sign}
_PHRASES = {word.removesuffix("s") for word, _ in _listed("headers") if " " in word}
_LENGTH = re.compile(r"\b(mm|in|inch|mils?)$")
_ENDINGS = ("", "s", "es", "e", "n", "en")


def words_of(text: str) -> str:
    """Lower-case words, with camel case and punctuation undone."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]|ID\b)|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", text[:200])
    return " ".join(re.findall(r"[^\W_]+", spaced.casefold()))


@lru_cache(maxsize=5000)
def _compound(word: str) -> Signs:
    """The signs of a word that consists of known words; empty if it does not."""
    for cut in range(len(word), 1, -1):
        head, rest = word[:cut], word[cut:]
        if (signs := _SIGNS.get(head)) and "filler" not in signs and (cut > 2 or head in ("wo", "pm") or not rest):
            if rest in _ENDINGS:
                return signs
            for link in filter(rest.startswith, _ENDINGS):
                if tail := _compound(rest[len(link) :]):
                    return signs | tail
    return frozenset()


def _word_signs(word: str) -> Signs:
    if known := _SIGNS.get(word) or _compound(word):
        return known
    heads = (_SIGNS.get(word[:cut]) for cut in range(len(word), 4, -1))
    tails = (_SIGNS.get(word[cut:]) for cut in range(2, len(word) - 3))
    return frozenset().union(*(next(filter(None, each), ()) for each in (heads, tails))) or frozenset({"other"})


@lru_cache(maxsize=5000)
def signs_of(header: str) -> Signs:
    """What a header speaks of. "other" stands for any word that is not known, and "numbered" for a number."""
    words = re.findall(r"\d+|[^\W\d]+", _folded(words_of(re.sub(r"#|\b[nN][°º]", " nr ", header))))
    aside = _folded(words_of(" ".join(re.findall(r"[(\[](.*?)[)\]]", header[:200])))).split()
    core = [word for word in words if word not in aside and word not in TIME_UNITS] or words
    signs = set(_SIGNS.get("=" + "".join(core), ())) | set(
        _SIGNS["=" + core[0]] if core[:1] in (["t"], ["f"]) and "".join(core[1:]).isdigit() else ()
    )
    is_whole, at = bool(signs), 0
    while at < len(words):
        size = next((size for size in (4, 3, 2) if " ".join(words[at : at + size]).removesuffix("s") in _PHRASES), 1)
        word, at = "".join(words[at : at + size]), at + size
        found = {"numbered"} if word.isdigit() else {"span"} if word == "h" else _word_signs(word)
        signs |= found - {"other"} if is_whole or word in aside else found
    return frozenset("numbered" if sign == "ordinal" else sign for sign in signs - {"filler"})


def wear_signs(header: str) -> set[str]:
    """In a table of readings. These words would mislead the reading of other tables."""
    text = words_of(header)
    # A short word must start or end a header's word: "rate" is no sign of "operated".
    places = ((key, (word,) if len(word) > 4 else (f" {word}", f"{word} ")) for word, key in _WEAR)
    signs = {key for key, forms in places if any(form in f" {text} " for form in forms)}
    return signs | {"read"} if _LENGTH.search(text) else signs


def is_header(cell: str) -> bool:
    signs = frozenset() if is_blank(cell) else signs_of(cell) - {"numbered"}
    return bool(signs) and ("other" not in signs or bool(signs & {"time", "age", "span", "date", "type", "event"}))


def time_unit_in(header: str) -> str | None:
    found = {TIME_UNITS[word] for word in words_of(header).split() if word in TIME_UNITS}
    return found.pop() if len(found) == 1 else None


def meaning_of_yes(header: str) -> Event | None:
    """What 1 stands for, where the header leaves no doubt."""
    if re.search(r"[01]\s*[=:]|=\s*[01]", header):
        stated = re.search(r"1\s*[=:]\s*([^\W\d]+)", header)
        return STATES.get(stated[1].casefold()) if stated else None
    signs = signs_of(re.sub(r"(?i)[\W_]flag$|\(.*?\)|^[fs]$|^cens$", "", header))
    signs -= {"use", "date", "asset", "part", "install"}
    return Event.FAILURE if signs == {"failure"} else Event.RUNNING if signs == {"survivor"} else None


def code_of(cell: str) -> str:
    """A state cell in the form in which codes are compared."""
    code = " ".join(cell.casefold().replace("_", " ").replace("−", "-").replace("-censored", " censored").split())
    return re.sub(r"^(?:\+|(-))?(\d+)(?:[.,]0+)?$", r"\1\2", code)


def names_nothing(cell: str) -> bool:
    """As #, _ and N/A do."""
    return not cell[:1].isdigit() and (not (words := words_of(cell)) or words in _NONE)


def is_blank(cell: str) -> bool:
    """Whether a cell says that it has nothing to say."""
    return names_nothing(cell) or cell.casefold() in ("ok", "no failure") or bool(ERROR_CELL.fullmatch(cell.upper()))


def progress_of(cell: str) -> Progress:
    words = words_of(cell)
    return next((_PROGRESS[key] for key, pattern in _STATUSES.items() if pattern.search(words)), Progress.UNKNOWN)
