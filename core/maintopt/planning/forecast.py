"""Failures and planned work over a horizon, simulated from the running units' present ages."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from maintopt.lifetimes import Curves
from maintopt.models.belief import DRAWS, Belief
from maintopt.models.delay_time import DelayCurves
from maintopt.models.random_sign import WarningCurves
from maintopt.numerics import Array, floats, quietly
from maintopt.numerics.binning import thinned
from maintopt.policies import Rule
from maintopt.progress import UNWATCHED, Watch
from maintopt.study import Event, Records

MOST_UNITS = 200  # simulated; a larger fleet is scaled up from these
MOST_CYCLES = 50  # likewise, for a long horizon
_LEAST_HISTORIES = 4000
_MOST_EVENTS = 3000


@dataclass(frozen=True)
class Forecast:
    """Equally likely totals for the whole fleet."""

    preventive: Array
    failure: Array
    inspection: Array


def present_ages(records: Records, units: int, cycle: float) -> Array:
    """For at most `MOST_UNITS` units. Those without a running record are spread evenly over one cycle."""
    running = records.take(records.event == Event.RUNNING)
    known, size = min(running.total(), units), min(units, MOST_UNITS)
    from_records = round(size * known / units)
    order = np.argsort(running.time)
    ranks = (np.arange(from_records) + 0.5) / max(from_records, 1) * running.total()
    ages = running.time[order][np.searchsorted(np.cumsum(running.count[order]), ranks)]
    return floats(np.r_[ages, (np.arange(size - from_records) + 0.5) / max(size - from_records, 1) * cycle])


def forecast(
    belief: Belief,
    rule: Rule,
    interval: float | None,
    records: Records,
    units: int,
    horizon: float,
    seed: int = 0,
    watch: Watch = UNWATCHED,
) -> Forecast:
    """Each run draws one true life curve, so the range holds both chance and what is not known."""
    random, due = np.random.default_rng(seed), interval or np.inf
    typical = float(belief.mean.rough_quantile(floats([0.6]))[0])
    ages = present_ages(records, units, interval or typical)
    runs = DRAWS * -(-_LEAST_HISTORIES // (DRAWS * len(ages)))
    members = random.permutation(runs) % DRAWS
    curves = belief.estimate if belief.certain and belief.estimate else belief.draws()
    if rule.name == "minimal_repair":
        counts, scale = _patched(curves, members, ages, due, horizon, random), 1.0
    else:
        simulated = min(horizon, MOST_CYCLES * min(due, typical))
        lives = _Lives(curves, belief.mean.landmarks, ages, due, random)
        counts, scale = _renewed(lives, rule.name, members, due, simulated, watch), horizon / simulated
    return Forecast(*(counts * scale * units / len(ages)))


def _patched(
    curves: Curves, members: NDArray[np.intp], ages: Array, due: float, horizon: float, random: np.random.Generator
) -> Array:
    ages = np.minimum(ages, due)
    after_first = horizon - (due - ages)
    renewed = after_first >= 0
    with quietly():
        whole_cycles, rest = (np.where(renewed, part, 0) for part in np.divmod(after_first, due))

    def hazard(at: Array) -> Array:
        return np.broadcast_to(np.minimum(curves.cumulative_hazard(at), 1e12), (DRAWS, len(at)))

    first_cycle = hazard(np.minimum(ages + horizon, due)) - hazard(ages)
    expected = (first_cycle + hazard(rest)).sum(axis=1) + whole_cycles.sum() * hazard(floats([min(due, horizon)]))[:, 0]
    failures = random.poisson(np.clip(expected[members], 0, 1e15))
    return floats([np.full(len(members), (whole_cycles + renewed).sum()), failures, np.zeros(len(members))])


class _Lives:
    """Draws the ends of lives from tabulated curves, each history from its own member."""

    def __init__(self, curves: Curves, landmarks: Array, ages: Array, due: float, random: np.random.Generator) -> None:
        self.curves, self.ages, self.random = curves, ages, random
        near = np.linspace(0, due, 40) if np.isfinite(due) else [0.0]
        grid = np.unique(np.r_[thinned(curves.landmarks, 200), thinned(landmarks, 60), near, ages])
        failed = np.maximum.accumulate(np.broadcast_to(1 - curves.survival(grid), (DRAWS, len(grid))), axis=1)
        self._grid, self._failed = grid, failed
        # Offsetting the rows lets one search serve all members.
        self._keys = (np.column_stack([failed, np.ones(DRAWS)]) + 2 * np.arange(DRAWS)[:, None]).ravel()
        self._values = np.tile(np.r_[grid, grid[-1] * 1.001], DRAWS)

    def of_members(self, values: Array, members: NDArray[np.intp]) -> Array:
        return floats(np.broadcast_to(values, (DRAWS, 1))[members, 0])

    def end(self, members: NDArray[np.intp], ages: Array) -> tuple[Array, NDArray[np.bool_]]:
        """The age at which each part ends, and whether by a warning instead of a failure."""
        gone = self._failed[members, np.searchsorted(self._grid, ages)]
        shares = gone + (1 - gone) * self.random.random(len(ages))
        ends = np.maximum(np.interp(shares + 2 * members, self._keys, self._values), ages)
        if not isinstance(self.curves, WarningCurves):
            return ends, np.zeros(len(ages), dtype=bool)
        rate, chance = self.of_members(self.curves.rate, members), self.of_members(self.curves.warned, members)
        unheard = chance * np.exp(-rate * ages)
        warned = self.random.random(len(ages)) * (unheard + (1 - chance) * (1 - gone)) < unheard
        return np.where(warned, ages + self.random.exponential(1 / rate), ends), warned

    def defect_found(self, members: NDArray[np.intp], due: float) -> NDArray[np.bool_]:
        assert isinstance(self.curves, DelayCurves)
        with quietly():
            share = self.curves.defective(floats([due])) / self.curves.survival(floats([due]))
        return self.random.random(len(members)) < self.of_members(share, members)


def _renewed(lives: _Lives, policy: str, members: NDArray[np.intp], due: float, horizon: float, watch: Watch) -> Array:
    counts = np.zeros((3, len(members)))
    run, ages = np.repeat(np.arange(len(members)), len(lives.ages)), np.tile(lives.ages, len(members))
    clock, planned = np.zeros(len(run)), np.maximum(due - ages, 0)
    for _ in range(_MOST_EVENTS):
        watch.check()
        ends, warned = lives.end(members[run], ages)
        reached = clock + ends - ages >= planned
        clock = np.where(reached, planned, clock + ends - ages)
        inside = clock <= horizon
        run, clock, planned = run[inside], clock[inside], planned[inside]
        reached, warned = reached[inside], warned[inside]
        if not len(run):
            break
        happened = [reached | warned, ~reached & ~warned, np.zeros(len(run), dtype=bool)]
        if policy == "inspection" and reached.any():
            happened = [reached & lives.defect_found(members[run], due), ~reached, reached]
        counts += [np.bincount(run[each], minlength=len(members)) for each in happened]
        ages, planned = np.zeros(len(run)), np.where(reached | (policy != "block"), clock + due, planned)
    return counts
