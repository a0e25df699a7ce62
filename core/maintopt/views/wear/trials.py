"""What another limit or action level would come to."""

from dataclasses import replace

from maintopt.analysis import Analysis, analyze_in
from maintopt.analysis.deciding import decided
from maintopt.planning.measured import replace_at
from maintopt.policies.figures import action_level
from maintopt.progress import Watch
from maintopt.study import Component
from maintopt.views.answer.wording import interval_text
from maintopt.views.answer.yardstick import Yardstick


def trial_in_words(analysis: Analysis, part: Component, watch: Watch) -> str:
    """`part` is the analysed one, with the change. Empty while it has no costs."""
    if analysis.decision is None and not analysis.has_notice("limit_unreachable"):
        return ""
    is_learnt = part.model == analysis.component.model
    if is_learnt:
        trial = decided(replace(analysis, component=part, decision=None, notices=()), watch)
    else:
        trial = analyze_in(part, analysis.context, watch)
    if (decision := trial.decision) is None:
        return "no interval meets the limit" if trial.has_notice("limit_unreachable") else ""
    cost = Yardstick.of(analysis, analysis.decision or decision).amount(decision.cost_rate, 3)
    if decision.interval is None:
        return f"{cost}, with no planned work"
    then = "" if is_learnt else replace_at(part, action_level(decision))
    every = f"{'measure every' if part.traits.reads_wear else 'at'} {interval_text(decision, analysis.interval_units)}"
    return "; ".join(filter(None, [cost, every, then]))
