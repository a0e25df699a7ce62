"""A part's inputs in words, so that a reader of the report can check them."""

import msgspec

from maintopt.analysis import Analysis
from maintopt.policies import rule_of
from maintopt.policies.limit_words import limit_in_words
from maintopt.study import Component, Costs, Moments
from maintopt.study.lost_production import is_imported
from maintopt.study.settings import COST_NAMES
from maintopt.units import number, percent
from maintopt.views.answer.redundancy import group_in_words
from maintopt.views.answer.tasks import policy_name
from maintopt.views.drawing.page import Fact
from maintopt.views.evidence.counts import counts_in_words
from maintopt.views.evidence.models import view_of
from maintopt.views.evidence.records import STATE_NAMES

MOST_LISTED = 20


def _prices(prices: Costs, unit: str, part: Component) -> str:
    rule = rule_of(part)
    stated = {(COST_NAMES | rule.cost_names)[event]: getattr(prices, event) for event in rule.events}
    return "; ".join(f"{name} {number(price, 6)} {unit}".strip() for name, price in stated.items() if price is not None)


def _cost_source(part: Component) -> str:
    origin = part.origin
    if not (origin and origin.cost_source):
        return ""
    taken = any(is_imported(part, event) for event in COST_NAMES)
    return f". From the orders: {origin.cost_source}." if taken else ""


def _value(value: object) -> str:
    if isinstance(value, Moments):
        return f"{number(value.mean)} ± {number(value.sd)}"
    if isinstance(value, tuple):
        return " and ".join(map(_value, value))
    return "yes" if value is True else number(value, 4) if isinstance(value, int | float) else str(value)


def input_facts(analysis: Analysis) -> list[Fact]:
    part, context = analysis.component, analysis.context
    model, policy = part.model, part.policy
    usual = msgspec.structs.asdict(type(model)())
    stated = [
        f"{key.replace('_', ' ')} {_value(value)}"
        for key, value in msgspec.structs.asdict(model).items()
        if value != usual[key]
    ]
    facts = [
        ("Model", "; ".join([view_of(part).name, *stated])),
        ("Counted failures", counts_in_words(part.counts, context.units)),
        ("Policy", policy_name(part)),
        ("Costs", _prices(policy.cost, context.units.currency, part) + _cost_source(part)),
        ("Downtimes", _prices(policy.downtime or Costs(), context.downtime_unit, part)),
        (
            "Discount rate",
            f"{number(policy.discount_rate)} per {context.units.time}" if policy.discount_rate else "",
        ),
        *(
            (f"A failure by {mode.name}", context.units.money(mode.failure_cost))
            for mode in part.modes
            if mode.failure_cost is not None
        ),
        (
            "Limit",
            limit_in_words(policy.limit, context.units) if policy.limit and policy.limit.stated else "",
        ),
        ("Needed", f"once in {context.units.span(1 / policy.demand_rate)}" if policy.demand_rate else ""),
        ("Devices", group_in_words(policy.group)),
        ("Chance of finding it", percent(policy.detection) if policy.detection < 1 else ""),
    ]
    return [fact for fact in facts if fact[1]]


def records_in_words(analysis: Analysis) -> str:
    """Every record, if there are few enough to read."""
    records = analysis.component.records
    if len(records) > MOST_LISTED:
        return ""
    lines = []
    for event, name in enumerate(STATE_NAMES):
        rows = records.take(records.event == event)
        ages = [
            ("" if good is None else f"{number(good, 6)} to ")
            + number(age, 6)
            + (f" ({count} parts)" if count > 1 else "")
            + (f" by {mode}" if mode else "")
            for age, count, good, mode in zip(*map(rows.values, ("time", "count", "last_good", "mode")), strict=True)
        ]
        if ages:
            lines.append(f"{name} at {'; '.join(ages)} {analysis.context.units.times}.")
    return " ".join(lines)
