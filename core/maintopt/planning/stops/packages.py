"""Jobs that share a stop or a journey, planned together."""

import datetime
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from maintopt.analysis import Analysis
from maintopt.notices import Notice
from maintopt.planning.clocks import Frequency, frequency, plan_date
from maintopt.planning.due import due_units
from maintopt.planning.forecasting.plays import PLAYS
from maintopt.planning.measured import measured_due
from maintopt.planning.plan import Placing
from maintopt.planning.stops.bundling import FITS, Bundle, Bundler
from maintopt.planning.stops.offers import Offers, by_calendar
from maintopt.policies.decision import Decision
from maintopt.progress import Watch
from maintopt.study import Component, Package, PlanSettings
from maintopt.study.conversion import calendar_use, use_per_year
from maintopt.study.planning import date_of
from maintopt.units import Units

MOST_KEPT = 20  # parts whose analyses stay in memory; those of a larger package are made twice
_ROUNDING_MAY_COST = 0.01
AnalysisAt = Callable[[int], Analysis]  # by a part's place in the package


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
    part: Component
    rule: str
    offers: Offers
    factor: float  # its time in one unit of the package's
    decision: Decision | None  # by the calendar; kept only in a small package


def _clock(parts: Sequence[Component], labels: Units) -> tuple[str, float | None]:
    """The package's unit of time, and how many make a year."""
    clocks = [(unit := labels.of_part(part.time_unit).time, use_per_year(part, unit)) for part in parts]
    if not clocks or (calendar_use(labels.time) and any(use for _, use in clocks)):
        return labels.time, calendar_use(labels.time)
    return min(clocks, key=lambda clock: (clock[0] != labels.time, clock[1] is None))


def _members(
    count: int, analysis_at: AnalysisAt, unit: str, use: float | None, notices: list[Notice], watch: Watch
) -> list[_Member]:
    members = []
    for place in range(count):
        watch(place / count)
        analysis = analysis_at(place)
        part, own_unit = analysis.component, analysis.context.units.time
        own_use, decision = use_per_year(part, own_unit), by_calendar(analysis, watch)
        factor = own_use / use if own_use and use else 1.0 if own_unit == unit else None
        if decision and factor:
            offers, kept = Offers.of(part, decision, factor), decision if count <= MOST_KEPT else None
            members.append(_Member(place, part, decision.outlook.rule.name, offers, factor, kept))
            continue
        why, remedy = "it has no advice yet", "See what it lacks."
        if decision:
            why = f"its {Units(own_unit).times} cannot be set against the others' time"
            remedy = "Enter the use per year."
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
    members: Sequence[_Member],
    multiples: Sequence[int | None],
    step: float,
    stated: float | None,
    date: datetime.date,
    analysis_at: AnalysisAt,
) -> tuple[float, list[int | None]]:
    """The time to the first stop, and each job's first turn: the last stop before its oldest unit falls due."""
    lefts = []
    for member, multiple in zip(members, multiples, strict=True):
        play, interval = PLAYS[member.rule], multiple and multiple * step * member.factor
        due = measured_due(analysis_at(member.place), interval, date) if member.part.traits.reads_wear else None
        due = due or due_units(member.part, play, interval, date)
        # Nothing says that a job with no recorded ages can wait.
        lefts.append(due.left.min() / member.factor if due.known else 0.0 if multiple else np.inf)
    first = min(max(min(lefts), 0.0), step)
    if stated is not None:
        first = stated if stated >= 0 else stated % step
    turns = [np.clip((left - first) / step + 1e-9, 0, np.inf) if np.isfinite(left) else 0 for left in lefts]
    return float(first), [k and min(int(turn), k - 1) for turn, k in zip(turns, multiples, strict=True)]


def solve_package(
    package: Package,
    parts: Sequence[Component],
    analysis_at: AnalysisAt,
    settings: PlanSettings,
    labels: Units,
    watch: Watch,
) -> tuple[PackagePlan, list[Placing | None]]:
    """`parts` are in the package's order, as is the result. `labels` are the study's."""
    notices: list[Notice] = []
    unit, use = _clock(parts, labels)
    units, members = replace(labels, time=unit), _members(len(parts), analysis_at, unit, use, notices, watch)
    slots = settings.slots if unit == labels.time else ()
    bundler = Bundler([each.offers.as_adopted for each in members], package.setup_cost, watch)
    bundle = bundler.solve(slots)
    if bundle is None and slots:
        slots, bundle = (), bundler.solve()
        remedy = "The stops are planned off the slots. Add a shorter slot."
        notices.append(Notice("no_slot_meets_limit", "No slot meets the parts' limits.", remedy, "plan"))
    if bundle is None:
        message = "No stops suit all these parts, so each is planned alone."
        notices.append(Notice("package_unsolved", message, "Review their limits and adopted intervals.", "plan"))
        members, bundle = [], Bundle(None, (), math.inf)
    plan = _laid_out(package, members, bundler, bundle, units, use, settings, analysis_at, is_chosen=bool(slots))
    excess = _excess(members, bundle, package.setup_cost, slots, watch)
    placings: list[Placing | None] = [None] * len(parts)
    for member in members:
        placing, part = _placing(plan, member, excess), member.part
        placings[member.place] = placing
        if part.adopted and part.adopted.interval and not placing.every:
            message = f"The adopted interval of '{part.name}' misses the stops, so it pays its own set-up."
            notices.append(Notice("off_the_stops", message, "Adopt a multiple of the stops' interval.", "plan"))
    return replace(plan, notices=tuple(notices)), placings


def _excess(members: Sequence[_Member], bundle: Bundle, setup: float, slots: Sequence[float], watch: Watch) -> float:
    if not any(member.part.adopted for member in members):
        return 0.0
    free = Bundler([each.offers.free for each in members], setup, watch).solve(slots)
    return max(bundle.cost_rate / free.cost_rate - 1, 0.0) if free and free.cost_rate else 0.0


def _laid_out(
    package: Package,
    members: Sequence[_Member],
    bundler: Bundler,
    bundle: Bundle,
    units: Units,
    use: float | None,
    settings: PlanSettings,
    analysis_at: AnalysisAt,
    is_chosen: bool,
) -> PackagePlan:
    parts = [member.part for member in members]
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
        first, turns = _turns(members, bundle.multiples, every.length, wait, plan_date(settings), analysis_at)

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
