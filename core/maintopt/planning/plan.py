"""Planning one part: the interval that counts, its money, what is due, the forecast and the stock."""

import math
import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np

from maintopt.analysis import Analysis
from maintopt.numerics import floats, quietly, within
from maintopt.planning.adopting.alarms import with_alarms
from maintopt.planning.adopting.expectations import expected_of
from maintopt.planning.clocks import Frequency, Periods, frequency, plan_date, slot_factor
from maintopt.planning.due import due_units
from maintopt.planning.forecasting.forecast import Schedule, forecast
from maintopt.planning.forecasting.lives import lives_of
from maintopt.planning.forecasting.plays import PLAYS
from maintopt.planning.forecasting.spares import stock_for
from maintopt.planning.forecasting.tally import FAILED, LOOKED, LOST, PLANNED
from maintopt.planning.measured import level_in_use, measured_due
from maintopt.planning.prospects import allowed_costs, remedies_of, rounds_to, spares_rates
from maintopt.planning.rows import PlanRow, Spread, fleet_size_of
from maintopt.planning.stops.offers import by_calendar
from maintopt.policies import rule_of
from maintopt.policies.decision import Decision
from maintopt.policies.limit_words import Verdict
from maintopt.progress import UNWATCHED, Watch
from maintopt.study import Component, PlanSettings
from maintopt.study.adopting import endangered
from maintopt.study.conversion import use_per_year
from maintopt.units import Units, counted

__all__ = ["Placing", "PlanRow", "cheapest_slot", "plan_row", "use_per_year"]


@dataclass(frozen=True)
class Placing:
    """What a package settles for one of its jobs, in the part's own time."""

    package: str
    decision: Decision | None  # by the calendar, if it was kept
    interval: float | None
    every: Frequency | None  # None: at no stop
    stop: float | None  # its next one
    excess: float  # of the package's cost over its best, because of adopted intervals


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def cheapest_slot(decision: Decision, slots: Iterable[float]) -> float | None:
    """Of those that meet the limit. None if there is none, or if no planned work beats them all."""
    usable = [slot for slot in slots if slot <= decision.outlook.belief.known_until]
    if decision.interval is None or not usable:
        return None
    costs = allowed_costs(decision, floats(usable))
    return (
        usable[int(costs.argmin())]
        if costs.min() < (decision.curve.never if decision.allows(None) else np.inf)
        else None
    )


def plan_row(
    analysis: Analysis,
    settings: PlanSettings,
    watch: Watch = UNWATCHED,
    slot_unit: str | None = None,
    placing: Placing | None = None,
) -> PlanRow:
    """An adopted interval wins over a package, a package over a slot, and a slot over the advice."""
    part, decision, units = analysis.component, analysis.decision, analysis.interval_units
    row = PlanRow(part, units, analysis.notices, fleet_size_of(part), rule=rule_of(part).name)
    counting = (placing.decision or by_calendar(analysis, watch)) if placing else decision
    if decision and counting:
        row = _advised(row, decision)
        if placing:
            row = replace(_placed(row, placing), rule=counting.outlook.rule.name)
        elif settings.slots and decision.interval and not part.adopted:
            row = _in_a_slot(row, decision, settings.slots, slot_unit or units.time)
    if part.adopted:
        row = _adopted(row, placing, counting)
    if counting:
        row = _judged(row, counting, placing)
    if part.adopted:
        row = with_alarms(row, counting)
    if row.source:
        row = _dated(row, analysis, settings)
    if decision and counting:
        # A package's curves are not discounted, so today's must not be either.
        today = (
            decision.outlook.undiscounted.decide(decision.prices) if placing and part.policy.discount_rate else decision
        )
        if placing and part.current_interval and row.change == "same":  # the package is today's practice already
            today = counting
        row = _forecast(_priced(row, analysis, today, counting), counting, settings, watch)
    return row


def _dated(row: PlanRow, analysis: Analysis, settings: PlanSettings) -> PlanRow:
    catch_up = settings.catch_up_months / 12 * (row.use or 0)
    due = measured_due(analysis, row.scheduled, plan_date(settings), row.stop)
    due = due or due_units(row.component, PLAYS[row.rule], row.scheduled, plan_date(settings), catch_up, row.stop)
    if row.component.policy.limit and (due.waits > 1.001 * np.maximum(due.left, 0)).any():
        message = "A unit falls due before its package's next stop, so its limit is not kept until then."
        row = row.noting("stop_too_late", message, "Bring the first stop forward, or do this job before it.")
    return replace(row, due=due, action_level=level_in_use(analysis))


def _advised(row: PlanRow, decision: Decision) -> PlanRow:
    best = decision.interval
    every = advised = None
    if best:
        suits = cache(partial(rounds_to, decision, best))
        said = row.units.rounded(best, suits)
        every, advised = frequency(best, row.units, suits), Frequency(*said, row.units.value_of(said))
    window = decision.window if best and not decision.look_again else None
    return replace(
        row, decided=True, interval=best, advised=advised, window=window, source="advice", planned=best, every=every
    )


def _placed(row: PlanRow, placing: Placing) -> PlanRow:
    return replace(
        row,
        source="package",
        package=placing.package,
        planned=placing.interval,
        every=placing.every,
        stop=placing.stop,
    )


def _in_a_slot(row: PlanRow, decision: Decision, slots: Sequence[float], unit: str) -> PlanRow:
    factor = slot_factor(row.component, row.units.time, unit)
    if factor is None:
        message = f"The slots are in {Units(unit).times} and this part counts {row.units.times}, so it is not rounded."
        return row.noting("slots_unlinked", message, "Adopt an interval that the site can schedule.")
    slot = cheapest_slot(decision, [each * factor for each in slots])
    if slot is None and not decision.allows(None):
        remedy = "The plan keeps the advice. Add a slot that does, or adopt an interval."
        return row.noting("no_slot_meets_limit", "No slot meets the limit.", remedy)
    if slot is None and not math.isfinite(decision.curve.never):
        return row
    every = None
    if slot:
        every = frequency(slot / factor, Units(unit), lambda at: rounds_to(decision, slot, at * factor), is_chosen=True)
    return replace(row, source="slot", slot=slot, planned=slot, every=every and every.times(1, factor))


def _adopted(row: PlanRow, placing: Placing | None, decision: Decision | None) -> PlanRow:
    assert row.component.adopted
    interval, every = row.component.adopted.interval, placing.every if placing else None
    if interval and not every:
        every = frequency(interval, row.units, lambda at: not decision or rounds_to(decision, interval, at), True)
    return replace(row, source="adopted", planned=interval, every=every)


def _judged(row: PlanRow, decision: Decision, placing: Placing | None) -> PlanRow:
    """As it would be adopted."""
    interval = row.to_adopt
    excess = placing.excess if placing else max(decision.curve(interval) / max(decision.cost_rate, 1e-300) - 1, 0.0)
    breaks_today = not decision.allows(row.component.current_interval)
    row = replace(row, excess=excess, limit=Verdict.of(decision, interval), breaks_limit_today=breaks_today)
    if row.limit and row.limit.is_unsure and endangered(row.component):
        return row.noting("limit_unsure", f"The limit is {row.limit.text}.", "Ask to be 90% sure, in the Cost tab.")
    return row


def _seed(part: Component) -> int:
    return zlib.crc32(part.name.encode(errors="replace"))


def _priced(row: PlanRow, analysis: Analysis, today: Decision, planned: Decision) -> PlanRow:
    if row.use is None:
        message = f"The yearly figures need the {Units(row.units.time).times} that one unit runs in a year."
        return row.noting("needs_use", message, "Enter the use per year.")
    per_year, now = row.use * row.fleet_size, row.component.current_interval
    row = replace(
        row,
        cost_now=_finite(today.curve(now) * per_year),
        cost_planned=_finite(planned.curve(row.planned) * per_year),
        regret=_finite(analysis.uncertainty.regret_mean * per_year) if analysis.uncertainty else None,
        remedies=None if row.planned else remedies_of(row.component, planned),
    )
    if either := analysis.either_way:
        ways = either.wears, either.does_not
        stake = max(one.curve(other.interval) - one.cost_rate for one, other in (ways, ways[::-1]))
        row = replace(row, wear_stake=_finite(stake * per_year))
    return replace(row, expected=expected_of(row, planned), savings=_savings(row, today, planned, per_year))


def _savings(row: PlanRow, today: Decision, planned: Decision, per_year: float) -> Spread | None:
    if row.saving is None or today.outlook.belief.certain:
        return None
    now = row.component.current_interval
    most = 1000 * max(row.cost_now or 0, row.cost_planned or 0)  # an ended life costs without end
    with quietly():
        savings = within((today.drawn_costs(now) - planned.drawn_costs(row.planned)) * per_year, -most, most)
    savings = planned.outlook.belief.sample.whole(np.nan_to_num(savings))
    np.random.default_rng(_seed(row.component)).shuffle(savings)
    return Spread(row.saving, Spread.of(savings).sample)


def _forecast(row: PlanRow, decision: Decision, settings: PlanSettings, watch: Watch) -> PlanRow:
    part, due, use, belief = row.component, row.due, row.use, decision.outlook.belief
    if due is None or not math.isfinite(decision.curve(row.planned)):
        return row
    if part.lead_time is not None:
        demands = row.fleet_size * part.lead_time * spares_rates(decision.outlook, row.planned)
        row = replace(row, stock=stock_for(demands, settings.service_level))
    if due.known > row.fleet_size > 0:
        message = (
            f"The records show {counted(due.known, 'running unit')}, but the part has {row.fleet_size:,} in service."
        )
        row = row.noting("units_differ", message, "Correct one of them: the due list follows the records.")
    if not row.fleet_size or use is None:
        if row.every and due.known:
            lives = lives_of(belief, None, float((due.ages + due.waits).max()) or 1.0)
            row = replace(row, due=due.with_chances(lives, belief.sample.rows))
        return row
    schedule = Schedule(row.scheduled, due, row.fleet_size, row.stop)
    found, lives = forecast(decision, part.policy, schedule, Periods.of(settings).edges * use, _seed(part), watch)
    prices, totals, dated = np.zeros(4), found.totals, found.by_period
    prices[[PLANNED, LOOKED]] = part.policy.cost.preventive or 0, part.policy.cost.inspection or 0
    return replace(
        row,
        due=due.with_chances(lives, belief.sample.rows) if row.every and due.known else due,
        failures=Spread.of(totals[FAILED]),
        replacements=Spread.of(totals[PLANNED]),
        inspections=Spread.of(totals[LOOKED]) if "inspection" in decision.outlook.rule.events else None,
        budget=Spread.of(prices @ totals + totals[LOST]),
        by_period=floats([dated[PLANNED] + dated[LOOKED], prices @ dated, dated[LOST]]),
    )
