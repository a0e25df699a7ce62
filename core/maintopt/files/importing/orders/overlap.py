"""The orders of earlier exports: which a new export overrules, and which a changed rule takes or drops."""

import numpy as np

from maintopt.files.importing.cells.reading import Mask
from maintopt.files.importing.orders.order_log import Log
from maintopt.files.importing.orders.texts.word_index import WordIndex
from maintopt.numerics import Array, floats
from maintopt.progress import Watch
from maintopt.study.recorded.imports import Mapping, Rule

NO_PART = "\n"  # holds the orders that no rule took
_STRAY = 4  # earlier orders that one order of an export can vouch for the absence of
_REDATED = 31  # days by which a correction may move an order out of an export's dates


def superseded(earlier: Log, export: Log, wanted: Log, until: tuple[float, float]) -> Mask:
    """Which earlier orders a new export overrules. Within the dates and assets that it covers, it is the truth.

    `wanted` are its orders of the kind that `earlier` holds, and `until` the ends that the two were given.
    """
    if not len(earlier) or not len(export):
        return np.zeros(len(earlier), dtype=bool)
    again = np.isin(earlier.asset * 1e7 + earlier.day, export.asset * 1e7 + export.day)
    if any(earlier.number) and any(export.number):
        again = _same_number(earlier, export, again)
    covered = np.isin(earlier.asset, export.asset)
    missing, days = np.sort(earlier.day[covered & ~again]), np.unique(export.day[~np.isnan(export.day)])
    if not len(days):
        return again
    first = _edge(days, missing, np.sort(wanted.day))
    last = -_edge(-days[::-1], -missing[::-1], np.sort(-wanted.day))
    if last == days[-1] and (missing > last).sum() <= _STRAY:
        last = float(np.fmax(last, until[1]))
    found = again | (covered & (earlier.day >= first) & (earlier.day <= last))
    return np.asarray(found | _redated(earlier, ~found, wanted.take(wanted.day <= until[0])))


def _edge(days: Array, missing: Array, present: Array) -> float:
    """The export's first day, leaving out stray orders that lie before many which did not come again."""
    lacking = np.searchsorted(missing, days) - np.searchsorted(missing, days[0])
    return float(days[np.argmax(lacking - _STRAY * np.maximum(np.searchsorted(present, days), days > days[0]))])


def _redated(earlier: Log, left: Mask, wanted: Log) -> Mask:
    """Orders just outside the export, whose twin in it bears a date on which the earlier exports had none."""
    fresh = wanted.take(~np.isin(wanted.asset * 1e7 + wanted.day, earlier.asset * 1e7 + earlier.day))
    found, days = np.zeros(len(earlier), dtype=bool), dict[tuple[int, str, bool], list[float]]()
    for asset, text, failed, day in zip(
        *(each.tolist() for each in (fresh.asset, fresh.text, fresh.failed, fresh.day)), strict=True
    ):
        days.setdefault((asset, text, failed), []).append(day)
    near = left & (earlier.day >= fresh.day.min(initial=np.inf) - _REDATED)
    for at in sorted(np.flatnonzero(near).tolist(), key=lambda at: -earlier.day[at]):
        twins = days.get((earlier.asset[at], earlier.text[at], earlier.failed[at]), [])
        if close := [day for day in twins if abs(day - earlier.day[at]) <= _REDATED and not earlier.number[at]]:
            twins.remove(close[0])
            found[at] = True
    return found


def _same_number(earlier: Log, export: Log, same_day: Mask) -> Mask:
    """A number that recurs, as a standing order's does, or that is reused months later, proves nothing."""
    days: dict[str, float] = {}
    for number, day in zip(export.number.tolist(), export.day.tolist(), strict=True):
        days[number] = np.inf if number in days or not number else day
    now = floats([days.get(number, -np.inf) for number in earlier.number.tolist()])
    moved = np.abs(now - earlier.day) <= 180
    shares_numbers = (now > -np.inf)[same_day].mean() >= 0.5 if same_day.sum() > 3 else moved.any()
    return np.asarray((same_day & (now > -np.inf)) | moved) if shares_numbers else same_day


def changed_rules(before: Mapping, after: Mapping) -> list[tuple[Rule, Rule]]:
    """Each as it was and as it is. A part that is new had a rule with no words."""
    olds = {rule.name.casefold(): rule for rule in before.rules}
    pairs = ((olds.get(rule.name.casefold(), Rule(rule.name)), rule) for rule in after.rules)
    return [(old, new) for old, new in pairs if (old.words, old.without) != (new.words, new.without)]


def under_new_rules(logs: dict[str, Log], before: Mapping, after: Mapping, watch: Watch) -> dict[str, Log]:
    """Orders that were moved by hand stay where they are, since the old rule and the new agree about them."""
    if not logs or not (changes := changed_rules(before, after)):
        return logs
    pool, logs = Log.joined(*logs.values()), dict(logs)
    owners = np.repeat(np.array(list(logs), dtype=object), [len(log) for log in logs.values()])
    index, keys = WordIndex.of_texts(pool.text.tolist(), watch), pool.keys
    is_free, homes = owners == NO_PART, dict[object, set[str]]()
    for key, owner in zip(keys, owners.tolist(), strict=True):
        homes.setdefault(key, set()).add(owner)
    for old, new in changes:
        was, now = index.taken_by(old, before.renewals), index.taken_by(new, after.renewals)
        own = np.flatnonzero(owners == new.name)
        dropped = np.intersect1d(own, np.setdiff1d(was, now))
        # An order that several parts hold is taken from the first of them.
        gained = [
            at
            for at in np.setdiff1d(now, was).tolist()
            if new.name not in homes[keys[at]] and owners[at] == min(homes[keys[at]])
        ]
        logs[new.name] = pool.take(np.union1d(np.setdiff1d(own, dropped), np.array(gained, np.intp)))
        is_free[dropped] = True
    held = {key for name, log in logs.items() if name != NO_PART for key in log.keys}
    free = [
        at for at in np.flatnonzero(is_free).tolist() if keys[at] not in held and owners[at] == min(homes[keys[at]])
    ]
    return logs | {NO_PART: pool.take(np.array(free, np.intp))}
