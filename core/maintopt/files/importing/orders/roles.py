"""Giving each of a part's orders its role: by its words, unless the user has said otherwise."""

from dataclasses import replace

import numpy as np

from maintopt.files.importing.orders.order_log import Log
from maintopt.files.importing.orders.part_orders import BY_HAND, UNSORTED, PartOrders
from maintopt.files.importing.orders.texts.lexicon import lexicon_with
from maintopt.files.importing.orders.texts.sorting import Sorted, Sorter
from maintopt.progress import Watch
from maintopt.study.recorded.imports import Mapping, Role, Verdict

_NO_TEXT = Sorted(Role.RENEWAL, "has no text, so it counts", False)
_STEP = 500


def sorter_for(name: str, mapping: Mapping, texts: list[str]) -> Sorter:
    """A part that has no rule goes by its name, if `texts` ever use that."""
    lexicon, throwaway = lexicon_with(mapping.words), mapping.for_part(mapping.ends, name) == "faults"
    if rule := next((rule for rule in mapping.rules if rule.name == name), None):
        return Sorter(lexicon, rule.words, throwaway)
    term = name or mapping.match.strip()
    for terms in ((term,), (f"*{term}*",), term.split()[-1:]) if term else ():
        sorter = Sorter(lexicon, terms, throwaway)
        if any(map(sorter.is_named, texts[:: len(texts) // 200 + 1])):
            return sorter
    return Sorter(lexicon, (), throwaway)


def roles_of(name: str, log: Log, mapping: Mapping, machines: tuple[str, ...], watch: Watch) -> list[Sorted] | None:
    """None if they are not to be sorted."""
    if not mapping.renewals:
        return None
    texts = log.text.tolist()
    sorter, found = sorter_for(name, mapping, texts), list[Sorted]()
    for start in range(0, len(texts), _STEP):
        watch.check()
        found += sorter.each(texts[start : start + _STEP])
    for at in np.flatnonzero(log.text == "").tolist():
        found[at] = _NO_TEXT
    if mapping.for_part(mapping.ends, name) == "all":
        found = [each._replace(role=Role.RENEWAL, reason=UNSORTED.reason, is_sure=True) for each in found]
    verdicts = {(each.day, each.asset.casefold(), each.text): each for each in mapping.verdicts if each.part == name}
    days = _days(log)
    for at in np.flatnonzero(np.isin(days, [day for day, *_ in verdicts])).tolist():
        if verdict := verdicts.get((int(days[at]), machines[log.asset[at]].casefold(), texts[at])):
            found[at] = found[at]._replace(role=Role[verdict.role.upper()], reason=BY_HAND, is_sure=True)
            if verdict.position is not None:
                found[at] = found[at]._replace(positions=sorter.positions_in(verdict.position), is_plural=False)
    return found


def _days(log: Log) -> np.typing.NDArray[np.int64]:
    """An order with no date is known by its meter's reading."""
    return np.where(np.isnan(log.day), log.reading, log.day).astype(np.int64)


def with_verdicts(
    mapping: Mapping, part: PartOrders, orders: list[int], role: Role | None, position: str | None = None
) -> Mapping:
    """With no role, the orders go back to what their words say."""
    log, days = part.log, _days(part.log)
    keys = dict.fromkeys((part.name, int(days[at]), part.fleet.names[log.asset[at]], log.text[at]) for at in orders)
    known = {(each.part, each.day, each.asset, each.text): each for each in mapping.verdicts}
    for key in keys:
        before = known.pop(key, None)
        if role is not None:
            told = before.position if before and position is None else position
            known[key] = Verdict(*key, role.name.lower(), told or None)  # type: ignore[arg-type]
    return mapping.but(verdicts=tuple(known.values()))


def with_shared_costs(logs: dict[str, Log], roles: dict[str, list[Sorted] | None], height: int) -> dict[str, Log]:
    """A job on several parts is paid by those that it did most for, in equal shares."""
    ranks = {
        name: np.array([each.role for each in said] if (said := roles[name]) else np.zeros(len(log)), np.int8)
        for name, log in logs.items()
    }
    best, sharers = np.full(height + 1, Role.OTHER, np.int8), np.zeros(height + 1)
    for name, log in logs.items():
        best[log.row] = np.minimum(best[log.row], ranks[name])
    for name, log in logs.items():
        sharers[log.row] += ranks[name] == best[log.row]
    sharers[-1] = 1  # for the orders of earlier exports, which hold their share already
    return {
        name: replace(log, cost=log.cost / np.where(ranks[name] == best[log.row], sharers[log.row], 1))
        for name, log in logs.items()
    }
