"""While nobody has said whether a part wears out: the advice for each answer, if it matters."""

import math

import numpy as np

from maintopt.analysis.deciding import decide_only
from maintopt.analysis.results import EitherWay
from maintopt.models import Evidence
from maintopt.notices import Notice
from maintopt.numerics import Array, floats
from maintopt.policies.decision import Decision, priced
from maintopt.policies.optimiser import WINDOW
from maintopt.study import Component

_ALIKE = 1.25  # intervals closer than this factor are the same advice
_AROUND = floats(np.geomspace(0.6, 3, 16))
WEAR_UNSTATED = Notice(
    "wear_unstated",
    "The advice depends on whether this part wears out with age, and the evidence cannot tell.",
    "Ask a fitter, and answer that in the Model tab.",
)


def either_way(component: Component, evidence: Evidence, hedged: Decision) -> EitherWay | None:
    """It matters if the advice for one answer costs clearly more under the other."""
    belief = hedged.outlook.belief
    if belief.weights_either_way is None or _is_plainly_the_same(hedged, belief.weights_either_way):
        return None
    wears, does_not = (decide_only(component, evidence, belief.supposing(answer)) for answer in (True, False))
    if wears is None or does_not is None or wears.interval == does_not.interval:
        return None
    if wears.interval and does_not.interval and 1 / _ALIKE < wears.interval / does_not.interval < _ALIKE:
        return None
    pairs = (wears, does_not), (does_not, wears)
    matters = any(one.curve(other.interval) > (1 + WINDOW) * one.cost_rate for one, other in pairs)
    return EitherWay(wears, does_not) if matters else None


def _is_plainly_the_same(hedged: Decision, weights: Array) -> bool:
    """A quick look, from the curves at hand with other weights. It holds only for a plain cheapest interval."""
    outlook = hedged.outlook
    members = outlook.rates.members
    if not (members and hedged.interval) or outlook.limit or math.isfinite(outlook.belief.reach):
        return False
    rates = np.concatenate([members.at(hedged.interval * _AROUND), members.never], axis=-1)
    costs = weights @ np.nan_to_num(priced(hedged.prices, rates), posinf=1e200)
    best = costs.argmin(axis=1)
    is_inside = ((best > 0) & (best < len(_AROUND) - 1)).all()
    return bool(is_inside and (costs[[0, 1], best[::-1]] < (1 + 0.6 * WINDOW) * costs[[0, 1], best]).all())
