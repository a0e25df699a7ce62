"""The one answer, in plain words: what to do, what that saves, and what it rests on."""

import math
from dataclasses import dataclass

from maintopt.analysis import Analysis
from maintopt.doubts import doubts
from maintopt.policies.decision import Decision
from maintopt.policies.optimiser import WINDOW
from maintopt.units import only, percent
from maintopt.views.answer.action import action_of
from maintopt.views.answer.grounds import grounds
from maintopt.views.answer.other_help import other_help
from maintopt.views.answer.safety import danger_sentence, limit_sentence
from maintopt.views.answer.tasks import words_for, words_of
from maintopt.views.answer.wording import (
    likelihood_text,
    listed,
    percent_more,
    said_interval,
    sentence,
)
from maintopt.views.answer.worth import Worth, why_no_range, worth_of
from maintopt.views.drawing.page import shortened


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


def answer(analysis: Analysis, downtime: bool = False, brief: bool = False) -> Answer:
    """A `brief` one leaves out the remark and the main doubt, which take longest."""
    decision, units = analysis.downtime_decision if downtime else analysis.decision, analysis.interval_units
    if decision is None:
        if analysis.has_notice("limit_unreachable"):
            first, _, rest = analysis.lack.partition(". ")
            return Answer(f"{first.lower()}.", rest, remark=" ".join(words_for(analysis.component).lines(analysis)))
        adopted = "" if downtime else adopted_text(analysis, None)
        return Answer("no advice yet.", analysis.lack or "Enter the downtimes.", adopted=adopted)
    action, basis = action_of(analysis, decision), f"It rests on {listed(grounds(analysis)) or 'the values typed in'}."
    worth = action.priced and _saving(worth_of(analysis, action.priced))
    is_plain = action.is_firm and not brief
    return Answer(
        action.sentence,
        action.sequel,
        f"If it wears out: {worth[:1].lower()}{worth[1:]}" if worth and action.priced is not decision else worth or "",
        limit_sentence(analysis, decision, said_interval(decision, units)),
        "" if brief else _remarks(analysis, decision, downtime, action.is_firm),
        f"{basis} {main_doubt(analysis, decision)}".strip() if is_plain else basis,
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


def _saving(worth: Worth) -> str:
    amount = worth.scale.amount(worth.rate) + (f" ({worth.likely_text})" if worth.likely else "")
    if worth.kind == "saves":
        return f"Saves {'only ' * worth.is_slight}about {amount}, or {percent(worth.share)}, against {worth.against}."
    if worth.kind == "costs more":
        return f"It costs about {amount} more than {worth.against}."
    return f"{sentence(worth.verdict)}." if worth.verdict else f"It costs about {amount}."


def _remarks(analysis: Analysis, decision: Decision, downtime: bool, is_firm: bool) -> str:
    remarks = [
        words_of(decision).remark(analysis, decision),
        "" if downtime else " ".join(words_of(decision).lines(analysis)),
        "" if downtime else danger_sentence(analysis, decision),
        other_help(analysis, decision) if is_firm and not downtime else "",
    ]
    return " ".join(filter(None, remarks))


def adopted_text(analysis: Analysis, decision: Decision | None) -> str:
    adopted = analysis.component.adopted
    if adopted is None:
        return ""
    text = f"Adopted: {analysis.interval_units.span(adopted.interval) if adopted.interval else 'no planned work'}"
    if decision is None:
        return f"{text}."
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
        is_in_doubt = doubts(analysis.notices) or decision.look_again or danger_sentence(analysis, decision)
        return "" if is_in_doubt else "More evidence would hardly change it."
    if decision.interval is None:
        return "With more evidence, planned work may yet turn out to pay."
    chance, low, high = decision.chance_it_pays, *decision.window
    own = [each.decision.interval or math.inf for each in analysis.opinions if each.decision]
    if chance is not None and chance < 0.8 and decision.allows(None):
        return f"It is {only(likelihood_text(chance))} likely to beat {words_of(decision).baseline}."
    if analysis.component.model.uses_lives and own and min(own) < low and max(own) > high:
        return f"The experts' disagreement about {words_of(decision).doubt} matters most."
    return f"What could change it most is {words_of(decision).doubt}."
