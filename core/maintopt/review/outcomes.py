"""What has happened since a decision, against what was expected of it."""

import datetime
import math
from bisect import bisect_left
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

import numpy as np
from msgspec.structs import asdict
from scipy import special

from maintopt.analysis import Context, analyze_in
from maintopt.errors import InputError
from maintopt.files.importing.updating.redoing import redone
from maintopt.progress import UNWATCHED, Watch
from maintopt.review.jobs import YEAR
from maintopt.review.punctuality import Punctuality, punctuality
from maintopt.study import Component, Study
from maintopt.study.adopting import interval_until
from maintopt.study.conversion import use_per_year
from maintopt.study.planning import Expected, date_of
from maintopt.study.recorded.imports import ImportRecipe, Orders
from maintopt.study.recorded.order_history import OrderHistory, history_of
from maintopt.study.settings import NO_COSTS
from maintopt.units import counted

_TAIL = 0.05
_SHAPES = np.geomspace(0.05, 1e7, 400)
_NARROWNESS = special.gammaincinv(_SHAPES, _TAIL) / special.gammaincinv(_SHAPES, 1 - _TAIL)


@dataclass(frozen=True)
class Outcome:
    """For all of a part's units, from the decision's day to the end of the records."""

    since: datetime.date
    years: float
    failures: int
    expected: float
    range: tuple[int, int]  # holds 9 outcomes in 10
    planned: int  # renewals
    cost: float | None  # of those events, at the part's costs
    expected_cost: float | None
    booked: float  # on the renewals' orders
    cost_before: float | None  # had the earlier practice gone on; None if the decision changed nothing
    punctuality: Punctuality | None
    is_kept_to: bool  # at least half of its planned work was done, and on time where that can be told

    @property
    def verdict(self) -> Literal["worse", "better", "as_expected"]:
        return (
            "worse" if self.failures > self.range[1] else "better" if self.failures < self.range[0] else "as_expected"
        )

    @property
    def saving(self) -> float | None:
        """A plan that was not kept to has saved nothing, however few the failures."""
        is_known = self.cost is not None and self.cost_before is not None and self.is_kept_to
        return (self.cost_before or 0) - (self.cost or 0) if is_known else None

    @property
    def alarm(self) -> str:
        """Why the decision needs review; empty if it does not."""
        if self.verdict == "as_expected":
            return ""
        low, high = self.range
        expected = f"{low:,} to {high:,} were" if high else "none was"
        return f"{counted(self.failures, 'failure')} since it was adopted, where {expected} expected."


def outcome_of(
    part: Component,
    recipe: ImportRecipe | None,
    context: Context,
    watch: Watch = UNWATCHED,
    history: OrderHistory | None = None,
) -> Outcome | None:
    """None without a dated decision, a forecast for it, or orders that go on after it."""
    adopted, date = part.adopted, None
    with suppress(InputError):  # an older study may hold any text there
        date = date_of(adopted.date) if adopted else None
    if not (adopted and date and (history := history or history_of(part, recipe))):
        return None
    since, use = date.toordinal(), use_per_year(part, context.of_part(part).units.time)
    machine_years = float(np.maximum(history.end - np.maximum(history.start, since), 0).sum()) / YEAR
    machines = max(int((history.start <= since).sum()), 1)
    if not machine_years or not use:
        return None
    kept = adopted.expected or _forecast_then(part, recipe, context, date, use, machines * history.fitted, watch)
    if not kept or not kept.units:
        return None
    # A machine that joined later, or left, counts for its own time.
    share = machine_years / min(machines, kept.units / history.fitted)
    failures, planned = _renewals(history, since)
    prices, interval = part.policy.cost, adopted.interval and adopted.interval / use * YEAR
    due = share * kept.units * YEAR / interval if interval else 0
    checks = 0 if part.traits.renews else due
    timing = punctuality(history, part, since, interval) if interval else None
    priced = (failures, prices.failure), (planned, prices.preventive), (checks, prices.inspection)
    has_cost = math.isfinite(kept.cost) and prices.failure is not None
    is_change = kept.cost_before is not None and not math.isclose(kept.cost_before, kept.cost, rel_tol=1e-3)
    return Outcome(
        date,
        (int(history.end.max()) - since) / YEAR,
        failures,
        kept.failures * share,
        count_range(kept.failures * share, *kept.failures_range),
        planned,
        sum(events * (price or 0) for events, price in priced) if has_cost else None,
        kept.cost * share if has_cost else None,
        float(history.cost[history.renewed & (history.day > since)].sum()),
        (kept.cost_before or 0) * share if is_change else None,
        timing,
        2 * timing.on_time >= timing.due if timing else bool(checks) or 2 * planned >= int(due) - failures,
    )


def _renewals(history: OrderHistory, since: int) -> tuple[int, int]:
    """After a failure, and planned. A forecast is of lives that end, so repairs do not count."""
    failed: dict[tuple[str, int], bool] = {}
    later = history.renewed & (history.day > np.maximum(history.start, since)[history.machine])
    for order in np.flatnonzero(later).tolist():
        for unit in history.units_of(order):
            key = unit, int(history.day[order])
            failed[key] = failed.get(key, False) or bool(history.failed[order])
    return sum(failed.values()), len(failed) - sum(failed.values())


def count_range(mean: float, low: float, high: float) -> tuple[int, int]:
    """Of a Poisson count whose own mean is unsure: a gamma, whose 90% range has the ratio of `low` to `high`."""
    shape = float(np.interp(low / high if high else 1, _NARROWNESS, _SHAPES))

    def at_most(count: int) -> float:
        return float(special.betainc(shape, count + 1, shape / (shape + mean)))

    counts = range(int(min(30 * mean + 30, 1e15)))
    return bisect_left(counts, _TAIL, key=at_most), bisect_left(counts, 1 - _TAIL, key=at_most)


def _forecast_then(
    part: Component,
    recipe: ImportRecipe | None,
    context: Context,
    date: datetime.date,
    use: float,
    units: int,
    watch: Watch,
) -> Expected | None:
    """For a decision that kept no forecast: from the orders up to its day, and all other evidence."""
    if not (recipe and part.adopted and part.origin and part.origin.orders):
        return None
    day, orders = date.toordinal(), part.origin.orders
    known = [at for at, each in enumerate(orders.day) if each <= day]
    earlier = Orders(**{key: values and tuple(values[at] for at in known) for key, values in asdict(orders).items()})
    readings = dict(zip(earlier.asset, earlier.reading, strict=False))
    assets = {
        name: asset.but(last_order=min(asset.last_order, day), reading=readings.get(name))
        for name, asset in recipe.assets.items()
        if (asset.first_order or 0) <= day
    }
    then = Study(
        (part.but(origin=part.origin.but(orders=earlier), lost_production=NO_COSTS),),
        time_unit=context.units.time,
        imports=(recipe.but(assets=assets, until=day, latest=day, others=None),),
    )
    try:
        decision = analyze_in(redone(then, 0, recipe.mapping, watch).components[0], context, watch).decision
    except InputError:
        return None
    if decision is None:
        return None
    outlook, interval, per_year = decision.outlook.undiscounted, part.adopted.interval, use * units
    mean = low = high = float(outlook.mean_rates(interval)[outlook.rule.failures_row])
    if not outlook.belief.certain:
        low, high = outlook.failure_range(interval)
    cost, before = (decision.curve(each) * per_year for each in (interval, interval_until(part, date)))
    with suppress(InputError):  # a life that has surely ended costs without end
        mean, low, high = (round(each * per_year, 9) for each in (mean, low, high))
        return Expected(units, mean, (low, high), cost, before if math.isfinite(before) else None)
    return None
