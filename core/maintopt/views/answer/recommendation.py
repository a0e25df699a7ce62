"""The one answer, in plain words: what to do, what that saves, and what it rests on."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from maintopt.analysis import Analysis
from maintopt.doubts import doubts
from maintopt.limit_words import in_words
from maintopt.policies.decision import Decision
from maintopt.policies.optimiser import WINDOW
from maintopt.units import Units, percent, rough
from maintopt.views.answer.grounds import grounds
from maintopt.views.answer.tasks import words_of
from maintopt.views.answer.worth import Worth, why_no_range, worth_of
from maintopt.views.answer.yardstick import Yardstick
from maintopt.views.drawing.page import shortened

_ROUNDING_COSTS = 0.02  # the most that saying a round interval may add


@dataclass(frozen=True)
class Answer:
    """Whole sentences, of which only the action is always there. It starts in lower case."""

    action: str
    leeway: str = ""
    saving: str = ""
    limit: str = ""
    remark: str = ""
    basis: str = ""
    adopted: str = ""

    @property
    def lines(self) -> list[str]:
        return [line for line in (self.saving, self.limit, self.remark, self.basis, self.adopted) if line]


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def listed(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def percent_more(excess: float) -> str:
    return f"{rough(100 * excess)}%"


def likelihood_text(chance: float) -> str:
    """500 draws cannot show more than this."""
    return "over 99%" if chance > 0.99 else "under 1%" if chance < 0.01 else percent(chance)


def interval_text(decision: Decision | None, units: Units) -> str:
    if decision is None:
        return "no answer"
    return "no planned work" if decision.interval is None else units.about(decision.interval, _suits(decision))


def rate_unit(analysis: Analysis, downtime: bool) -> str:
    units = analysis.context.units
    return f"{analysis.context.downtime_unit} down per {units.time}" if downtime else units.cost_rate


def _suits(decision: Decision) -> Callable[[float], bool]:
    """Whether a rounded interval may stand for the best one."""
    return lambda age: decision.curve(age) <= decision.cost_rate * (1 + _ROUNDING_COSTS) and decision.allows(age)


def said_interval(decision: Decision, units: Units) -> float | None:
    """The interval as the answer states it, which is the one to adopt."""
    return decision.interval and units.value_of(units.rounded(decision.interval, _suits(decision)))


def answer(analysis: Analysis, downtime: bool = False, brief: bool = False) -> Answer:
    """A `brief` one leaves out the remark and the main doubt, which take longest."""
    decision, units = analysis.downtime_decision if downtime else analysis.decision, analysis.interval_units
    if decision is None:
        if analysis.has_notice("limit_unreachable"):
            first, _, rest = analysis.lack.partition(". ")
            return Answer(f"{first.lower()}.", rest)
        return Answer("no advice yet.", analysis.lack or "Enter the downtimes.")
    words, basis = words_of(decision), f"It rests on {listed(grounds(analysis)) or 'the values that were typed in'}."
    if decision.runs_off_records:
        known = units.about(decision.outlook.belief.known_until)
        return Answer(
            f"no planned work before {known} pays, and the records say nothing about later ages.", basis=basis
        )
    return Answer(
        f"{words.action.format(interval_text(decision, units)) if decision.interval else words.inaction}.",
        _leeway(decision, units),
        _saving(worth_of(analysis, decision)),
        limit_text(analysis, decision, brief),
        "" if brief else words.remark(analysis, decision),
        basis if brief else f"{basis} {main_doubt(analysis, decision)}".strip(),
        "" if brief or downtime else adopted_text(analysis, decision),
    )


def advice(analysis: Analysis, downtime: bool = False) -> str:
    """The action, its leeway and its saving. It starts in lower case."""
    found = answer(analysis, downtime, brief=True)
    return " ".join(filter(None, [found.action, found.leeway, found.saving]))


def headline(analysis: Analysis, downtime: bool = False) -> str:
    found = answer(analysis, downtime, brief=True)
    subject = "For least downtime" if downtime else shortened(analysis.component.name, 40)
    return " ".join(filter(None, [f"{subject}: {found.action}", found.leeway, found.saving, found.basis]))


def leeway_of(decision: Decision, units: Units) -> tuple[str, str]:
    """The range of intervals that are as good as the best, and a distant one that is too. Either may be empty."""
    if decision.interval is None:
        return "", ""
    span = units.leeway(*decision.window, units.rounded(decision.interval, _suits(decision)))
    distant = (
        units.about(other.interval, lambda age: decision.curve(age) <= decision.cost_rate * (1 + WINDOW))
        for other in decision.alternatives
        if other.interval
    )
    return span, next(distant, "")


def _leeway(decision: Decision, units: Units) -> str:
    if decision.interval is None:
        return ""
    span, distant = leeway_of(decision, units)
    limited = " and meets the limit" if decision.unlimited else ""
    text = f"Any interval from {span} costs about the same{limited}." if span else "There is hardly any leeway."
    return f"{text} {'So does' if span else 'But as cheap is'} {distant}." if distant else text


def _saving(worth: Worth) -> str:
    amount = worth.scale.amount(worth.rate) + (f" ({worth.likely_text})" if worth.likely else "")
    if worth.kind == "saves":
        return f"Saves {'only ' * worth.is_slight}about {amount}, or {percent(worth.share)}, against {worth.against}."
    if worth.kind == "costs more":
        return f"It costs about {amount} more than {worth.against}."
    return f"{sentence(worth.verdict)}." if worth.verdict else f"It costs about {amount}."


def limit_text(analysis: Analysis, decision: Decision, brief: bool) -> str:
    limit, free = decision.outlook.limit, decision.unlimited
    if limit is None or free is None:
        return ""
    extra = decision.cost_rate - free.cost_rate
    price = (
        f"about {Yardstick.of(analysis, decision).amount(extra)}" if extra > 0.001 * decision.cost_rate else "nothing"
    )
    text = f"The limit, at most {in_words(limit.stated, analysis.context.units)}, costs {price} extra."
    doubt = None if brief or why_no_range(analysis, decision) else analysis.uncertainty_in(decision)
    if doubt and doubt.chance_limit_met is not None:
        text += f" It is {likelihood_text(doubt.chance_limit_met)} likely to be truly met."
    return text


def adopted_text(analysis: Analysis, decision: Decision) -> str:
    adopted = analysis.component.adopted
    if adopted is None:
        return ""
    text = f"Adopted: {analysis.interval_units.span(adopted.interval) if adopted.interval else 'no planned work'}"
    if not decision.allows(adopted.interval):
        return f"{text}, which breaks the limit."
    if (adopted.interval or 0) > decision.outlook.belief.known_until:
        return f"{text}, which lies beyond the records."
    excess = decision.curve(adopted.interval) / decision.cost_rate - 1
    verdict = f"{percent_more(excess)} more" if excess < 10 else "many times as much"
    return f"{text}, which costs {verdict}." if excess > WINDOW else f"{text}."


def main_doubt(analysis: Analysis, decision: Decision) -> str:
    doubt = analysis.uncertainty_in(decision)
    if doubt is None:
        return "Nothing measures how sure that is."
    if reason := why_no_range(analysis, decision):
        return reason
    is_near_the_limit = (doubt.chance_limit_met or 1) < 0.95 or decision.limit_binds
    surely_pays = decision.chance_it_pays is None or decision.chance_it_pays >= 0.95
    if doubt.regret_mean < 0.02 * decision.cost_rate and surely_pays and not is_near_the_limit:
        return "" if doubts(analysis.notices) else "More evidence would hardly change it."
    if decision.interval is None:
        return "With more evidence, planned work may yet turn out to pay."
    chance, low, high = decision.chance_it_pays, *decision.window
    own = [each.decision.interval or math.inf for each in analysis.opinions if each.decision]
    if chance is not None and chance < 0.8 and decision.allows(None):
        return f"It is only {likelihood_text(chance)} likely to beat {words_of(decision).baseline}."
    if analysis.component.model.uses_lives and own and min(own) < low and max(own) > high:
        return f"The experts' disagreement about {words_of(decision).doubt} matters most."
    return f"What could change it most is {words_of(decision).doubt}."
