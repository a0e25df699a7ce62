"""While nobody has said whether a part wears out: the advice for each answer, if it matters."""

from maintopt.analysis.deciding import decide_only
from maintopt.analysis.results import EitherWay
from maintopt.models import Belief, Evidence
from maintopt.notices import Notice
from maintopt.policies.optimiser import WINDOW
from maintopt.study import Component

_ALIKE = 1.25  # intervals closer than this factor are the same advice
WEAR_UNSTATED = Notice(
    "wear_unstated",
    "The advice depends on whether this part wears out with age, and the evidence cannot tell.",
    "Ask a fitter, and answer that in the Model tab.",
)


def either_way(component: Component, evidence: Evidence, belief: Belief) -> EitherWay | None:
    """It matters if the advice for one answer costs clearly more under the other."""
    if not belief.hangs_on_wear:
        return None
    wears, does_not = (decide_only(component, evidence, belief.supposing(answer)) for answer in (True, False))
    if wears is None or does_not is None or wears.interval == does_not.interval:
        return None
    if wears.interval and does_not.interval and 1 / _ALIKE < wears.interval / does_not.interval < _ALIKE:
        return None
    pairs = (wears, does_not), (does_not, wears)
    matters = any(one.curve(other.interval) > (1 + WINDOW) * one.cost_rate for one, other in pairs)
    return EitherWay(wears, does_not) if matters else None
