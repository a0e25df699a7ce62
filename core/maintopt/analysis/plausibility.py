"""Inputs that are valid, but probably not what was meant."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from maintopt.analysis.imported import import_doubts
from maintopt.lifetimes import Lifetime
from maintopt.notices import Notice
from maintopt.numerics import floats
from maintopt.study import Component, Records
from maintopt.study.conversion import use_per_year
from maintopt.units import DAYS_IN, Units, rough

_OLDEST_YEARS = 150
_EXPERTS_APART = 10  # real panels seldom differ by as much, and no two calendar units but days and weeks by much less
_RECORDS_APART = 20
_COSTS_APART = 10_000
_VAST_SUM = 1e9  # in a currency worth about a dollar; others may be worth a thousandth of that
_STRONG_CURRENCIES = ("", "EUR", "USD", "GBP", "CHF", "CAD", "AUD", "NZD", "€", "$", "£")
_OWN_UNIT = "If not, correct it, or give the part its own time unit under Describe…."


def oversights(part: Component, units: Units, answers: Sequence[tuple[str, Mapping[str, Lifetime]]]) -> list[Notice]:
    """`answers` has the experts' lives for each subject: the part, named "", or its modes."""
    found = [*_odd_records(part.records, units)][:1]
    for subject, lives in answers:
        found += [each.about(subject) if subject else each for each in _odd_answers(lives, units)][:1]
    return [*found, *import_doubts(part, units), *_failures_alone(part), *_odd_costs(part, units), *_unused_modes(part)]


def _failures_alone(part: Component) -> Iterator[Notice]:
    """Each unit in service has an age too, and those that last longest are the ones still missing."""
    records = part.records
    if (part.units or 0) > 1 and len(records) and records.failed.all() and part.model.is_life and not part.counts:
        message = f"The records hold only failures, but {part.units:,} units are in service. The life looks too short."
        yield Notice("no_survivors", message, "Add the ages of the parts that are still running.", "data")


def _years(age: float, units: Units) -> float:
    """0 where the unit is no calendar one."""
    return age * DAYS_IN.get(units.time, 0) / DAYS_IN["year"]


def _odd_records(records: Records, units: Units) -> Iterator[Notice]:
    oldest = float(records.time.max(initial=0))
    if _years(oldest, units) > _OLDEST_YEARS:
        message = f"The oldest record is {rough(_years(oldest, units))} years old. Is it really in {units.times}?"
        yield Notice("unit_doubtful", message, _OWN_UNIT, "data")
    # Those that could lie on either side of such a gap are few, unless the ages span a very wide range.
    young = records.time * _RECORDS_APART <= oldest
    if records.count[young].sum() < 2 * records.count[~young].sum():
        return
    logs = np.log(np.unique(records.time[records.time > 0]))
    for last in np.flatnonzero(np.diff(logs) > np.log(_RECORDS_APART))[-1:]:
        end, below = float(np.exp(logs[last])), records.time <= np.exp(logs[last]) * 1.001
        failed = np.log(records.time[below & records.failed])
        is_tight = len(failed) and logs[last + 1] - logs[last] > 1.5 * np.ptp(np.quantile(failed, [0.1, 0.9]))
        if is_tight and records.count[below].sum() >= 2 * records.count[~below].sum():
            message = f"Most records end by {units.span(end)}, but the next is at {units.span(np.exp(logs[last + 1]))}."
            yield Notice("unit_doubtful", message, f"Are they all in {units.times}?", "data")


def _odd_answers(lives: Mapping[str, Lifetime], units: Units) -> Iterator[Notice]:
    typical = {expert: float(life.quantile(floats([0.5]))[0]) for expert, life in lives.items()}
    if not typical:
        return
    shortest, longest = min(typical, key=typical.__getitem__), max(typical, key=typical.__getitem__)
    if (years := _years(typical[longest], units)) > _OLDEST_YEARS:
        message = f"{longest} gives a typical life of {rough(years)} years. Is that answer really in {units.times}?"
        yield Notice("unit_doubtful", message, _OWN_UNIT, "judgment")
    if typical[longest] > _EXPERTS_APART * typical[shortest] > 0:
        factor = rough(typical[longest] / typical[shortest])
        message = f"{longest} gives a typical life {factor} times as long as {shortest} does."
        remedy = f"Did both answer in {units.times}, and mean the same failure?"
        yield Notice("unit_doubtful", message, remedy, "judgment")


def _is_vast(amount: float, units: Units) -> bool:
    return amount > _VAST_SUM * (1 if units.currency.upper() in _STRONG_CURRENCIES else 1000)


def _odd_costs(part: Component, units: Units) -> list[Notice]:
    cost = part.policy.cost
    failure = max([cost.failure or 0, *(mode.failure_cost or 0 for mode in part.modes)])
    if _is_vast(dearest := max(failure, cost.preventive or 0, cost.inspection or 0), units):
        message = f"One job or failure is said to cost {units.amount(dearest)}."
    elif cost.preventive and failure > _COSTS_APART * cost.preventive and not part.policy.demand_rate:
        message = f"A failure is said to cost {rough(failure / cost.preventive)} times as much as planned work."
    else:
        return []
    return [Notice("cost_doubtful", message, "Is that right, or a slip of the zeros or the currency?", "cost")]


def odd_sum(part: Component, units: Units, cost_rate: float) -> list[Notice]:
    yearly = cost_rate * (use_per_year(part, units.time) or 0) * (part.units or 1)
    if not (np.isfinite(yearly) and _is_vast(yearly, units)) or _odd_costs(part, units):
        return []
    message = f"These parts would cost {units.amount(yearly)} a year."
    return [Notice("cost_doubtful", message, "Are the costs, the number of units and the time unit right?", "cost")]


def _unused_modes(part: Component) -> list[Notice]:
    records = part.records
    if not (part.model.is_life and not part.modes and records.has_modes):
        return []
    named = [name for code in np.unique(records.mode[records.failed]) if (name := records.mode_names[code])]
    message = f"The records name {len(named):,} failure modes, which are judged as one. That can hide wear."
    return [Notice("modes_unused", message, "Add them in the Model tab.", "cost")] * (len(named) > 1)
