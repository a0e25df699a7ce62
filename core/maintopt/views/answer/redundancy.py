"""Devices that back each other up, in words, and what one more would be worth."""

from dataclasses import replace

from maintopt.analysis import Analysis
from maintopt.policies.decision import Decision, Outlook
from maintopt.policies.figures import unavailability
from maintopt.policies.limits import LimitUnreachable
from maintopt.policies.rules.testing import Testing
from maintopt.study import Redundancy
from maintopt.study.settings import MAX_FITTED
from maintopt.units import percent, rough
from maintopt.views.answer.yardstick import Yardstick

USUAL_COMMON_CAUSE = 0.1  # the upper end for like field devices in IEC 61508-6, annex D


def group_in_words(group: Redundancy | None) -> str:
    if group is None:
        return ""
    count = f"{group.needed} of {group.fitted} must work" * (group.fitted > 1)
    common = f"{percent(group.common_cause)} of failures take them all" if group.common_cause is not None else ""
    return "; ".join(filter(None, ["on standby" * group.standby, count, common * (group.fitted > 1)]))


def time_out_of_action(analysis: Analysis, decision: Decision) -> str:
    group = analysis.component.policy.group or Redundancy()
    who = "The group" if group.fitted > 1 else "The standby" if group.standby else "It"
    share = (
        f"about {rough(100 * unavailability(decision))}% of the time" if decision.interval else "for good once it fails"
    )
    return f"{who} will be out of action {share}. This is no SIL verification: repair time is not counted."


def with_one_more(analysis: Analysis) -> Decision | None:
    """Tested at its own best interval. None where the question does not arise, or the limit is still not met."""
    part, belief = analysis.component, analysis.belief
    group = part.policy.group or Redundancy()
    if not part.traits.is_hidden or belief is None or group.fitted == MAX_FITTED:
        return None
    common = USUAL_COMMON_CAUSE if group.common_cause is None else group.common_cause
    rule = Testing.of(part.policy)
    prices = rule.prices(part.policy.cost, belief.mode_costs)
    if prices is None or rule.lack(part.policy.limit):
        return None
    rule = replace(rule, group=group.but(fitted=group.fitted + 1, common_cause=common))
    try:
        return Outlook(rule, belief, [prices], limit=part.policy.limit).decide(prices)
    except LimitUnreachable:
        return None


def one_more_in_words(analysis: Analysis) -> str:
    if (more := with_one_more(analysis)) is None or more.interval is None:
        return ""
    now, group = analysis.decision, analysis.component.policy.group or Redundancy()
    every = analysis.interval_units.about(more.interval, more.allows)
    start = f"One device more, tested every {every}, would"
    assumed = f" That is if {percent(USUAL_COMMON_CAUSE)} of failures take them all." * (group.common_cause is None)
    if now is None:
        return f"{start} meet the limit.{assumed} This is no SIL verification."
    saving, scale = now.cost_rate - more.cost_rate, Yardstick.of(analysis, now)
    worth = f"save about {scale.amount(saving)}" if saving > 0 else f"cost about {scale.amount(-saving)} more"
    return f"{start} {worth}, before its own price.{assumed}"


def asks_for_more(analysis: Analysis) -> bool:
    """Whether the worth of one more belongs in the answer. For a lone device, only where no test meets its limit."""
    group = analysis.component.policy.group
    return bool(group and group.fitted > 1) or analysis.has_notice("limit_unreachable")


def group_lines(analysis: Analysis) -> list[str]:
    return [text] if asks_for_more(analysis) and (text := one_more_in_words(analysis)) else []
