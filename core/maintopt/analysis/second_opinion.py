"""The other life model's recommendation, for the two that can disagree widely."""

import numpy as np

from maintopt.analysis.deciding import decide_only
from maintopt.analysis.results import SecondOpinion
from maintopt.models import Evidence, rival_of
from maintopt.notices import Notice
from maintopt.policies.decision import Decision
from maintopt.policies.optimiser import WINDOW
from maintopt.study import Component

DISAGREEMENT = Notice(
    "models_disagree",
    "A free-form and a Weibull life curve lead to different intervals here.",
    "The blend lets the evidence choose the shape.",
)


def second_opinion(component: Component, evidence: Evidence, decision: Decision) -> SecondOpinion | None:
    other = rival_of(component)
    if other is None or component.modes or decision.unlimited:
        return None
    second = decide_only(component.but(model=other), evidence)
    if second is None or second.runs_off_records:
        return None
    intervals = np.union1d(decision.curve.intervals, second.curve.intervals)
    excesses = [
        np.r_[np.interp(intervals, each.curve.intervals, each.curve.values, np.inf, np.inf), each.curve.never]
        / each.cost_rate
        for each in (decision, second)
    ]
    return SecondOpinion(other, second, bool(np.max(excesses, axis=0).min() > 1 + WINDOW))
