"""Each policy played out over the horizon. A policy is added by a function and a line in `PLAYS`."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial, reduce
from typing import Any, Literal

import numpy as np

from maintopt.numerics import Array, floats
from maintopt.planning.forecasting.lives import Indices, Lives, hazards_by_cause
from maintopt.planning.forecasting.measured_play import WearStart, measured
from maintopt.planning.forecasting.tally import FAILED, LOOKED, LOST, PLANNED, Tally
from maintopt.policies.rules.testing import Testing
from maintopt.progress import Watch
from maintopt.study import Policy

_MOST_ROUNDS = 1500
_TAMED = 3  # times the 99% quantile, so that no absurd life decides a budget


@dataclass(frozen=True)
class Stage:
    """Each run follows all simulated units under one member of the drawn curves."""

    curves: Any  # of the kind that the policy's model draws
    lives: Sequence[Lives]  # of each failure mode, or of the whole part
    prices: Array  # of their failures
    policy: Policy
    interval: float  # beyond the horizon, where there is no planned work
    keeps_dates: bool  # a package's stops come as planned, whatever the policy
    ages: Array
    waits: Array  # until each unit's first planned job
    members: Indices  # of the runs
    edges: Array  # of the periods
    scale: float  # the units that each simulated one stands for
    random: np.random.Generator
    watch: Watch
    unseen: Array | float = 0.0  # for how long each unit's hidden failure may have been there already
    wear: WearStart | None = None

    def start(self) -> tuple[Indices, Array, Array]:
        """Every history's run, age and wait."""
        runs = len(self.members)
        return np.repeat(np.arange(runs), len(self.ages)), np.tile(self.ages, runs), np.tile(self.waits, runs)

    def rounds(self) -> Iterator[int]:
        for count in range(_MOST_ROUNDS):
            self.watch.check()
            yield count

    def drawn(self, parameter: Array | float, run: Indices) -> Array:
        return floats(np.ravel(parameter)[self.members[run] % np.size(parameter)])

    def failures(self, run: Indices, ages: Array | None, renews: bool) -> tuple[Array, Array]:
        """The time until each part fails, and the price of that failure. `ages` are those of `start`.

        If the planned job `renews` the part, a failure after it is of no interest.
        """
        until = floats([self.interval]) if ages is None else self.ages + self.waits
        until = until if renews else until + np.inf
        members, seen = (self.members.take(run), None) if ages is None else (self.members, self.ages - self.unseen)
        ends = [each.ends(members, seen, until, self.random) for each in self.lives]
        if ages is not None and self.wear:
            left = self.wear.crossings(self)[1]
            ends[0] = np.where(np.isnan(left), ends[0], ages + left)
        prices = self.prices[np.argmin(ends, axis=0)] if len(ends) > 1 else self.prices.repeat(len(run))
        first = reduce(np.minimum, ends)
        return first if ages is None else np.maximum(first - ages, 0), prices

    def found_at(self, arises: Array, first: Array) -> Array:
        """How many inspections pass before one finds what arises then."""
        before = np.maximum(np.ceil((arises - first) / self.interval), 0)
        return floats(before + self.random.geometric(self.policy.detection, len(first)) - 1)

    def looked(
        self, tally: Tally, run: Indices, first: Array, passed: Array, fails: Array, last_look: Array | float = 1.0
    ) -> tuple[Indices, Array, Array]:
        """Counts a cycle in which so many looks pass before the one that calls for work, unless it `fails` sooner.

        Returns the histories that go on: their runs, their clocks and their next looks.
        """
        step = self.interval
        found = first + passed * step
        in_time, clock = found <= fails, np.minimum(found, fails)
        looks = np.where(in_time, passed + last_look, np.maximum(np.ceil((fails - first) / step), 0))
        tally.add_series(LOOKED, run, first, step, looks)
        tally.add(PLANNED, run[in_time], clock[in_time])
        tally.add_failures(run[~in_time], clock[~in_time], np.full((~in_time).sum(), self.prices[0]))
        inside = clock < tally.horizon
        run, clock, first = run[inside], clock[inside], first[inside]
        gone = np.maximum(np.floor((clock - first) / step + 1e-9) + 1, 0)
        return run, clock, first + gone * step if self.keeps_dates else clock + step


Warnings = Callable[[Stage, Indices, Array | None], Array]


def _renewed(stage: Stage, tally: Tally, by_calendar: bool = False, warnings: Warnings | None = None) -> None:
    run, first_ages, planned = stage.start()
    clock = np.zeros(len(run))
    for count in stage.rounds():
        ages = None if count else first_ages
        left, prices = stage.failures(run, ages, renews=True)
        failed = (ends := clock + left) < planned
        if warnings:
            warned = np.isfinite(heard := warnings(stage, run, ages))
            ends, failed = np.where(warned, clock + heard, ends), failed & ~warned
        clock = np.minimum(ends, planned)
        inside = (clock < tally.horizon).nonzero()[0]
        if not len(inside):
            return
        run, clock, failing = run.take(inside), clock.take(inside), failed.take(inside).nonzero()[0]
        tally.add_renewals(run, clock, failing, prices[inside[failing]])
        if by_calendar or stage.keeps_dates:
            planned = np.where(clock < planned[inside], planned[inside], clock + stage.interval)
        else:
            planned = clock + stage.interval


def _warnings(stage: Stage, run: Indices, ages: Array | None) -> Array:
    """The time until each part warns; infinite for one that never will."""
    rate, chance = stage.drawn(stage.curves.rate, run), stage.drawn(stage.curves.warned, run)
    if ages is not None:
        unheard, unfailed = (
            chance * np.exp(-rate * ages),
            np.exp(-stage.lives[0].hazard(stage.members, stage.ages).ravel()),
        )
        chance = unheard / np.maximum(unheard + (1 - chance) * unfailed, 1e-300)
    return np.where(stage.random.random(len(run)) < chance, stage.random.exponential(1 / rate), np.inf)


def _patched(stage: Stage, tally: Tally) -> None:
    """Failures leave the age as it is, so their number is Poisson, for a fleet of any size."""
    ages, waits, runs = stage.ages[:, None], stage.waits[:, None], len(stage.members)
    # For each unit and edge: the age reached in the first cycle, the renewals, and the age since the last of them.
    moments = stage.edges * (1 - 1e-9)
    renewals = np.maximum(np.ceil((moments - waits) / stage.interval), 0)
    first = ages + np.minimum(moments, waits)
    last = np.where(renewals > 0, moments - waits - (renewals - 1) * stage.interval, 0)
    whole = np.maximum(renewals - 1, 0).sum(axis=0)
    tally.by_run[PLANNED] += stage.scale * renewals[:, -1].sum()
    tally.by_period[PLANNED] += stage.scale * runs * np.diff(renewals.sum(axis=0))
    points = np.r_[first[:, -1], last[:, -1], stage.ages, min(stage.interval, tally.horizon)]
    signs = np.r_[np.ones(2 * len(ages)), -np.ones(len(ages)), whole[-1]]
    grid = np.unique(np.r_[0.0, np.quantile(np.r_[first.ravel(), last.ravel()], np.linspace(0, 1, 25)), points[-1]])
    causes = map(_finite, hazards_by_cause(stage.curves, np.r_[points, grid]))
    for hazards, own_price in zip(causes, stage.prices, strict=True):
        expected = stage.scale * np.clip(hazards[:, : len(points)] @ signs, 0, None)[stage.members % len(hazards)]
        failures = stage.random.poisson(np.minimum(expected, min(_TAMED * np.quantile(expected, 0.99), 1e15)))
        mean = partial(np.interp, xp=grid, fp=hazards[:, len(points) :].mean(axis=0))
        dated = np.maximum(np.diff((mean(first) + mean(last)).sum(axis=0) + whole * mean(points[-1])), 0)
        for row, price in ((FAILED, 1.0), (LOST, own_price)):
            tally.by_run[row] += price * failures
            tally.by_period[row] += price * failures.sum() * dated / max(dated.sum(), 1e-300)


def _finite(hazards: Array) -> Array:
    """An age that a curve rules out adds nothing more: the curve says nothing of repairs there."""
    finite = hazards < 1e12
    return np.where(finite, hazards, np.where(finite, hazards, 0).max(axis=1, keepdims=True))


def _defects(stage: Stage, run: Indices, ages: Array) -> tuple[Array, Array]:
    """From now, when a defect arises and when it would end in failure, in parts that were sound `ages` ago."""
    curves, random, shape = stage.curves, stage.random, stage.curves.delay_shape
    arises, fails, left = np.zeros(len(run)), np.zeros(len(run)), np.arange(len(run))
    for attempt in range(30):
        delays = (
            random.weibull(shape, len(left)) / math.gamma(1 + 1 / shape) / stage.drawn(curves.delay_rate, run[left])
        )
        # A part that should long have failed is taken to have got its defect just now.
        arises[left] = random.exponential(1 / curves.defect_rate, len(left)) - ages[left] if attempt < 29 else 0
        fails[left] = arises[left] + delays
        if not len(left := left[fails[left] < 0]):
            break
    return arises, fails


def _inspected(stage: Stage, tally: Tally) -> None:
    run, ages, first = stage.start()
    clock = floats(np.zeros(len(run)))
    for _ in stage.rounds():
        arises, fails = (clock + each for each in _defects(stage, run, ages))
        run, clock, first = stage.looked(tally, run, first, stage.found_at(arises, first), fails)
        if not len(run):
            return
        ages = np.zeros(len(run))


def _tested(stage: Stage, tally: Tally) -> None:
    """Planned work is putting a found failure right, and a failure is a demand that meets a dead device.

    A group's devices are followed one by one, and each takes its share of the group's time out of action.
    """
    rule = Testing.of(stage.policy)
    share = rule.group_factor(stage.curves, floats([stage.interval])) / rule.group.fitted
    for _ in range(rule.group.fitted):
        _device_tested(stage, tally, share)


def _device_tested(stage: Stage, tally: Tally, share: Array) -> None:
    run, ages, first = stage.start()
    clock = np.zeros(len(run))
    for count in stage.rounds():
        left, prices = stage.failures(run, None if count else ages, renews=False)
        dies = np.minimum(clock + left, 2 * tally.horizon)
        passed = stage.found_at(dies, first)
        clock = first + passed * stage.interval
        tally.add_series(LOOKED, run, first, stage.interval, passed + 1)
        tally.add(PLANNED, run, clock)
        dead = np.maximum(np.minimum(clock, tally.horizon) - dies, 0)
        expected = (stage.policy.demand_rate or 0) * dead * stage.drawn(share, run)
        demands = floats(stage.random.poisson(np.minimum(expected, 1e15)))
        tally.add_failures(run, dies + dead * stage.random.random(len(run)), prices, demands)
        inside = clock < tally.horizon
        if not inside.any():
            return
        run, clock = run[inside], clock[inside]
        first = clock + stage.interval


@dataclass(frozen=True)
class Play:
    run: Callable[[Stage, Tally], None]
    counts_from: Literal["last job", "fixed dates"]
    renews: bool = True  # a planned job makes the part as new, so a running unit's age is the time since the last
    is_exact: bool = False  # it counts for the whole fleet and horizon itself


PLAYS = {
    "age": Play(_renewed, "last job"),
    "age_cap": Play(partial(_renewed, warnings=_warnings), "last job"),
    "block": Play(partial(_renewed, by_calendar=True), "fixed dates"),
    "minimal_repair": Play(_patched, "fixed dates", is_exact=True),
    "inspection": Play(_inspected, "last job"),
    "test": Play(_tested, "fixed dates", renews=False),
    "measure": Play(measured, "last job"),
}
