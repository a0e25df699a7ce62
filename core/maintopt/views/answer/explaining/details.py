"""The figures behind the answer, with the names that statistics gives them."""

import math

from maintopt.analysis import Analysis
from maintopt.doubts import doubts
from maintopt.policies.decision import Decision
from maintopt.views.answer.tasks import words_of
from maintopt.views.answer.wording import interval_text, likelihood_text, percent_more, sentence
from maintopt.views.answer.worth import why_no_range
from maintopt.views.answer.yardstick import Yardstick
from maintopt.views.drawing.page import Fact
from maintopt.views.evidence.models import VIEWS, view_of


def versus_today(analysis: Analysis, decision: Decision, today: float) -> Fact:
    label = f"Today ({analysis.interval_units.span(today)})"
    if today > decision.outlook.belief.known_until:
        return label, "beyond the records"
    cost = decision.curve(today)
    if not cost <= 1000 * decision.cost_rate:
        return label, "far from any interval that could pay"
    excess = cost / decision.cost_rate - 1
    verdict = f"{percent_more(excess)} more" if excess >= 0.005 else "about the best"
    verdict = verdict if decision.allows(today) else "but it breaks the limit"
    return label, f"{Yardstick.of(analysis, decision).amount(cost, 3)}, {verdict}"


def decision_facts(analysis: Analysis, decision: Decision | None) -> list[Fact]:
    if decision is None:
        return []
    units, today, scale = analysis.interval_units, analysis.component.current_interval, Yardstick.of(analysis, decision)
    facts = []
    if decision.interval and not decision.look_again:
        facts.append(
            ("Best interval, unrounded", f"{units.span(decision.interval)}; {units.between(*decision.window)} as good")
        )
    facts.append(("Expected cost (posterior mean)", scale.amount(decision.cost_rate, 3)))
    if today:
        facts.append(versus_today(analysis, decision, today))
    if decision.interval and math.isfinite(decision.curve.never):
        facts.append((sentence(words_of(decision).baseline), scale.amount(decision.curve.never, 3)))
    if decision.limit_binds and (free := decision.unlimited):
        interval = units.span(free.interval) if free.interval else "no planned work"
        facts.append(("Without the limit", f"{interval}, at {scale.amount(free.cost_rate, 3)}"))
    facts += _how_sure(analysis, decision, scale)
    if (second := analysis.second_opinion) and decision is analysis.decision:
        verdict = "No interval suits both." if second.disagrees else "Some interval suits both."
        opinion = f"{VIEWS[second.model.kind].name}: {interval_text(second.decision, units)}. {verdict}"
        facts.append(("Second opinion", opinion))
    return facts


def _how_sure(analysis: Analysis, decision: Decision, scale: Yardstick) -> list[Fact]:
    doubt, units = analysis.uncertainty_in(decision), analysis.interval_units
    if doubt is None:
        return [("How sure", "nothing measures that: the life curve is taken as certain")]
    if why_no_range(analysis, decision):
        return [("How sure", "no fair range can be given here")]
    facts = [
        (
            "Likely cost (credible intervals)",
            f"{scale.between(*doubt.cost_range)} (90%); {scale.between(*doubt.cost_quartiles)} (50%)",
        )
    ]
    if decision.chance_it_pays is not None:
        facts.append(
            ("How sure", f"{likelihood_text(decision.chance_it_pays)} likely to beat {words_of(decision).baseline}")
        )
    regret = f"about {scale.amount(doubt.regret_mean)}, and hardly more than {scale.number(doubt.regret_upper)}"
    if decision.limit_binds:  # the true life would move the limit too, which the regret leaves out
        return facts + _best_estimate(analysis, decision)
    is_timed = math.isfinite(doubt.best_interval_quartiles[0])
    facts += [
        (
            "If the true life were known",
            f"the best interval would, as likely as not, be {units.between(*doubt.best_interval_quartiles)}"
            if is_timed
            else "most likely, no planned work would pay",
        ),
        (
            "Knowing it would save (regret)",
            regret if doubt.regret_mean > 0.001 * decision.cost_rate or doubts(analysis.notices) else "next to nothing",
        ),
    ]
    return facts + _best_estimate(analysis, decision)


def _best_estimate(analysis: Analysis, decision: Decision) -> list[Fact]:
    if (estimate := decision.best_estimate) is None:
        return []
    interval = analysis.interval_units.span(estimate.interval) if estimate.interval else "no planned work"
    return [("Best estimate", f"{interval}, taking {view_of(analysis.component).estimate} as certain")]
