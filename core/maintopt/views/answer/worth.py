"""What the advice saves or costs: against today's practice where that is known, and else against no planned work."""

import math
from dataclasses import dataclass
from typing import Literal

from maintopt.analysis import Analysis
from maintopt.policies.decision import Decision
from maintopt.policies.optimiser import WINDOW
from maintopt.policies.uncertainty import saving_range
from maintopt.views.answer.tasks import words_of
from maintopt.views.answer.yardstick import Yardstick


@dataclass(frozen=True)
class Worth:
    kind: Literal["saves", "costs", "costs more"]
    rate: float  # for one unit and one unit of time
    scale: Yardstick
    likely: tuple[float, float] | None = None
    against: str = ""  # the other practice
    share: float = 0.0  # of the other practice's cost
    verdict: str = ""  # on the other practice, where no amount compares the two

    @property
    def is_slight(self) -> bool:
        return self.share < WINDOW / (1 + WINDOW)

    @property
    def likely_text(self) -> str:
        if self.likely is None:
            return ""
        low, high = self.likely
        if low < 0 < high < math.inf:
            return f"could lose {self.scale.number(-low)} or save {self.scale.number(high)}"
        return f"likely {self.scale.between(low, high)}"


def why_no_range(analysis: Analysis, decision: Decision) -> str:
    """For an uncertain life whose ranges would mislead."""
    if analysis.has_notice("poor_fit"):
        return "The life curve does not fit the records, so nothing says how sure that is."
    if decision.look_again:
        return "The records say too little of older parts to tell how sure that is."
    if analysis.has_notice("few_records"):
        return "That is too few for this model to say how sure it is."
    if not decision.outlook.belief.certain and decision.cost_rate > 1.2 * decision.cost_range()[1]:
        return "A small chance of early failures decides it, and this model can give no fair range for that."
    return ""


def worth_of(analysis: Analysis, decision: Decision) -> Worth:
    today, scale = analysis.component.current_interval, Yardstick.of(analysis, decision)
    is_measured = not decision.outlook.belief.certain and not why_no_range(analysis, decision)
    other = f"today's {analysis.interval_units.span(today)}" if today else words_of(decision).baseline

    def plain_cost(verdict: str = "") -> Worth:
        likely = decision.cost_range() if is_measured else None
        return Worth("costs", decision.cost_rate, scale, likely, verdict=verdict and f"{other} {verdict}")

    if today and today > decision.outlook.belief.known_until:
        return plain_cost("lies beyond the records")
    cost, is_allowed = decision.curve(today), decision.allows(today)
    if today and not cost <= 1000 * decision.cost_rate:
        return plain_cost("is far from any interval that could pay")
    if not today and (decision.interval is None or not math.isfinite(cost) or not is_allowed):
        return plain_cost()
    saved, against = cost - decision.cost_rate, other if is_allowed else f"{other}, which breaks the limit"
    if saved < 0 and not is_allowed:
        return Worth("costs more", -saved, scale, against=against)
    if saved < -0.005 * cost:
        return plain_cost("may cost a little less")
    if saved < 0.005 * cost:
        return plain_cost(
            "is as good, so nothing need change" if is_allowed else "costs the same, but breaks the limit"
        )
    return Worth("saves", saved, scale, saving_range(decision, today) if is_measured else None, against, saved / cost)
