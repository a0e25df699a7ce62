"""A part's inputs in words, so that a reader of the report can check them."""

import msgspec

from maintopt.analysis import Analysis
from maintopt.study import Costs, Moments
from maintopt.study.settings import COST_NAMES
from maintopt.units import number
from maintopt.views.page import Fact
from maintopt.views.recommendation import MODEL_NAMES, policy_name
from maintopt.views.records import STATE_NAMES

MOST_LISTED = 20


def _prices(prices: Costs, unit: str) -> str:
    stated = {name: getattr(prices, event) for event, name in COST_NAMES.items()}
    return "; ".join(f"{name} {number(price, 6)} {unit}".strip() for name, price in stated.items() if price is not None)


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
        ("Model", "; ".join([MODEL_NAMES[model.kind], *stated])),
        ("Policy", policy_name(part)),
        ("Costs", _prices(policy.cost, context.units.currency)),
        ("Downtimes", _prices(policy.downtime or Costs(), context.downtime_unit)),
        (
            "Discount rate",
            f"{number(policy.discount_rate)} per {context.units.time}" if policy.discount_rate else "",
        ),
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
            number(age, 6) + (f" ({count} parts)" if count > 1 else "")
            for age, count in zip(rows.values("time"), rows.values("count"), strict=True)
        ]
        if ages:
            lines.append(f"{name} at {'; '.join(ages)} {analysis.context.units.times}.")
    return " ".join(lines)
