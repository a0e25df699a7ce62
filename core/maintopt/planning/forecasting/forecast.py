"""Failures and planned work over a horizon, simulated from the running units' present ages."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from maintopt.lifetimes import Lifetime
from maintopt.models import Belief
from maintopt.models.belief import DRAWS
from maintopt.numerics import Array, floats, joined, steps
from maintopt.planning.due import Due
from maintopt.planning.forecasting.lives import Indices, Lives, lives_of
from maintopt.planning.forecasting.measured_play import WearStart
from maintopt.planning.forecasting.plays import PLAYS, Play, Stage
from maintopt.planning.forecasting.tally import Tally
from maintopt.planning.prospects import drawn_events, failure_prices
from maintopt.policies.decision import Decision
from maintopt.progress import UNWATCHED, Watch
from maintopt.study import Policy

MOST_UNITS = 200  # simulated; a larger fleet is built up from these
MOST_CYCLES = 50  # likewise, for a long horizon
_LEAST_HISTORIES = 2000
_MOST_SUMMED = 24
_FAILED = np.arange(100) / 100


@dataclass(frozen=True)
class Schedule:
    """In the part's own time."""

    interval: float | None
    due: Due
    units: int
    stop: float | None = None  # a package's next stop for this job


@dataclass(frozen=True)
class Forecast:
    """For the whole fleet, in the rows of a `Tally`."""

    totals: Array  # one column for each equally likely outcome
    by_period: Array  # the means


def _steady_ages(life: Lifetime, end: float, shares: Array) -> Array:
    """Quantiles of the ages in a fleet that has long been renewed at `end` or on failure."""
    if not len(shares):
        return shares
    ages = np.minimum(joined(0.0, life.rough_quantile(_FAILED[1:])), end)
    lived = (steps(ages) * (1.005 - _FAILED)).cumsum()
    return floats(np.interp(shares * lived[-1], lived, ages))


def _fleet(belief: Belief, play: Play, schedule: Schedule) -> tuple[Array, Array, Array, Indices]:
    """The ages, waits and unseen times of at most `MOST_UNITS` units, and the due list's entries for the first.

    Those with no running record are spread over their cycle.
    """
    due, interval = schedule.due, schedule.interval or np.inf
    size = min(schedule.units, MOST_UNITS)
    recorded = round(size * min(due.known / schedule.units, 1))
    rows = np.searchsorted(np.cumsum(due.counts), (np.arange(recorded) + 0.5) / max(recorded, 1) * due.known)
    shares = (np.arange(size - recorded) + 0.5) / max(size - recorded, 1)
    phases = floats(shares * (schedule.interval or belief.typical_span))
    if not play.renews:
        ages = _steady_ages(belief.mean, np.inf, shares)
        phases = phases[np.argsort(np.arange(len(phases)) * 0.618 % 1)]  # unrelated to the ages
    elif play.is_exact or (schedule.interval and play.counts_from == "fixed dates"):
        ages = phases
    else:
        ages = phases = _steady_ages(belief.mean, interval, shares)
    if due.is_untested and schedule.interval:  # so they are due now
        phases = np.full(len(ages), interval)
    waits = interval - phases if schedule.stop is None else np.full(len(ages), schedule.stop)
    if schedule.stop is not None and play.renews:
        ages = np.full(len(ages), max(interval - schedule.stop, 0))
    unseen = np.zeros(len(ages)) if play.renews else np.minimum(phases, ages)
    return joined(due.ages[rows], ages), joined(due.waits[rows], waits), joined(due.unseen[rows], unseen), rows


def forecast(
    decision: Decision, policy: Policy, schedule: Schedule, edges: Array, seed: int = 0, watch: Watch = UNWATCHED
) -> tuple[Forecast, list[Lives]]:
    """Each run draws one true life curve, so the range holds both chance and what is not known.

    `edges` bound the periods. The tabulated lives come back too: they reach to every unit's next job.
    """
    belief, play = decision.outlook.belief, PLAYS[decision.outlook.rule.name]
    random, horizon = np.random.default_rng(seed), float(edges[-1])
    ages, waits, unseen, entries = _fleet(belief, play, schedule)
    sample, simulated = belief.sample, horizon
    rates = cache(lambda: sample.each(drawn_events(decision.outlook, sample.curves, schedule.interval)[:2].T).T)
    shortest = min(schedule.interval or np.inf, float(belief.mean.rough_quantile(floats([0.2]))[0]))
    if not play.is_exact and horizon > MOST_CYCLES / 2 * shortest:
        renewals = float(np.median(rates()[0] + play.renews * rates()[1]))
        simulated = min(horizon, MOST_CYCLES / max(renewals, 1e-300))
    interval = schedule.interval or 4 * horizon
    waits = np.where(np.isfinite(waits), waits, interval)
    oldest = max(ages.max(), schedule.due.ages.max(initial=0))
    if schedule.interval and play.renews:
        end = max(interval, (ages + waits).max(), (schedule.due.ages + schedule.due.waits).max(initial=0))
    else:
        end = oldest + max(simulated, schedule.interval or 0)
    lives = lives_of(belief, schedule.interval, end)
    runs = DRAWS * -(-_LEAST_HISTORIES // (DRAWS * len(ages)))
    drawn = np.concatenate([random.permutation(DRAWS) for _ in range(runs // DRAWS)])
    scale = schedule.units / len(ages) * horizon / simulated
    tally = Tally(runs, edges * simulated / horizon)
    stage = Stage(
        sample.curves,
        lives,
        failure_prices(decision),
        policy,
        interval,
        schedule.stop is not None,
        ages,
        waits,
        sample.rows[drawn],
        edges,
        scale,
        random,
        watch,
        unseen=unseen,
        wear=WearStart.of(decision, schedule.due, entries),
    )
    play.run(stage, tally)
    totals, dated = floats(tally.by_run), floats(tally.by_period)
    if scale != 1 and not play.is_exact:
        reach = np.minimum(waits, simulated) if play.renews else np.full(len(ages), simulated)
        first = 1 - np.prod([1 - each.chance_within(ages, reach, sample.rows) for each in lives], axis=0).mean(axis=1)
        totals = _enlarged(totals, np.vstack([first, rates()]), drawn, scale)
    if simulated < horizon:
        dated = np.tile(np.diff(edges), (len(dated), 1))
    shares = dated / np.maximum(dated.sum(axis=1, keepdims=True), 1e-300)
    return Forecast(totals, shares * totals.mean(axis=1, keepdims=True)), lives


def _enlarged(totals: Array, signs: Array, members: Indices, scale: float) -> Array:
    """Totals for `scale` times the simulated work. What is not known grows with it, and chance only with its root.

    A run's total is split by regression on `signs`, which are exact for its member. The rest is chance, and is summed
    over runs with like members.
    """
    signs = np.minimum(signs, 1e100)[:, members]
    signs = signs[np.ptp(signs, axis=1) > 1e-9 * np.abs(signs).max(axis=1)]
    means = totals.mean(axis=1, keepdims=True)
    explained = np.zeros_like(totals)
    if len(signs):
        signs = (signs - signs.mean(axis=1, keepdims=True)) / signs.std(axis=1, keepdims=True)
        slopes, _, rank, _ = np.linalg.lstsq(signs.T, (totals - means).T, rcond=0.01)
        explained = slopes.T @ signs
        # Some of the fit is itself chance, which must not be multiplied.
        by_chance = rank * (totals - explained).var(axis=1) / len(members)
        explained *= np.sqrt(np.clip(1 - by_chance / np.maximum(explained.var(axis=1), 1e-300), 0, 1))[:, None]
    order = np.argsort(explained[1], kind="stable")
    chance, summed = (totals - means - explained)[:, order], min(int(scale), _MOST_SUMMED)
    # Blocks of like members each lend their own runs at random, so that the sums are not alike.
    blocks, random = chance.reshape(len(chance), 5, -1), np.random.default_rng(0)
    blocks = blocks - blocks.mean(axis=2, keepdims=True)
    sums = np.sum([blocks[:, :, random.permutation(blocks.shape[2])] for _ in range(summed)], axis=0)
    enlarged = scale * (means + explained)
    enlarged[:, order] += np.sqrt(scale / summed) * sums.reshape(chance.shape)
    enlarged = np.maximum(enlarged, 0)
    return floats(enlarged * (scale * means / np.maximum(enlarged.mean(axis=1, keepdims=True), 1e-300)))
