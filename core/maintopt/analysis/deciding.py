"""From a belief and a part's costs to its decisions, and the doubts about them."""

from dataclasses import replace

from maintopt.analysis.imported import bare_costs, lacks_number
from maintopt.analysis.results import Analysis
from maintopt.models import Belief, Evidence, believe
from maintopt.notices import NeedsInformation, Notice
from maintopt.policies import Rule, rule_of
from maintopt.policies.decision import Decision, Outlook
from maintopt.policies.exploration import plans_an_age
from maintopt.policies.limit_words import unreachable
from maintopt.policies.limits import LimitUnreachable
from maintopt.progress import Watch
from maintopt.study import Component
from maintopt.study.settings import COST_NAMES
from maintopt.units import Units

AT_RISK = {"people": "can hurt people", "environment": "can harm the environment"}


def decide_only(component: Component, evidence: Evidence, belief: Belief | None = None) -> Decision | None:
    """Just the cost decision, for comparisons. A part with modes needs its `belief`."""
    rule = rule_of(component)
    try:
        evidence.watch.check()
        belief = belief or believe(component.model, evidence)
        prices = rule.prices(component.policy.cost, belief.mode_costs)
        if prices is None or rule.lack(component.policy.limit):
            return None
        return Outlook(rule, belief, [prices], evidence.watch, component.policy.limit).decide(prices)
    except (NeedsInformation, LimitUnreachable):
        return None


def decided(learnt: Analysis, watch: Watch) -> Analysis:
    part, belief, notices = learnt.component, learnt.belief, list(learnt.notices)
    if number := lacks_number(part):
        return _lacking(replace(learnt, belief=None), number)
    if belief is None:
        return learnt
    rule, policy = rule_of(part), part.policy
    if belief.proven and not plans_an_age(rule):
        message = "No part has failed yet, so nothing tells how long this part lasts."
        return _lacking(
            learnt, Notice("needs_information", message, "Ask an expert, or add failure records.", "judgment")
        )
    if lack := rule.lack(policy.limit):
        return _lacking(learnt, lack)
    cost = rule.prices(policy.cost, belief.mode_costs)
    downtime = rule.prices(policy.downtime, [None] * len(belief.mode_costs))
    if cost is None:
        wanted = _names(rule.missing(policy.cost, belief.mode_costs), rule)
        notices.insert(
            0, Notice("needs_information", "Costs are missing.", f"Enter a cost above 0 for {wanted}.", "cost")
        )
    elif rule.prevention_is_dearer(cost):
        message = "Planned work costs as much as a failure, or more, so it cannot pay."
        swapped = Notice("prevention_dearer", message, "Check that the two costs are not swapped.", "cost")
        notices.append(bare_costs(part) or swapped)
    if downtime is None and policy.downtime and any(getattr(policy.downtime, e) is not None for e in rule.events):
        remedy = f"Enter one above 0 for {_names(rule.missing(policy.downtime), rule)}."
        notices.append(Notice("downtime_incomplete", "A downtime is missing.", remedy, "cost"))
    if part.consequence in AT_RISK and not (policy.limit and policy.limit.stated):
        message = f"A failure {AT_RISK[part.consequence]}, but with no limit this advice weighs only money."
        notices.append(Notice("limit_missing", message, "Set a limit in the Cost tab.", "cost"))
    learnt = replace(learnt, notices=tuple(notices))
    if not (stated := [prices for prices in (cost, downtime) if prices is not None]):
        return learnt
    outlook = Outlook(rule, belief, stated, watch, policy.limit)
    try:
        by_cost, by_downtime = (None if prices is None else outlook.decide(prices) for prices in (cost, downtime))
    except LimitUnreachable as error:
        return _lacking(learnt, unreachable(error, learnt.context.units))
    for decision in (by_cost, by_downtime):
        if decision and (reason := _why_no_guess(part, decision)):
            message = f"The records end too early to tell when this part fails, and {reason}."
            return _lacking(learnt, Notice("needs_information", message, "Ask an expert.", "judgment"))
    return replace(learnt, decision=by_cost, downtime_decision=by_downtime)


def _why_no_guess(part: Component, decision: Decision) -> str:
    """For advice that would rest on the curve beyond the records."""
    if decision.look_again and part.consequence in AT_RISK:
        return f"a failure {AT_RISK[part.consequence]}"
    is_beyond = plans_an_age(decision.outlook.rule) and (decision.interval or 0) > decision.outlook.belief.reach
    return "only a far later age could meet the limit" if is_beyond else ""


def cautions(decision: Decision, belief: Belief, evidence: Evidence) -> list[Notice]:
    if decision.look_again:
        return [_exploration(decision, belief, evidence.units)]
    notices = belief.cautions(decision.interval, evidence)
    notices += decision.outlook.rule.cautions(decision.outlook.belief, decision.prices, decision.outlook.limit)
    if decision.outlook.rates.standard_error > 0.005:
        message = "So little is known that the cost could not be computed to within 0.5%."
        notices.append(Notice("cost_imprecise", message, "Add records, or state a higher strength.", "cost"))
    return notices


def _exploration(decision: Decision, belief: Belief, units: Units) -> Notice:
    assert decision.look_again
    remedy = f"Look again when parts reach {units.about(decision.look_again)}"
    if not belief.proven:
        message = "The records say too little of older parts, so this advice holds only for now."
        return Notice("age_exploration", message, f"{remedy}, or ask an expert.", "judgment")
    if decision.interval == belief.proven:
        message = "No part has failed yet, but too few have reached today's interval to lengthen it."
        return Notice("age_exploration", message, "Look again when more have, or ask an expert.", "judgment")
    message = "No part has failed yet, so the interval is lengthened by a cautious step."
    return Notice("age_exploration", message, f"{remedy}, or as soon as one fails.", "judgment")


def _lacking(analysis: Analysis, notice: Notice) -> Analysis:
    return replace(analysis, notices=(notice, *analysis.notices))


def _names(events: list[str], rule: Rule) -> str:
    return " and ".join((COST_NAMES | rule.cost_names)[event] for event in events)
