"""An order's text as work and the things that it is done to. Knows nothing of any one part."""

from dataclasses import dataclass, field

from maintopt.files.importing.orders.texts.lexicon import THINGS, Token

RENEWING = ("renewing", "fitting", "overhauling", "new")
_SIZES = {kind: size for size, kind in enumerate(THINGS)}
_NOUNS = {*THINGS, "unknown"}
_MEASURES = {"hour", "km", "week", "month", "year", "day", "smu", "mm", "inch", "volt", "kw"}


@dataclass(slots=True)
class Group:
    """Words in a row that name one thing, such as "2 x leaking LH boom cylinders"."""

    link: str = ""  # what leads up to it: "places", "purposes", "and" or nothing
    nouns: list[Token] = field(default_factory=list)
    sided: int = 0  # how many of the nouns come before a side that stands amid them
    positions: list[str] = field(default_factory=list)
    amount: int = 0
    state: Token | None = None  # what is wrong with it
    is_over: bool = False  # no more nouns can join it

    is_slashed: bool = False  # it follows a "/", which may mean "and" or "on"
    is_between: bool = False  # it follows a "to"

    @property
    def size(self) -> float:
        return _SIZES.get(self.nouns[self.head()].kind, 1.5)

    def head(self, first_wins: bool = False) -> int:
        """Which noun is meant: the smallest thing, so the hose in both "pump hose" and "hose boom cylinder"."""
        nouns, best, least = self.nouns, -1, 9.0
        for at, noun in enumerate(nouns):
            is_last = at == len(nouns) - 1 or at == self.sided - 1
            size: float = _SIZES.get(noun.kind, 1.5)
            may_lead = noun.leads or noun.german or noun.word.endswith("s") or size > 1.5
            if noun.bound or not (is_last or (may_lead and noun.kind not in ("fluids", "unknown"))):
                size = 5
            elif noun.kind == "kinds" and is_last:  # the hydraulics in "engine hydraulics", but not in "pump hydraulic"
                size = 2.5
            if size < least or (size == least and not first_wins and not self._stands_apart(best, at)):
                best, least = at, size
        return best

    def _stands_apart(self, first: int, second: int) -> bool:
        """Whether the second only says where the first is: "valve boom cylinder", "belts pump 4", "pump RH motor"."""
        noun, between = self.nouns[first], self.nouns[first + 1 : second]
        is_whole = noun.kind == "parts" and (noun.leads or (noun.word.endswith("s") and not noun.german))
        return is_whole or first < self.sided <= second or any(each.kind == "assemblies" for each in between)


Item = Group | Token  # a token is a word for work, or a stop


def parse(tokens: list[Token]) -> list[Item]:
    items: list[Item] = []
    group, link = None, ""
    words = _without_fillers(tokens)
    for at, token in enumerate(words):
        kind, following = token.kind, words[at + 1].kind if at + 1 < len(words) else ""
        if kind in ("mending", "symptoms") and _describes(token, following, group, items, link):
            token, kind = token._replace(kind="kinds"), "kinds"
        if kind == "of":
            kind = "places" if group and group.nouns else ""
        if kind == "new" and (group is None or not group.nouns) and items and _is_work(items[-1]):
            kind = ""
        if kind in ("and", "comma") and group and _lists_positions(group, words[at + 1 : at + 4]):
            continue
        if kind in _NOUNS or kind in ("positions", "number", "amounts", "broken", "symptoms"):
            if group is None or (group.is_over and kind in _NOUNS):
                items.append(group := Group(link or ("places" if group else "")))
                group.is_slashed, group.is_between = (bool(at) and words[at - 1].word == each for each in ("/", "to"))
                link = ""
            _join(group, token, words[at - 1].kind if at else "", following)
        elif kind in ("places", "purposes", "and"):
            group, link = None, kind
        elif kind in ("stop", "comma", "negating", "mending", *RENEWING):
            if link == "and" and items and isinstance(items[-1], Group):  # a clause of its own
                items.append(token._replace(kind="stop"))
            items.append(token)
            group, link = None, ""
    return items


def _lists_positions(group: Group, coming: list[Token]) -> bool:
    """As in "left and right pumps" and "rollers 6 & 7", but not in "left pump and right hose"."""
    goes_on = bool(group.positions and coming) and coming[0].kind in ("positions", "number", "numbering")
    return goes_on and not (group.nouns and any(each.kind in _NOUNS for each in coming))


def _is_work(item: Item) -> bool:
    return isinstance(item, Token) and item.kind in ("mending", *RENEWING)


def _without_fillers(tokens: list[Token]) -> list[Token]:
    """A number takes its sense from the words beside it, and a dot ends a sentence unless it ends an abbreviation."""
    kept = []
    for at, token in enumerate(tokens):
        kind = token.kind
        if kind == "number":
            before, after = tokens[at - 1].name if at else "", tokens[at + 1] if at + 1 < len(tokens) else token
            if after.name in _MEASURES:
                continue
            if "x" in (before, after.name) or after.word in ("off", "of", "stk"):
                token = token._replace(kind="amounts")
        elif kind == "dot":
            if not at or len(tokens[at - 1].word) < max(4, len(tokens[at - 1].name)):
                continue
            token = token._replace(kind="stop")
        elif kind == "numbering" and not any(each.kind == "number" for each in tokens[at + 1 : at + 4]):
            token = token._replace(kind="negating")
        if kind not in ("fillers", "code", "unsure"):
            kept.append(token)
    return kept


def _describes(token: Token, following: str, group: Group | None, items: list[Item], link: str) -> bool:
    """As "check" does in "replace check valve", and "pressure" in "pump pressure switch"."""
    if following not in THINGS and not (following == "symptoms" and group and not group.nouns):
        return False
    if token.kind == "symptoms":
        return not token.word.endswith(("ing", "ed", "leak", "leaks")) and not token.german
    after_verb = not link and bool(items) and isinstance(items[-1], Token) and items[-1].kind in RENEWING
    return (
        not token.german and not token.word.endswith("ed") and (after_verb or (group is not None and not group.is_over))
    )


def _join(group: Group, token: Token, before: str, following: str) -> None:
    kind = token.kind
    if kind in _NOUNS:
        group.nouns.append(token)
    elif kind == "positions":
        group.positions += token.name.split("+")
        if token.name.startswith(("left", "right")):
            group.sided = group.sided or len(group.nouns)
    elif kind == "number" and (before in ("numbering", "and", "comma", "number") or group.nouns):
        group.positions.append(token.name)
    elif kind in ("number", "amounts"):
        group.amount = int(token.name) if token.name.isdigit() else 0
    else:
        # In "engine oil leak", the oil belongs to the leak.
        while kind == "symptoms" and not group.is_over and group.nouns and group.nouns[-1].kind == "fluids":
            group.nouns.pop()
        group.state = group.state if group.state and group.state.kind == "broken" else token
        group.is_over = bool(group.nouns)


def objects_of(items: list[Item], at: int) -> tuple[list[Group], bool]:
    """What the work at `at` is done to, and whether that is beyond doubt."""
    verb, before = items[at], items[at - 1] if at else None
    assert isinstance(verb, Token)
    after, end = _following(
        items, at + 1, through_stops=not any(isinstance(each, Group) and each.nouns for each in items[:at])
    )
    if after and isinstance(before, Group) and before.nouns:
        is_next_clause = (end < len(items) and _is_work(items[end]) and verb.word.endswith("ed")) or (
            verb.german and verb.word.endswith(("t", "n"))
        )
        # "Oil change pump 2" and "Pumpenwechsel Motor 1" name the thing first.
        is_first = verb.bound or (not before.state and before.size < after[0].size)
        if is_next_clause or is_first:
            after = []
    if after and all(noun.kind in ("unknown", "kinds") for noun in after[0].nouns) and _preceding(items, at):
        after = []  # "engine change out Cummins"
    if any(each.is_slashed for each in after):
        after = [each for each in after if each.size == min(other.size for other in after)]
    if after:
        return after, True
    earlier = _preceding(items, at)
    if not earlier and (later := _following(items, at + 1, through_stops=True)[0]):
        return later, True
    return earlier, not earlier or earlier[0].link not in ("places", "purposes")


def _following(items: list[Item], start: int, through_stops: bool) -> tuple[list[Group], int]:
    """The things listed from `start` on, and where they end."""
    found: list[Group] = []
    for at in range(start, len(items)):
        item, after = items[at], items[at + 1] if at + 1 < len(items) else None
        if isinstance(item, Token):
            # "Replace or repair pump" has one object, and "replace - checked pump" has none.
            leads_on = (at == start if item.kind == "mending" else _is_work(item)) or (
                through_stops and not _is_work(item)
            )
            if not (item.kind == "comma" if found else leads_on):
                return found, at
        elif found and item.is_between and len(item.nouns) > 1 and item.size < found[-1].size:
            found[-1] = item  # "boom to bucket hose"
        elif item.link in ("places", "purposes"):
            return found, at
        else:
            # "Replace pump, seal leaking" and "replace pump and seal checked" each hold two clauses.
            has_own_verb = isinstance(after, Token) and _is_work(after) and after.word.endswith("ed")
            if found and (has_own_verb or (item.state and not item.link)):
                return found, at
            found += [item] * bool(item.nouns)
    return found, len(items)


def _preceding(items: list[Item], stop: int) -> list[Group]:
    """The subject of the last clause that names a thing: the seal in "seal on pump leaking, replaced"."""
    found: list[Group] = []
    placed: list[Group] = []
    for at in range(stop - 1, -1, -1):
        item = items[at]
        if isinstance(item, Token):
            if found or placed:
                break
        elif item.nouns and item.link in ("places", "purposes"):
            found, placed = [], [item]
        elif item.nouns:
            found.insert(0, item)
            if item.link != "and":
                break
    # "Inspect after engine change" and "crane for engine change" renew no engine.
    return found or [each for each in placed if each.link == "places"]


def shares_head(group: Group, last: Group) -> bool:
    """As the engine does in "engine and transmission oil"."""
    if group is last or len(last.nouns) < 2 or group.nouns[group.head()].kind in ("fluids", "pieces"):
        return False
    head = last.nouns[last.head()]
    is_plural = head.word.endswith("s") and last.nouns[0].kind == group.nouns[-1].kind
    return head.kind == "fluids" or (head.kind == "pieces" and is_plural)
