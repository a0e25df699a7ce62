"""What stands out among a part's failures: a machine, a trend, or failures soon after a job."""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from maintopt.numerics import Array, floats
from maintopt.review.jobs import YEAR, Jobs

LEVEL = 0.01  # of each test, for one part
PLANT_LEVEL = 0.05  # that chance alone gives a plant any finding that is called clear
SOON = 7  # days
_TESTS, _FEWEST_FOR_A_TREND = 3, 4


class Repeats(NamedTuple):
    count: int  # type: ignore[assignment]
    expected: float
    beyond_chance: bool


@dataclass(frozen=True)
class Finding:
    kind: Literal["bad_actor", "rising", "falling", "repeats"]
    chance: float  # that luck alone gives as much
    figures: tuple[float, float]  # what is found, and what it is set against: failures a machine-year, or counts
    money: float  # a year: the machine's cost, the change in cost, or the cost of the repeats beyond chance
    machine: int = -1

    def is_clear(self, parts: int) -> bool:
        """Whether it still stands out, given how many parts were searched."""
        return self.chance < PLANT_LEVEL / (_TESTS * parts)


def findings_of(jobs: Jobs) -> tuple[list[Finding], Repeats]:
    counted = jobs.counted
    repeats, found = _repeats(jobs)
    others = [*_bad_actors(jobs, counted), *_trend(jobs, counted)]
    if found and others:
        # A fault that takes several visits is one piece of evidence, and not several.
        apart = counted & (jobs.gaps > SOON)
        again = {(each.kind, each.machine): each.chance for each in (*_bad_actors(jobs, apart), *_trend(jobs, apart))}
        others = [replace(each, chance=max(each.chance, again.get((each.kind, each.machine), 1))) for each in others]
    return others + found, repeats


def _at_least(counts: Array | float, trials: float, share: Array | float) -> Array:
    """The binomial's upper tail."""
    tail = special.betainc(np.maximum(counts, 1), np.maximum(trials - counts + 1, 1), np.clip(share, 0, 1))
    return floats(np.where(np.greater(counts, 0), tail, 1))


def _bad_actors(jobs: Jobs, counted: NDArray[np.bool_]) -> list[Finding]:
    """Each machine's count against the binomial share of its time watched."""
    counts, days, machines = jobs.by_machine(counted), jobs.watched, int((jobs.watched > 0).sum())
    if machines < 2:
        return []
    total, all_days, costs = counts.sum(), days.sum(), jobs.by_machine(jobs.cost * counted)
    chances = machines * _at_least(counts, total, days / all_days)
    return [
        Finding(
            "bad_actor",
            float(chances[at]),
            (YEAR * counts[at] / days[at], YEAR * (total - counts[at]) / (all_days - days[at])),
            YEAR * costs[at] / days[at],
            at,
        )
        for at in np.flatnonzero(chances < LEVEL).tolist()
    ]


def _trend(jobs: Jobs, counted: NDArray[np.bool_]) -> list[Finding]:
    """Laplace's test on calendar time, summed over the machines."""
    days, machines = jobs.day[counted], jobs.machine[counted]
    if len(days) < _FEWEST_FOR_A_TREND:
        return []
    lead = (days - (jobs.start + jobs.end)[machines] / 2).sum()
    score = lead / np.sqrt((jobs.watched[machines] ** 2).sum() / 12)
    if (chance := float(2 * special.ndtr(-abs(score)))) >= LEVEL:
        return []
    # The two halves of each machine's own time, as in the test.
    is_late, half = days > (jobs.start + jobs.end)[machines] / 2, jobs.watched.sum() / 2 / YEAR
    late, early = is_late.sum() / half, (~is_late).sum() / half
    money = abs(late - early) * 2 * half / jobs.years * jobs.cost[counted].mean()
    return [Finding("rising" if score > 0 else "falling", chance, (float(late), float(early)), float(money))]


def _repeats(jobs: Jobs) -> tuple[Repeats, list[Finding]]:
    """Against what each machine's own rate would bring in the days after each of its jobs."""
    rates = (jobs.by_machine(jobs.counted) / np.maximum(jobs.watched, 1))[jobs.machine]
    soon = jobs.counted & (jobs.gaps <= SOON)
    count, expected = int(soon.sum()), float(-np.expm1(-SOON * rates).sum())
    # A day holds at most one job, which makes a following one a little likelier than that.
    share = float(np.mean(1 - (1 - rates) ** SOON)) if count else 1.0
    chance = float(_at_least(count, len(rates), share))
    if chance >= LEVEL:
        return Repeats(count, expected, False), []
    money = float(jobs.cost[soon].sum()) * (1 - expected / count) / jobs.years
    return Repeats(count, expected, True), [Finding("repeats", chance, (count, expected), money)]
