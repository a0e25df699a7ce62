"""The words of an order's text, each with its kind: from the built-in lists, and from a site's own."""

import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from maintopt.errors import InputError
from maintopt.files.disk import read_bytes

THINGS = ("fluids", "pieces", "parts", "assemblies", "kinds")  # from the smallest up
_WORK = ("renewing", "fitting", "overhauling", "mending")
_TOKEN = re.compile(r"(?:[^\W\d_]/)+[^\W\d_]+|\d+[/.]\d+\b|[^\W_]+|(?<![^\W_])-|-(?![^\W_])|[.,;:&+/#@()~!?|>]")
_INITIALS = re.compile(r"(?<![\w/])([a-z]) ?[/.&+] ?(?=[a-z](?!\w)|(?:hand|out|box|haul)\b)")
_NUMBERED = re.compile(r"(no|nr|pos|[plrx])?(\d{1,2})(x|[a-z]{4,})?")
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "'": "", "’": "", "`": ""})
_SIGNS = {"&": "and", "+": "and", "/": "and", ",": "comma", "#": "numbering", "@": "places", ".": "dot"}
_ENDINGS = (
    (("s", ""), ("es", ""), ("ies", "y"), ("ed", ""), ("d", ""), ("ing", ""), ("ing", "e")),
    tuple((ending, "") for ending in ("e", "n", "en", "er", "es", "em", "s")),
)
_MOST_REMEMBERED = 200_000


class Token(NamedTuple):
    kind: str  # a key of the word file, "number", "stop" or "unknown"
    name: str  # the same for all words that mean the same
    word: str  # as it stands
    german: bool = False
    bound: bool = False  # by a compound, to the thing after it ("Pumpen-dichtung") or before it ("Öl-wechsel")
    leads: bool = False  # a piece that is meant even before a larger thing


def words_in(text: str) -> list[str]:
    plain = text.casefold()
    if not plain.isascii() or "'" in plain:
        plain = plain.translate(_UMLAUTS)
    if "/" in plain or "." in plain or "&" in plain or "+" in plain:
        plain = _INITIALS.sub(r"\1/", _INITIALS.sub(r"\1/", plain).replace("/h.s", "/h/s"))
    return _TOKEN.findall(plain)


def entries(listed: str | Iterable[str]) -> tuple[str, ...]:
    parts = re.split(r"[,;]", listed) if isinstance(listed, str) else listed
    return tuple(" ".join(each.split()) for each in parts if each.strip())


@cache
def _built_in() -> tuple[dict[str, str], dict[str, str]]:
    lists = tomllib.loads(Path(__file__).with_name("words.toml").read_text(encoding="utf-8"))
    return lists["english"], lists["german"]


def checked(words: Mapping[str, object]) -> dict[str, tuple[str, ...]]:
    """A site's words, as a study keeps them."""
    found = {}
    for kind, listed in words.items():
        if kind not in _built_in()[0]:
            raise InputError(f"'{kind}' is no kind of word. Use {', '.join(_built_in()[0])}.")
        if not isinstance(listed, str | list | tuple) or not all(isinstance(each, str) for each in listed):
            raise InputError(f"'{kind}' must hold words, like {kind} = \"one, another\".")
        found[kind] = entries(listed)
    return {kind: listed for kind, listed in found.items() if listed}


def read_words(path: Path) -> dict[str, tuple[str, ...]]:
    data = read_bytes(path)
    try:
        return checked(tomllib.loads(data.decode("utf-8-sig")))
    except (tomllib.TOMLDecodeError, UnicodeError) as error:
        remedy = 'Save it as UTF-8, with lines like renewing = "vervangen, gewisseld".'
        raise InputError(f"{path.name} is no file of words: {error}. {remedy}") from error
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from error


def _slips(word: str) -> set[str]:
    """Two words share one of these if a letter was dropped, added, mistyped or swapped with the next."""
    return {word, *(word[:at] + word[at + 1 :] for at in range(1, len(word)))}


class Lexicon:
    def __init__(self, own: Mapping[str, Iterable[str]]) -> None:
        self._known: tuple[dict[str, Token], dict[str, Token]] = {}, {}  # English and German
        self.throwaway: set[str] = set()
        for german, lists in enumerate(_built_in()):
            for kind, listed in (*lists.items(), *own.items()):
                self._learn(kind, entries(listed), bool(german))
        phrases = [phrase for known in self._known for phrase in known if " " in phrase]
        self._openers = {phrase.rsplit(" ", cut)[0] for phrase in phrases for cut in (1, 2)}
        self._near = {
            slip: token
            for known in reversed(self._known)
            for kinds in ((*THINGS, "broken", "symptoms", "mending"), ("renewing",))
            for word, token in known.items()
            if token.kind in kinds and len(word) > 5
            for slip in _slips(word)
        }
        self._read: tuple[dict[str, tuple[Token, ...]], ...] = {}, {}
        english, german_words = map(set, self._known)
        self._leaning = dict.fromkeys(english - german_words, -1) | dict.fromkeys(german_words - english, 1)

    def _learn(self, kind: str, listed: tuple[str, ...], german: bool) -> None:
        for entry in listed:
            name, *others = (each.strip() for each in entry.casefold().split("="))
            if kind == "throwaway":
                self.throwaway.add(name)
                continue
            if kind == "leading":
                known = self._known[german]
                known |= {word: token._replace(leads=True) for word, token in known.items() if token.name == name}
                continue
            for form in (*others, *([] if kind == "amounts" or "+" in name else [name])):
                if word := " ".join(words_in(form)):
                    self._known[german][word] = Token(kind, name, word, german)

    def tokens(self, text: str) -> list[Token]:
        words, found, at = words_in(text), list[Token](), 0
        german = sum([self._leaning.get(word, 0) for word in words]) > 0
        read = self._read[german]
        while at < len(words):
            word, size = words[at], 1
            if word in self._openers:
                for longer in (3, 2):
                    if at + longer <= len(words) and self._listed(phrase := " ".join(words[at : at + longer]), german):
                        word, size = phrase, longer
                        break
            if word not in read:
                if len(read) > _MOST_REMEMBERED:
                    read.clear()
                read[word] = self._tokens_of(word, german)
            found += read.get(word) or self._tokens_of(word, german)
            at += size
        return found

    def _listed(self, word: str, german: bool) -> Token | None:
        """As it stands, or with an ending."""
        # German abbreviations, such as "get" and "re", are no words of an English text.
        languages = (german, not german) if german or len(word) > 3 else (False,)
        for language in languages:
            if token := self._known[language].get(word):
                return token
        for language in languages:
            for ending, stem_end in _ENDINGS[language]:
                if word.endswith(ending) and len(stem := word.removesuffix(ending) + stem_end) > 2:
                    token = self._known[language].get(stem)
                    # "Belting" is a thing, but "mounted" is none.
                    if token and (language or not ending.endswith("d") or token.kind not in THINGS):
                        return token._replace(word=word)
        return None

    def _tokens_of(self, word: str, german: bool) -> tuple[Token, ...]:
        if not word[0].isalnum():
            return (Token(_SIGNS.get(word, "stop"), word, word),)
        if token := self._listed(word, german) or self._listed(word.replace("/", ""), german):
            return (token,)
        if "/" in word or "." in word:
            return (Token("fillers", word, word),)
        if not word.isalpha():
            return tuple(self._numbered(word, german))
        if (german or not word.endswith("ing")) and (compound := self._compound(word)):
            return compound
        if len(word) > 4 and (near := [self._near[slip] for slip in sorted(_slips(word)) if slip in self._near]):
            return (min(near, key=lambda each: each.kind != "renewing")._replace(word=word),)
        is_no_thing = len(word) < 3 or (len(word) > 4 and word.endswith(("ed", "ly", "ing")))
        return (
            Token("symptoms" if is_no_thing and len(word) > 2 else "fillers" if is_no_thing else "unknown", word, word),
        )

    def _numbered(self, word: str, german: bool) -> Iterator[Token]:
        """Such as "no3", "r5", "2x" and "3main". Any other word with digits is a code."""
        if not (found := _NUMBERED.fullmatch(word)):
            yield Token("code", word, word)
            return
        front, digits, back = found.groups()
        if front in ("l", "r"):
            yield Token("positions", "left" if front == "l" else "right", word)
        if front and front != "x":
            yield Token("numbering", "no", word)
        yield Token("amounts" if "x" in (front, back) else "number", str(int(digits)), word)
        if back and back != "x":
            yield from self._tokens_of(back, german)

    def _compound(self, word: str) -> tuple[Token, ...]:
        """German writes several words as one, of which the last says what it is."""
        for cut in range(2, len(word) - 2):
            back = self._listed(word[cut:], True)
            if not back or not back.german or back.kind not in (*THINGS, *_WORK, "broken", "symptoms"):
                continue
            front = word[:cut]
            if known := self._listed(front, True):
                fronts: tuple[Token, ...] = (known,)
            elif (cut > 3 and len(word) - cut > 3) or back.name == "öl":
                fronts = self._compound(front) or self._compound(front[:-1]) or (Token("unknown", front, front),)
            else:
                continue
            if fronts[-1].kind not in (*THINGS, "positions", "unknown"):
                fronts = (Token("kinds", front, front),)
            return (
                *fronts[:-1],
                fronts[-1]._replace(bound=back.kind in THINGS),
                back._replace(bound=back.kind in _WORK),
            )
        return ()


@lru_cache(maxsize=4)
def _lexicon(own: tuple[tuple[str, tuple[str, ...]], ...]) -> Lexicon:
    return Lexicon(checked(dict(own)))


def lexicon_with(own: Mapping[str, tuple[str, ...]]) -> Lexicon:
    return _lexicon(tuple(own.items()))
