"""What the plan asks of a decision: its limit, and its events under each equally likely life."""

import copy
import math
from typing import NamedTuple

import numpy as np

from maintopt.lifetimes import Curves
from maintopt.models.belief import DRAWS
from maintopt.numerics import Array, floats
from maintopt.policies.decision import Decision, Outlook
from maintopt.study import Component

_ROUNDING_MAY_COST = 0.02
_SPARES_DRAWS = 4000


def allowed_costs(decision: Decision, intervals: Array) -> Array:
    """The cost rates, infinite where the limit rules an interval out."""
    return np.where(decision.allowed(intervals), decision.curve.at(intervals), np.inf)


def rounds_to(decision: Decision, interval: float, rounded: float) -> bool:
    """Whether one may stand for the other: it costs hardly more, and breaks no limit that the other keeps."""
    is_cheap = decision.curve(rounded) <= decision.curve(interval) * (1 + _ROUNDING_MAY_COST)
    return is_cheap and decision.allows(rounded) >= decision.allows(interval)


def failure_prices(decision: Decision) -> Array:
    """One for each failure mode, or one in all."""
    extras = decision.prices[decision.outlook.rule.mode_rows]
    return floats(decision.prices[1] + (extras if len(extras) else np.zeros(1)))


def drawn_events(outlook: Outlook, curves: Curves, interval: float | None) -> Array:
    """Events per unit of time, never discounted: one row an event, and one column a member."""
    span = floats([interval or outlook.belief.typical_span])
    rates = outlook.rule.undiscounted().rates(curves, span)
    # Where a part is never renewed, its failures are averaged over a typical span.
    found = rates.never if interval is None and not np.isinf(rates.never[1]).all() else rates.at(span)
    return np.nan_to_num(found.reshape(len(found), -1), nan=1e100, posinf=1e100)


def spares_rates(outlook: Outlook, interval: float | None) -> Array:
    """Equally likely long-run failure rates. Stock is read off a tail, so it takes more members than usual."""
    belief, row = outlook.belief, outlook.rule.failures_row
    if belief.certain:
        return floats(outlook.undiscounted.mean_rates(interval)[[row]])
    # A copy, or the belief would keep the large tables that these curves build.
    curves = copy.copy(belief.draws(DRAWS if belief.mode_costs else _SPARES_DRAWS))
    return floats(drawn_events(outlook, curves, interval)[row])


class Remedies(NamedTuple):
    """For one unit that is left to fail, per unit of time."""

    halving: float  # what half as many failures would save
    inspecting: float  # what inspections may cost, if they turn half the failures into planned jobs


def remedies_of(part: Component, decision: Decision) -> Remedies | None:
    outlook = decision.outlook.undiscounted
    if part.traits.is_hidden or decision.runs_off_records:
        return None
    rates = outlook.mean_rates(None)
    by_mode = rates[outlook.rule.mode_rows]
    lost = float(failure_prices(decision) @ (by_mode if len(by_mode) else rates[[1]]))
    if not 0 < lost < math.inf:
        return None
    spared = max(lost - float(rates[1] * decision.prices[0]), 0) if part.model.is_life else 0
    return Remedies(lost / 2, spared / 2)
