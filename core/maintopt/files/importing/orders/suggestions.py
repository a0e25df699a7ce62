"""The parts that an export speaks of: the things that its orders renew, the dearest first."""

import re
from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from maintopt.files.importing.cells.reading import Reading
from maintopt.files.importing.orders import order_cells
from maintopt.files.importing.orders.texts.grammar import RENEWING, Group, objects_of, parse
from maintopt.files.importing.orders.texts.lexicon import Lexicon, Token, lexicon_with, words_in
from maintopt.files.importing.orders.texts.word_index import texts_of
from maintopt.study.recorded.imports import Mapping, Rule

_MOST, _MOST_LIKELY = 60, 20
_LEAST_RENEWALS = 3  # of a part that is taken unasked
_SAMPLE = 20_000  # rows
_TOO_GENERAL = {"system", "machine", "part", "kit", "teil", "anlage", "maschine"}
Name = tuple[str, str]  # a thing with the word before it, such as "boom" and "cylinder"


@dataclass(frozen=True)
class Suggestion:
    rule: Rule
    orders: int  # that renew it, or tell of its fault
    renewals: int
    cost: float  # of the renewals; if there are none, of the faults
    throwaway: bool


@dataclass
class _Tally:
    orders: Counter[str] = field(default_factory=Counter)  # each by the word before the thing
    renewals: Counter[str] = field(default_factory=Counter)
    costs: dict[tuple[str, bool], float] = field(default_factory=dict)
    thing: Token | None = None


def suggest(reading: Reading) -> list[Suggestion]:
    """From a reading whose columns have their roles. It needs no answer about codes or dates."""
    step, lexicon = len(reading.rows) // _SAMPLE + 1, lexicon_with(reading.mapping.words)
    reading.keep(np.arange(len(reading.rows)) % step == 0)
    texts = texts_of(reading.table, reading.structure.texts, reading.rows, reading.watch).tolist()
    tallies, spellings = dict[str, _Tally](), _Spellings(lexicon)
    for at, (text, cost) in enumerate(
        zip(texts, np.nan_to_num(order_cells.costs_of(reading)[0]).tolist(), strict=True)
    ):
        if at % 500 == 0:
            reading.watch.check()
        spellings.learn(text, tokens := lexicon.tokens(text))
        groups, is_renewed = _meant(tokens)
        for group in groups:
            thing, kind = group.nouns[head := group.head()], group.nouns[head - 1].name if head else ""
            tally = tallies.setdefault(thing.name, _Tally(thing=thing))
            tally.orders[kind] += step
            tally.renewals[kind] += step * is_renewed
            tally.costs[kind, is_renewed] = tally.costs.get((kind, is_renewed), 0) + step * cost / len(groups)
    found = [each for tally in tallies.values() for each in _parts(tally, spellings, lexicon) if each.orders > step]
    if any(each.renewals >= _LEAST_RENEWALS for each in found):  # then what is never renewed is no part
        found = [each for each in found if each.renewals or each.throwaway]
    found.sort(key=lambda each: (each.renewals < _LEAST_RENEWALS, not each.renewals, -each.cost, -each.orders))
    return list({each.rule.name: each for each in reversed(found[:_MOST])}.values())[::-1]


def with_suggested(mapping: Mapping, *parts: Suggestion) -> Mapping:
    ends = mapping.ends | {each.rule.name: "faults" for each in parts if each.throwaway}
    return mapping.but(rules=(*mapping.rules, *(each.rule for each in parts)), ends=ends)


def likely(found: list[Suggestion]) -> list[Suggestion]:
    return [each for each in found if each.renewals >= _LEAST_RENEWALS][:_MOST_LIKELY]


def _meant(tokens: list[Token]) -> tuple[list[Group], bool]:
    """The things that an order renews, or failing that, the one that it finds fault with."""
    items = parse(tokens)
    verbs = (at for at, item in enumerate(items) if isinstance(item, Token) and item.kind in RENEWING)
    if renewed := next(filter(None, (objects_of(items, at)[0] for at in verbs)), None):
        return renewed, True
    return [item for item in items if isinstance(item, Group) and item.nouns and not item.link][:1], False


def _parts(tally: _Tally, spellings: "_Spellings", lexicon: Lexicon) -> list[Suggestion]:
    """One part for all hoses, but one each for servo pumps and water pumps."""
    thing, votes = tally.thing, +tally.renewals or tally.orders
    assert thing is not None
    if thing.kind in ("fluids", "kinds") or thing.name in _TOO_GENERAL:
        return []
    top, most = max(((kind, times) for kind, times in votes.items() if kind), key=lambda each: each[1], default=("", 0))
    throwaway = thing.name in lexicon.throwaway

    def part(name: str, words: tuple[str, ...], kinds: list[str]) -> Suggestion:
        orders, renewals = (sum(each[kind] for kind in kinds) for each in (tally.orders, tally.renewals))
        cost = sum(tally.costs.get((kind, bool(renewals)), 0) for kind in kinds)
        return Suggestion(Rule(name[0].upper() + name[1:], words), orders, renewals, cost, throwaway)

    is_varied = thing.kind == "pieces" and 5 * most < 2 * votes.total()
    has_no_rival = votes[""] and 10 * (votes.total() - votes[""] - most) <= votes.total()
    if 3 * votes[""] >= votes.total() or is_varied or has_no_rival:
        name = spellings.name_of((top, thing.name)) if 2 * most > votes.total() else spellings.usual(thing.name)
        return (
            [part(name, spellings.of_thing(thing.name), list(tally.orders))] if spellings.of_thing(thing.name) else []
        )
    named = [kind for kind in votes if kind and spellings.pairs.get((kind, thing.name))]
    return [
        part(spellings.name_of((kind, thing.name)), spellings.of_pair((kind, thing.name)), [kind]) for kind in named
    ]


class _Spellings:
    """How the export itself writes each thing, for the words of a rule."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon, self._raw = lexicon, dict[str, str]()
        self._things: dict[str, Counter[str]] = {}
        self.pairs: dict[Name, Counter[str]] = {}

    def learn(self, text: str, tokens: list[Token]) -> None:
        for raw in re.findall(r"[^\W_]+", text.casefold()):
            if raw not in self._raw:
                self._raw[raw] = self._raw["".join(words_in(raw))] = raw
                if len(pieces := self._lexicon.tokens(raw)) > 1 and raw.isalpha():  # a compound
                    pieces = pieces[:-1] if pieces[-1].kind in RENEWING else pieces
                    self._things.setdefault(pieces[-1].name, Counter())[raw] += 1
                    self.pairs.setdefault((pieces[-2].name if pieces[1:] else "", pieces[-1].name), Counter())[raw] += 1
        for before, token in zip([None, *tokens], tokens, strict=False):
            if word := self._as_written(token):
                self._things.setdefault(token.name, Counter())[word] += 1
                if before and (front := self._as_written(before)) and not before.bound:
                    self.pairs.setdefault((before.name, token.name), Counter())[f"{front} {word}"] += 1

    def _as_written(self, token: Token) -> str:
        return self._raw.get(token.word, "") if token.word.isalnum() else token.word

    def of_thing(self, name: str) -> tuple[str, ...]:
        return tuple(word for word, _ in self._things.get(name, Counter()).most_common())

    def of_pair(self, name: Name) -> tuple[str, ...]:
        return tuple(word for word, _ in self.pairs[name].most_common())

    def name_of(self, name: Name) -> str:
        compounds = (word for word in self.pairs.get(name, ()) if " " not in word and word.endswith(name[1]))
        return next(compounds, " ".join(map(self.usual, name)))

    def usual(self, name: str) -> str:
        """The lists' own word, unless the export never uses it: what looks like a slip may be a site's own part."""
        written = self.of_thing(name)
        return name if not written or any(name.startswith(each) or name in each for each in written) else written[0]
