"""The plant's answer as three tiles."""

from collections import Counter

from maintopt.planning.rows import Status
from maintopt.planning.totals import Totals
from maintopt.units import counted, rough
from maintopt.views.answer.tiles import Tile
from maintopt.views.plant.plan_words import exactly, likely_saving

# For one part, and for several.
_OPEN: dict[Status, tuple[str, str]] = {
    "breaks_limit": ("breaks its limit", "break their limits"),
    "review": ("needs review", "need review"),
    "needs_input": ("needs input", "need input"),
    "doubt": ("to check", "to check"),
    "advised": ("ready to adopt", "ready to adopt"),
}


def _saving(totals: Totals) -> Tile:
    if all(row.saving is None for row in totals.priced):
        return Tile("Saves a year", "–", "today's cost is not known" if totals.priced else "no advice yet")
    if totals.is_as_today:
        return Tile("Saves a year", "Nothing", "the plan costs the same as today")
    amount = totals.plan.study.labels.amount(abs(totals.saving), 3)
    if totals.saving < 0:
        return Tile("Costs a year", f"{amount} more", likely_saving(totals) or "than today")
    return Tile(
        "Saves a year", amount, likely_saving(totals) or f"{rough(100 * totals.saving / totals.today)}% of today's"
    )


def _cost(totals: Totals) -> Tile:
    if not totals.priced:
        return Tile("The plan's cost a year", "–")
    count, priced = len(totals.plan.rows), len(totals.priced)
    scope = f", for {priced:,} of {count:,} parts" if priced < count else ""
    figure = f"{exactly(totals.planned)} {totals.plan.study.currency}".strip()
    return Tile("The plan's cost a year", figure, f"against {exactly(totals.today)} today{scope}")


def _decided(totals: Totals) -> Tile:
    rows = totals.plan.rows
    counts, adopted = Counter(row.status for row in rows), sum(row.component.adopted is not None for row in rows)
    notes = [counted(counts[status], *words) for status, words in _OPEN.items() if counts[status]]
    return Tile("Adopted", f"{adopted:,} of {counted(len(rows), 'part')}", ", ".join(notes[:3]))


def plant_tiles(totals: Totals) -> tuple[Tile, Tile, Tile]:
    return _saving(totals), _cost(totals), _decided(totals)
