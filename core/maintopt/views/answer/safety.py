"""What a part's answer says of its limit, and of the people whom it protects."""

from maintopt.analysis import Analysis
from maintopt.policies.decision import Decision
from maintopt.policies.limit_words import Verdict, in_words
from maintopt.study.adopting import endangered
from maintopt.views.answer.yardstick import Yardstick


def limit_sentence(analysis: Analysis, decision: Decision, interval: float | None) -> str:
    """`interval` is the advice as it is said."""
    limit, free, verdict = decision.outlook.limit, decision.unlimited, Verdict.of(decision, interval)
    if not (limit and free and verdict):
        return ""
    extra = decision.cost_rate - free.cost_rate
    price = (
        f"about {Yardstick.of(analysis, decision).amount(extra)}" if extra > 0.001 * decision.cost_rate else "nothing"
    )
    bounds = in_words(limit.stated, analysis.context.units)
    return f"The limit, at most {bounds}, is {verdict.text}. It costs {price} extra."


def wants_confidence(analysis: Analysis, decision: Decision, interval: float | None) -> bool:
    """A limit that protects people or the environment is met only on average."""
    verdict = endangered(analysis.component) and Verdict.of(decision, interval)
    return bool(verdict and verdict.is_unsure)


def danger_sentence(analysis: Analysis, decision: Decision) -> str:
    """For a decision that breaks the limit, or that leaves people at risk."""
    adopted, whom = analysis.component.adopted, endangered(analysis.component)
    if adopted and not decision.allows(adopted.interval):
        what = analysis.interval_units.span(adopted.interval) if adopted.interval else "no planned work"
        why = f"The reason given: {adopted.reason.rstrip('.')}." if adopted.reason else "No reason is on record."
        return f"What is adopted, {what}, breaks the limit. {why}"
    if whom and not (adopted or decision).interval and not analysis.has_notice("limit_missing"):
        return f"With no planned work it will fail in service, and a failure endangers {whom}."
    return ""
