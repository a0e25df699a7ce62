"""Jobs that share a stop or a journey, planned together."""

import datetime
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from maintopt.analysis import Analysis
from maintopt.notices import Notice
from maintopt.numerics import Array
from maintopt.planning.bundling import FITS, Bundle, Bundler, Offer
from maintopt.planning.clocks import Frequency, frequency, plan_date
from maintopt.planning.due import due_units
from maintopt.planning.measured import measured_due
from maintopt.planning.plan import Placing
from maintopt.planning.plays import PLAYS
from maintopt.planning.prospects import allowed_costs
from maintopt.planning.rows import fleet_size_of
from maintopt.policies.block import BlockReplacement
from maintopt.policies.decision import Decision, Outlook
from maintopt.policies.limits import LimitUnreachable
from maintopt.progress import Watch
from maintopt.study import Package, PlanSettings
from maintopt.study.conversion import calendar_use, use_per_year
from maintopt.study.planning import date_of
from maintopt.units import Units

_ROUNDING_MAY_COST = 0.01


@dataclass(frozen=True)
class PackagePlan:
    """Times and rates are in its own unit, which is the study's wherever the parts allow."""

    package: Package
    units: Units
    use: float | None  # its time in a year
    interval: float | None  # None: no stops
    every: Frequency | None
    multiples: tuple[int | None, ...]  # in the order of the package's parts; None for one at no stop
    first_turns: tuple[int | None, ...]  # the first stop of each, from 0
    first_stop: float  # from the plan's date
    cost_rate: float | None
    separate_cost_rate: float | None
    lone_stop_rate: float = 0.0  # of jobs whose adopted intervals miss the stops
    stop_rate_today: float = 0.0
    notices: tuple[Notice, ...] = ()

    @property
    def stop_rate(self) -> float:
        return self.lone_stop_rate + (1 / self.interval if self.interval else 0)


@dataclass(frozen=True)
class _Member:
    place: int
    analysis: Analysis
    decision: Decision
    factor: float  # its time in one unit of the package's

    def offer(self, keeps_adopted: bool) -> Offer:
        decision, part, factor = self.decision, self.analysis.component, self.factor
        weight, intervals = fleet_size_of(part) * factor, decision.curve.intervals
        never = weight * decision.curve.never if math.isfinite(decision.curve.never) else math.inf
        if part.adopted and keeps_adopted:
            fixed = part.adopted.interval and part.adopted.interval / factor
            return Offer(lambda at: _weighted(weight, decision.curve.at(at * factor)), np.empty(0), never, fixed)
        corners = decision.outlook.belief.mean.corners
        edges = np.r_[
            corners * (1 + 1e-7), np.ravel(decision.outlook.bounds.stretches if decision.outlook.bounds else [])
        ]
        intervals = np.union1d(intervals, edges[(edges > 0) & (edges < intervals[-1])])
        return Offer(
            lambda at: _weighted(weight, allowed_costs(decision, at * factor)),
            intervals / factor * (1 - 1e-14) if decision.interval and weight else np.empty(0),
            never if decision.allows(None) else math.inf if weight else 0.0,
        )


def _weighted(weight: float, costs: Array) -> Array:
    return weight * np.minimum(costs, 1e260) if weight else np.zeros_like(costs)


def _by_calendar(analysis: Analysis, watch: Watch) -> Decision | None:
    """A stop comes on its date, whatever failed since the last one."""
    part = analysis.component
    if analysis.decision is None or part.traits.at_stops not in part.model.policies:
        return analysis.decision
    prices, quiet = analysis.decision.prices, Watch(None, watch.cancelled)
    try:
        return Outlook(BlockReplacement(), analysis.decision.outlook.belief, [prices], quiet, part.policy.limit).decide(
            prices
        )
    except LimitUnreachable:
        return None


def _clock(analyses: Sequence[Analysis], study_unit: str) -> tuple[str, float | None]:
    """The package's unit of time, and how many make a year."""
    clocks = [(each.context.units.time, use_per_year(each.component, each.context.units.time)) for each in analyses]
    if not clocks or (calendar_use(study_unit) and any(use for _, use in clocks)):
        return study_unit, calendar_use(study_unit)
    return min(clocks, key=lambda clock: (clock[0] != study_unit, clock[1] is None))


def _members(
    analyses: Sequence[Analysis], unit: str, use: float | None, notices: list[Notice], watch: Watch
) -> list[_Member]:
    members = []
    for place, analysis in enumerate(analyses):
        watch(place / len(analyses))
        part, own_unit = analysis.component, analysis.context.units.time
        own_use, decision = use_per_year(part, own_unit), _by_calendar(analysis, watch)
        factor = own_use / use if own_use and use else 1.0 if own_unit == unit else None
        if decision and factor:
            members.append(_Member(place, analysis, decision, factor))
            continue
        why, remedy = "it has no advice yet", "See what it lacks."
        if decision:
            why, remedy = (
                f"its {Units(own_unit).times} cannot be set against the others' time",
                "Enter the use per year.",
            )
        elif analysis.decision:
            why, remedy = "no fixed dates meet its limit", "Take it out of the package."
        notices.append(Notice("left_out_of_package", f"'{part.name}' is left out: {why}.", remedy, "plan"))
    return members


def _stop_rate(intervals: Sequence[float]) -> float:
    """A job whose interval is a multiple of another's shares its stops."""
    own: list[float] = []
    for interval in sorted(intervals):
        if not any(abs(round(interval / base) * base / interval - 1) <= FITS for base in own):
            own.append(interval)
    return sum(1 / each for each in own)


def _turns(
    members: Sequence[_Member], multiples: Sequence[int | None], step: float, stated: float | None, date: datetime.date
) -> tuple[float, list[int | None]]:
    """The time to the first stop, and each job's first turn: the last stop before its oldest unit falls due."""
    lefts = []
    for member, multiple in zip(members, multiples, strict=True):
        play, interval = PLAYS[member.decision.outlook.rule.name], multiple and multiple * step * member.factor
        due = measured_due(member.analysis, interval, date)
        due = due or due_units(member.analysis.component, play, interval, date)
        # Nothing says that a job with no recorded ages can wait.
        lefts.append(due.left.min() / member.factor if due.known else 0.0 if multiple else np.inf)
    first = min(max(min(lefts), 0.0), step)
    if stated is not None:
        first = stated if stated >= 0 else stated % step
    turns = [np.clip((left - first) / step + 1e-9, 0, np.inf) if np.isfinite(left) else 0 for left in lefts]
    return float(first), [k and min(int(turn), k - 1) for turn, k in zip(turns, multiples, strict=True)]


def solve_package(
    package: Package, analyses: Sequence[Analysis], settings: PlanSettings, labels: Units, watch: Watch
) -> tuple[PackagePlan, list[Placing | None]]:
    """`analyses` are in the order of the package's parts, as is the result. `labels` are the study's."""
    notices: list[Notice] = []
    unit, use = _clock(analyses, labels.time)
    units, members = replace(labels, time=unit), _members(analyses, unit, use, notices, watch)
    slots = settings.slots if unit == labels.time else ()
    bundler = Bundler([each.offer(keeps_adopted=True) for each in members], package.setup_cost, watch)
    bundle = bundler.solve(slots)
    if bundle is None and slots:
        slots, bundle = (), bundler.solve()
        remedy = "The stops are planned off the slots. Add a shorter slot."
        notices.append(Notice("no_slot_meets_limit", "No slot meets the parts' limits.", remedy, "plan"))
    if bundle is None:
        message = "No stops suit all these parts, so each is planned alone."
        notices.append(Notice("package_unsolved", message, "Review their limits and adopted intervals.", "plan"))
        members, bundle = [], Bundle(None, (), math.inf)
    plan = _laid_out(package, members, bundler, bundle, units, use, settings, is_chosen=bool(slots))
    excess = _excess(members, bundle, package.setup_cost, slots, watch)
    placings: list[Placing | None] = [None] * len(analyses)
    for member in members:
        placing, part = _placing(plan, member, excess), member.analysis.component
        placings[member.place] = placing
        if part.adopted and part.adopted.interval and not placing.every:
            message = f"The adopted interval of '{part.name}' misses the stops, so it pays its own set-up."
            notices.append(Notice("off_the_stops", message, "Adopt a multiple of the stops' interval.", "plan"))
    return replace(plan, notices=tuple(notices)), placings


def _excess(members: Sequence[_Member], bundle: Bundle, setup: float, slots: Sequence[float], watch: Watch) -> float:
    if not any(member.analysis.component.adopted for member in members):
        return 0.0
    free = Bundler([each.offer(keeps_adopted=False) for each in members], setup, watch).solve(slots)
    return max(bundle.cost_rate / free.cost_rate - 1, 0.0) if free and free.cost_rate else 0.0


def _laid_out(
    package: Package,
    members: Sequence[_Member],
    bundler: Bundler,
    bundle: Bundle,
    units: Units,
    use: float | None,
    settings: PlanSettings,
    is_chosen: bool,
) -> PackagePlan:
    parts = [member.analysis.component for member in members]
    every, first, turns = None, 0.0, list(bundle.multiples)
    adopted = [part.adopted.interval if part.adopted else None for part in parts]
    if bundle.interval:
        dearest = bundle.cost_rate * (1 + _ROUNDING_MAY_COST)
        every = frequency(
            bundle.interval,
            units,
            lambda base: bundler.cost_rate(base, bundle.multiples) <= dearest,
            is_chosen or any(adopted),
        )
        stated = date_of(package.first_stop)
        wait = (stated - plan_date(settings)).days / 365 * use if stated and use else None
        first, turns = _turns(members, bundle.multiples, every.length, wait, plan_date(settings))

    def by_part(values: Sequence[int | None]) -> tuple[int | None, ...]:
        known = {member.place: value for member, value in zip(members, values, strict=True)}
        return tuple(map(known.get, range(len(package.parts))))

    jobs = list(zip(members, adopted, bundle.multiples, strict=True))
    today = [
        part.current_interval / each.factor for part, each in zip(parts, members, strict=True) if part.current_interval
    ]
    return PackagePlan(
        package,
        units,
        use,
        bundle.interval,
        every,
        by_part(bundle.multiples),
        by_part(turns),
        first,
        bundle.cost_rate if members else None,
        bundler.separate_cost_rate if members else None,
        sum(member.factor / interval for member, interval, multiple in jobs if interval and not multiple),
        _stop_rate(today),
    )


def _placing(plan: PackagePlan, member: _Member, excess: float) -> Placing:
    multiple, turn, name = plan.multiples[member.place], plan.first_turns[member.place], plan.package.name
    if not (multiple and plan.interval and plan.every):
        return Placing(name, member.decision, None, None, None, excess)
    stop = (plan.first_stop + (turn or 0) * plan.every.length) * member.factor
    interval = multiple * plan.interval * member.factor
    return Placing(name, member.decision, interval, plan.every.times(multiple, member.factor), stop, excess)
