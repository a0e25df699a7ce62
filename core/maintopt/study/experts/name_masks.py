"""Finds people's names in free text, however they are written, and puts aliases in their place."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import pairwise, permutations
from typing import NamedTuple

ADDRESS, ANYONE = "[e-mail address]", "an expert"
# Hebrew, Arabic, Thai, Lao, Burmese, Khmer, Japanese, Korean and Chinese join a name to its neighbours.
_HAN = "\u3400-\u9fff\uf900-\ufaff\U00020000-\U000323af"
_JOINED = (
    f"\u05d0-\u05ea\u0620-\u06d3\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3005\u3041-\u30fa\u30fc\uac00-\ud7af{_HAN}"
)
_WORD = re.compile(rf"[^\W\d_{_JOINED}]+")
_ADDRESS = re.compile(rf"(?:[^\W{_JOINED}]|[.+%'-]){{1,64}}[@＠](?:[^\W{_JOINED}]|-)+(?:\.(?:[^\W{_JOINED}]|-)+)+")
_AFTER_A_SURNAME = (
    "工",
    "总",
    "總",
    "师傅",
    "師傅",
    "先生",
    "女士",
    "老师",
    "经理",
    "經理",
    "主任",
    "班长",
    "さん",
    "氏",
    "씨",
)
# These name nobody alone, but go with a name that they stand beside.
_TITLES = frozenset(["mr", "mrs", "ms", "miss", "dr", "prof", "ing", "ir", "herr", "frau", "mme", "sr", "sra", "jr"])
_PARTICLES = frozenset(
    re.findall(r"\w+", "van von der den de del della la le da di dos du ten ter bin al el the of and")
)
# Surnames too, but not in small letters.
_SMALL_WORDS = frozenset(re.findall(r"\w+", "an as at be by do go he if in is it me my no on or so to up us we"))
_PLAIN = str.maketrans({"ø": "o", "ł": "l", "ı": "i", "đ": "d", "æ": "ae", "œ": "oe", "’": "'"})
_SPELLED_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"})


class _Find(NamedTuple):
    start: int
    end: int
    aliases: frozenset[str]  # of all whom it may mean
    is_name: bool = True  # and not only an initial, a title or a particle


@cache
def _plain_letter(letter: str) -> str:
    """Without case, accent or width. An invisible character, such as a soft hyphen, becomes nothing."""
    kept = (
        each for each in unicodedata.normalize("NFKD", letter) if unicodedata.category(each) not in ("Mn", "Mc", "Cf")
    )
    return unicodedata.normalize("NFC", "".join(kept)).casefold().translate(_PLAIN)


def _plain(text: str) -> str:
    return "".join(map(_plain_letter, unicodedata.normalize("NFC", text)))


def _run_together(words: list[str]) -> Iterator[str]:
    """As in a login name."""
    for first, second in permutations(words[:6], 2):
        if len(second) > 1:
            yield from (each for each in (first + second, first[0] + second, second + first[0]) if len(each) > 4)
    if len(words) > 2:
        yield "".join(words)


def _joined_forms(name: str) -> Iterator[str]:
    parts = re.findall(f"[{_JOINED}]+", name)
    whole = "".join(parts)
    yield from (each for each in (whole, "".join(reversed(parts)), *parts) if len(each) > 1 or each == name)
    if re.fullmatch(f"[{_HAN}\u3005\uac00-\ud7af]{{2,5}}", whole):
        yield from (whole[:2], whole[-2:], whole[1:] + whole[0], f"老{whole[0]}", f"小{whole[0]}")
        yield from (whole[0] + title for title in _AFTER_A_SURNAME)


class NameMask:
    def __init__(self, aliases: Mapping[str, str]) -> None:
        self._everyone = frozenset(aliases.values())
        self._words, self._beside, self._phrases = (defaultdict[str, frozenset[str]](frozenset) for _ in range(3))
        for name, alias in aliases.items():
            for spelling in {_plain(name), _plain(name.lower().translate(_SPELLED_OUT))}:
                self._learn(" ".join(spelling.split()), frozenset([alias]))
        edge = rf"[^\W_{_JOINED}]"
        patterns = [
            r"\s?".join(phrase)
            if re.fullmatch(f"[{_JOINED}]+", phrase)
            else f"(?<!{edge})" + r"\s*".join(map(re.escape, phrase.split())) + f"(?!{edge})"
            for phrase in sorted(self._phrases, key=len, reverse=True)
        ]
        self._phrase_pattern = re.compile("|".join(patterns) or "(?!)")
        self._by_letters = defaultdict[str, frozenset[str]](frozenset)
        for phrase, whose in self._phrases.items():
            self._by_letters[phrase.replace(" ", "")] |= whose

    def _learn(self, name: str, alias: frozenset[str]) -> None:
        words = [word for word in _WORD.findall(name) if word != "expert" and word not in _TITLES]
        own = [word for word in words if len(word) > 1 and word not in _PARTICLES]
        phrases = set(_joined_forms(name))
        if not name.startswith("expert"):
            for word in words:
                self._beside[word] |= alias
                self._beside[word[0]] |= alias
        if len(own) > 1:
            phrases.add(" ".join(f"{word[0]}." for word in own))
        if name not in (*own, "expert") and len(name) > (2 if name.isdecimal() else 1):
            phrases.add(name)
        for word in (*own, *_run_together(words)):
            self._words[word] |= alias
        for phrase in phrases:
            self._phrases[phrase] |= alias

    def _meant_by(self, word: str, written: str) -> frozenset[str] | None:
        if word in self._words:
            return None if word in _SMALL_WORDS and written.islower() else self._words[word]
        # A possessive, or the ending of a case: Smiths, Novákovi.
        stems = [word[:-1]] if word.endswith("s") and len(word) > 4 else []
        if written[:1].isupper():
            stems += [word[:-cut] for cut in (1, 2, 3) if len(word) - cut >= 5]
        return next((self._words[stem] for stem in stems if stem in self._words), None)

    def _finds(self, text: str) -> Iterator[_Find]:
        letters = list(map(_plain_letter, text))
        plain, places = "".join(letters), [*(at for at, each in enumerate(letters) for _ in each), len(text)]
        for found in self._phrase_pattern.finditer(plain):
            yield _Find(places[found.start()], places[found.end()], self._by_letters["".join(found[0].split())])
        for found in _WORD.finditer(plain):
            start, end = found.span()
            word, written = found[0], text[places[start] : places[end]]
            if whose := self._meant_by(word, written):
                yield _Find(places[start], places[end], whose)
            elif word in _TITLES or (word in self._beside and (len(word) > 1 or written.isupper())):
                yield _Find(places[start], places[end], self._beside.get(word, self._everyone), is_name=False)
            elif not (written[1:].islower() or written.isupper()):  # AskSmith
                cuts = [start, *(at for at in range(start + 1, end) if text[places[at]].isupper()), end]
                for first, last in pairwise(cuts):
                    if last - first > 2 and (whose := self._words.get(plain[first:last])):
                        yield _Find(places[first], places[last], whose)

    def _runs(self, text: str) -> list[_Find]:
        """The pieces of one person's name make one run, since a piece left beside the alias would give it away."""
        runs: list[_Find] = []
        after_short_form = False
        for find in sorted(self._finds(text), key=lambda each: (each.start, -each.end)):
            last = runs[-1] if runs else None
            if last and find.end <= last.end:
                continue
            gap = r"[ \xa0,._'’·-]{0,3}" if after_short_form else r"[ \xa0,_'’·-]{0,3}|\."
            shared = last.aliases & find.aliases if last else frozenset()
            if last and (find.start < last.end or (shared and re.fullmatch(gap, text[last.end : find.start]))):
                runs[-1] = _Find(last.start, find.end, shared or self._everyone, last.is_name or find.is_name)
            else:
                runs.append(find)
            after_short_form = not find.is_name
        return [run for run in runs if run.is_name]

    def __call__(self, text: str) -> str:
        """Every e-mail address goes, whoever's it is."""
        whole = unicodedata.normalize("NFC", text)
        pieces = _ADDRESS.split(whole) if "@" in whole or "＠" in whole else [whole]
        masked = ADDRESS.join(map(self._masked, pieces))
        return text if masked == whole else masked

    def _masked(self, text: str) -> str:
        pieces, done = [], 0
        for run in self._runs(text):
            pieces += [text[done : run.start], min(run.aliases) if len(run.aliases) == 1 else ANYONE]
            done = run.end
        return "".join(pieces) + text[done:]
