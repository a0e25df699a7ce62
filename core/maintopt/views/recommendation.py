"""The recommendation in plain words."""

import math

from maintopt.analysis import Analysis
from maintopt.policies.decision import Decision
from maintopt.study import Component, PowerLaw, RandomSign
from maintopt.units import Units, number, percent
from maintopt.views.page import Fact, shortened

MODEL_NAMES = {
    "dirichlet": "Free-form life",
    "weibull": "Weibull life",
    "power_law": "Repaired units",
    "random_sign": "Removal on warning",
    "delay_time": "Inspection",
}
POLICY_NAMES = {
    "age": "Replace at an age",
    "minimal_repair": "Renew, and patch between",
    "block": "Replace by the calendar",
    "inspection": "Inspect periodically",
}
# The action, what to do instead when it does not pay, and what savings are measured against.
_WORDS = {
    "age": ("replace at {}", "run to failure. No planned replacement pays", "running to failure"),
    "block": (
        "replace every {} by the calendar",
        "run to failure. No planned replacement pays",
        "running to failure",
    ),
    "minimal_repair": (
        "renew every {}, and patch failures between",
        "just repair failures. No planned renewal pays",
        "never renewing",
    ),
    "overhaul": ("overhaul every {}", "just repair failures. No overhaul pays", "never overhauling"),
    "inspection": ("inspect every {}", "run to failure. No inspection pays", "never inspecting"),
    "age_cap": (
        "remove on warning, and at {} at the latest",
        "keep removing on warning. No age cap pays",
        "warnings alone",
    ),
}


def policy_name(component: Component) -> str:
    if isinstance(component.model, RandomSign):
        return "On warning, with an age cap"
    return "Overhaul periodically" if isinstance(component.model, PowerLaw) else POLICY_NAMES[component.policy_kind]


def baseline_name(decision: Decision) -> str:
    return _WORDS[decision.outlook.rule.name][2]


def interval_text(decision: Decision | None, units: Units) -> str:
    if decision is None:
        return "no answer"
    return "no planned work" if decision.interval is None else units.span(decision.interval)


def rate_unit(analysis: Analysis, downtime: bool) -> str:
    units = analysis.context.units
    return f"{analysis.context.downtime_unit} down per {units.time}" if downtime else units.cost_rate


def advice(analysis: Analysis, downtime: bool = False) -> str:
    """A sentence that starts in lower case."""
    decision, units = analysis.downtime_decision if downtime else analysis.decision, analysis.interval_units
    if decision is None:
        return f"no recommendation yet. {analysis.lack or 'Enter the downtimes.'}"
    is_fleet = isinstance(analysis.component.model, PowerLaw)
    action, inaction, baseline = _WORDS["overhaul" if is_fleet else decision.outlook.rule.name]
    if decision.runs_off_records:
        known = units.span(decision.outlook.belief.known_until)
        return f"no planned work before {known} pays, and the records say nothing about later ages."
    if decision.interval is None:
        return f"{inaction}."
    saving = f" Saves {percent(decision.saving)} over {baseline}." if decision.saving else ""
    today = analysis.component.current_interval
    if not saving and today and today <= decision.outlook.belief.known_until:
        share = 1 - decision.cost_rate / decision.curve(today)
        saving = f" Saves {percent(share)} over today's {units.span(today)}." if 0.005 <= share < 0.999 else ""
    window = f"{units.between(*decision.window)} is within 5% of the best"
    return f"{action.format(units.span(decision.interval))} ({window}).{saving}"


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def headline(analysis: Analysis, downtime: bool = False) -> str:
    return (
        f"{'For least downtime' if downtime else shortened(analysis.component.name, 80)}: {advice(analysis, downtime)}"
    )


def versus_today(decision: Decision, today: float, units: Units, unit: str) -> Fact:
    label = f"Today ({units.span(today)})"
    if today > decision.outlook.belief.known_until:
        return label, "beyond the records"
    cost = decision.curve(today)
    if not math.isfinite(cost) or cost > 1000 * decision.cost_rate:
        return label, "far beyond any life that is expected"
    excess = cost / decision.cost_rate - 1
    return label, f"{number(cost)} {unit.removeprefix('cost ')}, " + (
        f"{percent_more(excess)} more" if excess >= 0.005 else "about the best"
    )


def percent_more(excess: float) -> str:
    return f"{number(100 * excess, 2)}%"


def decision_facts(analysis: Analysis, decision: Decision | None, unit: str) -> list[Fact]:
    if decision is None:
        return []
    units, today = analysis.interval_units, analysis.component.current_interval
    unit = unit.removeprefix("cost ")
    doubt = analysis.uncertainty_in(decision)
    likely = f" (even odds of {number(doubt.cost_quartiles[0])} to {number(doubt.cost_quartiles[1])})" if doubt else ""
    facts = [("Expected", f"{number(decision.cost_rate)} {unit}{likely}")]
    if today:
        facts.append(versus_today(decision, today, units, unit))
    if decision.interval and math.isfinite(decision.curve.never):
        facts.append((baseline_name(decision).capitalize(), f"{number(decision.curve.never)} {unit}"))
    if doubt is None:
        facts.append(("How sure", "nothing measures that: the life curve is taken as certain"))
    else:
        if doubt.chance_it_pays is not None:
            chance = min(max(doubt.chance_it_pays, 0.01), 0.99)  # 500 draws cannot show more
            odds = f"{'over ' if chance < doubt.chance_it_pays else ''}{percent(chance)}"
            facts.append(("How sure", f"{odds} likely to beat {baseline_name(decision)}"))
        facts.append(
            (
                "If the true life were known",
                f"even odds of a best interval of {units.between(*doubt.best_interval_quartiles)}"
                if math.isfinite(doubt.best_interval_quartiles[0])
                else "most likely, no planned work would pay",
            )
        )
        facts.append(
            (
                "More data could save",
                f"up to {number(doubt.regret_mean, 2)} {unit} on average; "
                f"{number(doubt.regret_upper, 2)} at the 95% limit",
            )
        )
        if estimate := decision.best_estimate:
            source = "likelihood estimate" if analysis.component.model.kind != "dirichlet" else "mean life curve"
            facts.append(("Best estimate", f"{interval_text(estimate, units)}, taking the {source} as certain"))
    if (second := analysis.second_opinion) and decision is analysis.decision:
        verdict = "The two really disagree." if second.disagrees else "Some interval suits both."
        facts.append(
            (
                "Second opinion",
                f"{MODEL_NAMES[second.model.kind]}: {interval_text(second.decision, units)}. {verdict}",
            )
        )
    return facts
