"""Test a device whose failure shows only when it is tested or needed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from maintopt.lifetimes import Curves, Lifetime
from maintopt.models import Belief
from maintopt.notices import Notice
from maintopt.numerics import Array, floats
from maintopt.numerics.quadrature import gauss
from maintopt.policies.base import FOREVER, Rates, Rule, per_time
from maintopt.policies.rules.redundancy import group_out
from maintopt.study import Costs, Limit, Policy, Redundancy

# The first tests of a cycle are summed as they are, and the rest by the Euler–Maclaurin formula.
_EXACT = 10
_WEIGHTS = np.r_[np.ones(_EXACT - 1), 1 + 1 / 24, 1 / 2, -1 / 24]
_STEEP = 1.2  # a fifth of the parts fail within this factor of age
_MOST_FALLS = 16
_ALONE = Redundancy()
_MOMENTS, _MOMENT_WEIGHTS = gauss(0.0, 1.0, 6)  # between two tests


@dataclass(frozen=True)
class Testing(Rule):
    """Its events are a dead device put right, a demand that finds it dead, a test, and the share of time dead.

    In a group, the first and the third count for each device, and the others for the group as a whole.
    """

    name = "test"
    verb = "Test"
    events = ("preventive", "failure", "inspection")
    unpriced = ("dead",)
    cost_names: ClassVar[dict[str, str]] = {
        "preventive": "putting it right",
        "failure": "failing when needed",
        "inspection": "a test",
    }
    failures_row = 0
    demand_rate: float = 0.0
    detection: float = 1.0
    group: Redundancy = _ALONE

    @classmethod
    def of(cls, policy: Policy) -> "Testing":
        return cls(policy.demand_rate or 0.0, policy.detection, policy.group or _ALONE)

    @property
    def must_cost(self) -> tuple[str, ...]:
        return ("failure", "inspection")

    def missing(self, costs: Costs, mode_costs: Sequence[float | None] = ()) -> list[str]:
        return [event for event in super().missing(costs, mode_costs) if event != "failure" or self.demand_rate]

    def lack(self, limit: Limit | None) -> Notice | None:
        if self.group.spare and self.group.common_cause is None:
            remedy = "Say how often one cause takes them all, such as the same dirt or the same wrong setting."
            return Notice("needs_information", "Devices that back each other up also fail together.", remedy, "cost")
        if self.demand_rate or (limit and limit.stated):
            return None
        remedy = "Say how often the device is needed, or set a limit on the time that it may be out of action."
        return Notice("needs_information", "Nothing says yet why it must work.", remedy, "cost")

    def _time_dead(self, curves: Curves) -> Callable[[Array], Array]:
        """In one cycle, from the failure to the test that finds it."""
        time_alive, failing = curves.time_alive(), curves.survival(np.zeros(1))

        def at(intervals: Array) -> Array:
            tests = curves.summed_survival(np.outer(intervals, np.arange(_EXACT + 2.0)), _WEIGHTS)
            to_next_test = np.maximum(intervals * tests - time_alive(_EXACT * intervals), 0)
            return floats(to_next_test + intervals * failing * (1 - self.detection) / self.detection)

        return at

    def group_factor(self, curves: Curves, intervals: Array, one_out: Array | None = None) -> Array:
        """The group's time out of action over one device's, which is the share `one_out`."""
        if self.group.fitted == 1:
            return np.ones(1)
        if one_out is None:
            one_out = replace(self, group=_ALONE).rates(curves, intervals).at(intervals)[3]
        time_alive, chances = curves.time_alive(), []
        for moment in (0.0, *_MOMENTS):
            alive = curves.summed_survival(np.outer(intervals, np.arange(_EXACT + 2.0) + moment), _WEIGHTS)
            later = time_alive((_EXACT + moment) * intervals) / intervals
            chances.append(later - alive)
        # In proportion to the chance of being out at each moment. Their mean is known more exactly.
        rising = np.maximum(floats(chances[1:]) - chances[0] + (1 - self.detection) / self.detection, 1e-100)
        out = np.minimum(rising * (one_out / np.tensordot(_MOMENT_WEIGHTS, rising, 1)), 1)
        together, alone = (np.tensordot(_MOMENT_WEIGHTS, each, 1) for each in (group_out(self.group, out), out))
        return floats(np.minimum(together / np.maximum(alone, 1e-300), 1 / np.maximum(one_out, 1e-300)))

    def rates(self, curves: Curves, intervals: Array) -> Rates:
        life, time_dead, modes = curves.time_alive()(FOREVER), self._time_dead(curves), curves.by_mode
        by_mode, demands = self._time_dead(modes) if modes else lambda _: (), self.demand_rate

        def at(ages: Array) -> Array:
            dead = time_dead(ages)
            cycle = life + dead
            factor, fitted = self.group_factor(curves, ages, dead / cycle), np.full(1, float(self.group.fitted))
            out, modes_out = dead * factor, (demands * factor * each for each in by_mode(ages))
            return per_time(cycle, fitted, demands * out, fitted * cycle / ages, out, *modes_out)

        none, always = np.zeros_like(life), np.ones(1)
        shares = demands * modes.survival(np.zeros(1)) if modes else ()
        return Rates(at, per_time(always, none, demands * always, none, always, *shares))

    def intervals(self, belief: Belief) -> Array:
        fifths = belief.mean.rough_quantile(np.linspace(0.1, 0.9, 5))
        early, median, late = fifths[::2]
        ages = np.r_[np.geomspace(1e-7 * early, 1e-3 * early, 8)[:-1], np.geomspace(1e-3 * early, 3 * median, 30)]
        ages = np.r_[ages, median * np.geomspace(4, 1000, 7)]
        if (fifths[1:] < _STEEP * fifths[:-1]).any():
            # The cost dips wherever the first, second or a later test comes just after most have failed.
            ages = np.union1d(ages, np.geomspace(median / (_EXACT + 2), 1.3 * min(late, 3 * median), 120))
        ages = np.union1d(ages, np.outer(_after_falls(belief.mean), 1 / np.arange(1, _EXACT + 2)))
        return floats(
            np.r_[ages[ages < belief.known_until], belief.known_until] if np.isfinite(belief.known_until) else ages
        )


def _after_falls(life: Lifetime) -> Array:
    """Where a sharp fall ends, as at a recorded failure of a free-form life. The cost dips if a test comes there."""
    ends = life.corners * (1 + 1e-8)
    sharpness = life.survival(0.99 * ends) - 2 * life.survival(ends) + life.survival(1.01 * ends)
    sharpest = np.argsort(-sharpness, kind="stable")[:_MOST_FALLS]
    return ends[sharpest[sharpness[sharpest] > 1e-4]]
