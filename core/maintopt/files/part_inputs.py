"""What can be typed or pasted for many parts at once, and how each cell is read."""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from maintopt.errors import InputError
from maintopt.files.importing.cells.numbers import Numbers, currency_of
from maintopt.files.typed import AgeUnit, read_number
from maintopt.files.typed_counts import with_count_text
from maintopt.study import Blend, Component, Study
from maintopt.study.base import require
from maintopt.study.lost_production import with_job_cost
from maintopt.study.settings import NO_COSTS

_NOTHING = ("", "-", "–", "none", "never", "keine")
_WEARS = {
    **dict.fromkeys(("y", "yes", "j", "ja", "true", "wahr", "1"), True),
    **dict.fromkeys(("n", "no", "nein", "false", "falsch", "0"), False),
    **dict.fromkeys(("", "-", "?", "don't know", "don’t know", "unknown"), None),
}
_DOWN = "(downtime|hours down|hours|down)"
_NO_UNIT = re.compile(r"^[\d.,]+$| in [\d.,]+$")  # the column shows none, so none can be taken for granted


class Typed(NamedTuple):
    text: str
    study: Study
    decimal: str  # the mark that settles "1,234"


@dataclass(frozen=True)
class Input:
    name: str
    header: str  # a pattern for the words over a pasted column
    write: Callable[[Component, Typed], Component]
    applies: Callable[[Component], bool] = lambda _: True


def _whole(text: str, decimal: str) -> int | None:
    value = read_number(text, decimal)
    require(value is None or value % 1 == 0, f"'{text[:40]}' is not a whole number. Enter one like 12.")
    return None if value is None else int(value)


def _with_cost(event: str, part: Component, typed: Typed) -> Component:
    read, own = Numbers([[typed.text]], money=True), typed.study.currency
    amount = float(read.settle(typed.decimal)[0])
    require(not typed.text or not math.isnan(amount), f"'{typed.text[:40]}' is not an amount. Enter one like 1500.")
    for currency in read.units if own else ():
        require(currency in (own, currency_of(own)), f"'{typed.text[:40]}' is not in {own}. Convert it first.")
    return with_job_cost(part, event, amount if typed.text else None)


def _with_downtime(event: str, part: Component, typed: Typed) -> Component:
    text = typed.text.removesuffix(typed.study.downtime_unit).removesuffix(typed.study.downtime_unit[:1])
    down = (part.policy.downtime or NO_COSTS).but(**{event: read_number(text, typed.decimal)})
    return part.but(policy=part.policy.but(downtime=None if down == NO_COSTS else down))


def _span(part: Component, typed: Typed) -> float | None:
    """In the part's own unit. A bare number is in the unit that its intervals are shown in."""
    if typed.text.casefold() in _NOTHING:
        return None
    unit = AgeUnit.of(part, typed.study, as_intervals=True)
    shown = unit.read(typed.text, typed.decimal)
    return shown and shown / unit.factor


def _with_wears(part: Component, typed: Typed) -> Component:
    word = typed.text.casefold()
    require(word in _WEARS, f"'{typed.text[:40]}' does not say whether it wears out. Enter yes, no or ?.")
    return part.but(model=part.model.but(wears=_WEARS[word]))


def _with_count(part: Component, typed: Typed) -> Component:
    require(not _NO_UNIT.search(typed.text), "Say in how long they failed, with its unit, like: 12 in 3 years.")
    return with_count_text(part, typed.study, typed.text, typed.decimal)


# In the order of writing, since an age may need the use, and a count the units and today's interval.
INPUTS = {
    "group": Input("group", r"group|area|system", lambda part, typed: part.but(group=typed.text)),
    "down_preventive": Input(
        "planned downtime", rf"planned {_DOWN}|{_DOWN} (if )?planned", partial(_with_downtime, "preventive")
    ),
    "down_failure": Input(
        "failure downtime", rf"failure {_DOWN}|{_DOWN} (if )?fail(ed|ure)", partial(_with_downtime, "failure")
    ),
    "preventive": Input(
        "planned cost", r"(cost of )?(preventive|planned|pm|cp)\b.*", partial(_with_cost, "preventive")
    ),
    "failure": Input(
        "failure cost", r"(cost of )?(a )?(failure|corrective|cf)\b(?! count).*", partial(_with_cost, "failure")
    ),
    "inspection": Input(
        "inspection cost",
        r"(cost of )?(an )?(inspection|test)( cost\b.*)?",
        partial(_with_cost, "inspection"),
    ),
    "units": Input(
        "units",
        r"units|quantity|qty|number|count",
        lambda part, typed: part.but(units=_whole(typed.text, typed.decimal)),
    ),
    "use": Input(
        "use a year", r"use\b.*", lambda part, typed: part.but(use_per_year=read_number(typed.text, typed.decimal))
    ),
    "today": Input(
        "today's interval",
        r"(today s |today |current )?interval\b.*|today",
        lambda part, typed: part.but(current_interval=_span(part, typed)),
    ),
    "lead": Input("lead time", r"lead time\b.*", lambda part, typed: part.but(lead_time=_span(part, typed))),
    "wears": Input("wears out", r"(does it )?wears?( out)?", _with_wears, lambda part: isinstance(part.model, Blend)),
    "counted": Input(
        "counted failures",
        r"(counted |number of )?failures\b.*|failure count|failed",
        _with_count,
        lambda part: isinstance(part.model, Blend),
    ),
}


class Entry(NamedTuple):
    position: int  # of the part
    key: str
    text: str
    place: str = ""  # where it came from, for a refusal


def with_entries(study: Study, entries: Iterable[Entry], decimal: str) -> tuple[Study, int]:
    """All of them or none. Also gives the number that were passed over, since the part has no such input."""
    parts, passed, order = list(study.components), 0, list(INPUTS)
    for position, key, text, place in sorted(entries, key=lambda entry: order.index(entry.key)):
        part = parts[position]
        if not INPUTS[key].applies(part):
            passed += bool(text.strip())
            continue
        try:
            changed = INPUTS[key].write(part, Typed(text.strip(), study, decimal))
        except InputError as error:
            raise InputError(f"{place or part.name[:40]}, {INPUTS[key].name}: {error}") from error
        parts[position] = part if changed == part else changed
    return study.but(components=tuple(parts)), passed
