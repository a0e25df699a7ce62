"""Whether an order renewed a part, repaired it, or only names it."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from maintopt.files.importing.orders.texts.grammar import RENEWING, Group, Item, objects_of, parse, shares_head
from maintopt.files.importing.orders.texts.lexicon import THINGS, Lexicon, Token, words_in
from maintopt.study.recorded.imports import Role

_THE_PART = "*"  # the name that the part's own words are given
_LONG_NUMBER = re.compile(r"\d{3,}")
_LONGEST = 300  # letters; an order says first what it is about


class Sorted(NamedTuple):
    role: Role
    reason: str
    is_sure: bool = True
    positions: tuple[str, ...] = ()  # the words for them, such as "left" and "2"
    amount: int = 0  # 0 if it is not said
    kind: str = ""  # the word before the part's own, such as "servo"
    is_plural: bool = False


class Sorter:
    """For one part. `terms` are its words; with none, any order that renews something counts."""

    def __init__(self, lexicon: Lexicon, terms: Iterable[str], throwaway: bool = False) -> None:
        self._lexicon, self._throwaway = lexicon, throwaway
        self._terms: list[tuple[str, ...]] = []
        self._patterns: list[re.Pattern[str]] = []
        for term in terms:
            if "*" in term:
                pattern = " ".join(words_in(term))
                self._patterns.append(
                    re.compile(".*" * term.startswith("*") + re.escape(pattern) + ".*" * term.endswith("*"))
                )
            # The rule's "Pumpenwechsel" names the pump.
            if names := tuple(each.name for each in lexicon.tokens(term) if not (each.bound and each.kind in RENEWING)):
                self._terms.append(names)
        self._terms.sort(key=len, reverse=True)
        self._firsts = {names[0] for names in self._terms}
        self._known: dict[str, Sorted] = {}

    def __call__(self, text: str) -> Sorted:
        key = _LONG_NUMBER.sub("000", text[:_LONGEST])
        if (found := self._known.get(key)) is None:
            found = self._known[key] = self._sorted(self._marked(self._lexicon.tokens(text[:_LONGEST])))
        return found

    def each(self, texts: list[str]) -> list[Sorted]:
        """Quicker for many, of which most differ only in a number."""
        keys, known = _LONG_NUMBER.sub("000", "\n".join(texts)).split("\n"), self._known
        return [known.get(key) or self(key) for key in keys] if len(keys) == len(texts) else list(map(self, texts))

    def is_named(self, text: str) -> bool:
        return any(token.name == _THE_PART for token in self._marked(self._lexicon.tokens(text[:_LONGEST])))

    def positions_in(self, text: str) -> tuple[str, ...]:
        told = (token.name.split("+") for token in self._lexicon.tokens(text) if token.kind in ("positions", "number"))
        return tuple(word for words in told for word in words)

    def _marked(self, tokens: list[Token]) -> list[Token]:
        """With one token in place of each mention of the part."""
        found, at = [], 0
        while at < len(tokens):
            if size := self._mention(tokens, at):
                last = tokens[at + size - 1]
                kind = last.kind if last.kind in THINGS[:-1] else "parts"
                found.append(
                    last._replace(
                        kind=kind, name=_THE_PART, word=" ".join(each.word for each in tokens[at : at + size])
                    )
                )
            else:
                found.append(tokens[at])
            at += size or 1
        return found

    def _mention(self, tokens: list[Token], at: int) -> int:
        token = tokens[at]
        if token.name in self._firsts:
            for names in self._terms:
                if tuple(each.name for each in tokens[at : at + len(names)]) == names:
                    return len(names)
        if " " in token.word and token.kind in THINGS and (token.word.rpartition(" ")[2],) in self._terms:
            return 1
        for pattern in self._patterns:
            for size in range(1, pattern.pattern.count(" ") + 2):
                if pattern.fullmatch(" ".join(each.word for each in tokens[at : at + size])):
                    return size
        return 0

    def _sorted(self, tokens: list[Token]) -> Sorted:
        said = {token.kind: token.word for token in reversed(tokens)}
        if "undone" in said:
            return Sorted(Role.OTHER, f"says “{said['undone']}”", not any(kind in said for kind in RENEWING))
        items = parse(tokens)
        is_named = any(token.name == _THE_PART for token in tokens)
        other = None
        for at, verb in enumerate(items):
            if isinstance(verb, Group) or verb.kind not in RENEWING or not _is_done(items, at):
                continue
            objects, is_sure = objects_of(items, at)
            is_sure &= "unsure" not in said and (verb.kind in ("renewing", "new") or "new" in said)
            if verb.kind == "overhauling" and said.get("unsure") == "spare":
                return Sorted(Role.OTHER, "is about a spare")
            if not objects and not is_named:
                return _described(Sorted(Role.RENEWAL, f"says “{verb.word}”", is_sure), Group(), items)
            for group in objects:
                head = group.nouns[group.head(verb.german)]
                if (head.name == _THE_PART or not self._terms) and not shares_head(group, objects[-1]):
                    return _described(Sorted(Role.RENEWAL, f"says “{verb.word}”", is_sure), group, items)
            if objects and other is None:
                other = _of_another(objects, verb)
        return other or self._without_renewal(items, said, is_named)

    def _without_renewal(self, items: list[Item], said: dict[str, str], is_named: bool) -> Sorted:
        work = f"says “{said['mending']}”" if "mending" in said else ""
        is_listed = any(isinstance(each, Group) and each.link == "and" and _names_part(each) for each in items)
        for group in items:
            if not isinstance(group, Group) or not group.nouns:
                continue
            head = group.nouns[group.head()]
            if head.name == _THE_PART:
                state, is_subject = group.state or _state_after(items, group), group.link in ("", "and")
                if state and (state.kind == "broken" or state.name == "leak") and is_subject:
                    if self._throwaway:
                        return _described(Sorted(Role.RENEWAL, f"“{state.word}”, and never mended"), group, items)
                    found = Sorted(
                        Role.REPAIR, work or f"“{state.word}”, but names no work", bool(work) or "leak" in state.word
                    )
                    return _described(found, group, items)
                return _described(Sorted(Role.REPAIR, work or "names no renewal"), group, items)
            if is_named and not is_listed and head.kind in ("pieces", "parts") and group.link in ("", "and"):
                return Sorted(Role.OTHER, f"is about the “{head.word}”")
        named = [
            each for each in items if isinstance(each, Group) and any(noun.name == _THE_PART for noun in each.nouns)
        ]
        if named and (head := named[0].nouns[named[0].head()]).kind in ("pieces", "parts", "assemblies"):
            return Sorted(Role.OTHER, f"is about the “{head.word}”")
        return Sorted(Role.REPAIR, work or "names no renewal")


def _names_part(group: Group) -> bool:
    return bool(group.nouns) and group.nouns[group.head()].name == _THE_PART


def _state_after(items: list[Item], group: Group) -> Token | None:
    """As in "hose on boom burst" and "hose - burst"."""
    later = items[next(at for at, item in enumerate(items) if item is group) + 1 :]
    groups = (each for each in later[:2] if isinstance(each, Group) and (not each.nouns or each.link == "places"))
    return next((each.state for each in groups if each.state), None)


def _is_done(items: list[Item], at: int) -> bool:
    verb, before, after = items[at], items[at - 1] if at else None, items[at + 1] if at + 1 < len(items) else None
    assert isinstance(verb, Token)
    if isinstance(before, Token) and before.kind == "negating":
        return False
    if verb.kind == "new":  # but not "new pump leaking", nor "Tür neu eingestellt"
        return not (after.state if isinstance(after, Group) else after and after.kind == "mending")
    return True


def _of_another(objects: list[Group], verb: Token) -> Sorted:
    named = next((group for group in objects if any(noun.name == _THE_PART for noun in group.nouns)), objects[0])
    group = objects[-1] if shares_head(named, objects[-1]) else named
    head = group.nouns[group.head(verb.german)]
    role = Role.REPAIR if head.kind == "fluids" else Role.OTHER
    return Sorted(role, f"renews the “{head.word}”", head.kind != "unknown")


def _described(found: Sorted, group: Group, items: list[Item]) -> Sorted:
    """With what the text tells of which unit, and how many."""
    positions, amount = list(group.positions), group.amount
    for other in items:
        # From "turbo on LH engine" and "pump failed - RH", but not from "pump and LH hose".
        if (
            isinstance(other, Group)
            and other is not group
            and not (other.nouns and other.link == "and" and not _names_part(other))
        ):
            if not other.nouns or _names_part(other) or not group.positions:
                positions += other.positions
            amount = amount or (0 if other.nouns else other.amount)
    if not group.nouns:
        return found._replace(positions=tuple(dict.fromkeys(positions)), amount=amount)
    head = next((at for at, noun in enumerate(group.nouns) if noun.name == _THE_PART), group.head())
    noun = group.nouns[head]
    return found._replace(
        positions=tuple(dict.fromkeys(positions)),
        amount=amount,
        kind=group.nouns[head - 1].name
        if head and " " not in noun.word and group.nouns[head - 1].kind != "unknown"
        else "",
        is_plural=not noun.german
        and (noun.word.endswith("teeth") or (noun.word.endswith("s") and not noun.word.endswith("ss"))),
    )
