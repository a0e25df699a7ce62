"""One part's orders, each with its role, and the lives, counts and costs that follow from them."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from maintopt.files.importing.cells.reading import FAILURE, RUNNING, Mask
from maintopt.files.importing.cells.table import Rows
from maintopt.files.importing.lives.draft import Draft, joined
from maintopt.files.importing.orders.assets import Fleet
from maintopt.files.importing.orders.order_log import Log
from maintopt.files.importing.orders.texts.positions import Fitting, amount_of, fitting_of
from maintopt.files.importing.orders.texts.sorting import Sorted
from maintopt.numerics import Array, floats
from maintopt.study import Count, Event
from maintopt.study.recorded.imports import Mapping, Orders, Role
from maintopt.units import counted
from maintopt.units.rounding import significant

UNSORTED = Sorted(Role.RENEWAL, "every order counts")
BY_HAND = "you said so"
_PLAUSIBLE = 4  # orders that a machine may be expected to have had, and yet have had none
_SAME_JOB, _SAME_JOB_DAYS = 0.02, 7  # of the mean time between renewals, and at most


@dataclass(frozen=True)
class PartOrders:
    """The orders are by machine and day. All times are on the fleet's clock."""

    name: str
    log: Log
    said: list[Sorted] | None  # None if the orders were not sorted
    fleet: Fleet
    mapping: Mapping
    _guessed: set[int] = field(default_factory=set)

    @classmethod
    def of(cls, name: str, log: Log, said: list[Sorted] | None, fleet: Fleet, mapping: Mapping) -> "PartOrders":
        order = log.order
        return cls(name, log.take(order), None if said is None else [said[at] for at in order.tolist()], fleet, mapping)

    def sorted(self, order: int) -> Sorted:
        return UNSORTED if self.said is None else self.said[order]

    @cached_property
    def roles(self) -> NDArray[np.int8]:
        return np.array(np.zeros(len(self.log)) if self.said is None else [each.role for each in self.said], np.int8)

    @cached_property
    def renewals(self) -> Rows:
        return np.flatnonzero(self.roles == Role.RENEWAL)

    @property
    def stated(self) -> int | None:
        """How many each machine has, if the user has said."""
        return self.mapping.for_part(self.mapping.fitted, self.name)

    @cached_property
    def fitting(self) -> Fitting:
        stated = self.stated
        if self.said is None:
            return Fitting(stated or 1)
        return fitting_of(
            [self.said[at] for at in self.renewals.tolist()], self.log.asset[self.renewals].tolist(), stated
        )

    @cached_property
    def quiet(self) -> Rows:
        """The machines that never name the part, but were watched so briefly that this may be chance."""
        named, watched = np.unique(self.log.asset), self.fleet.end - self.fleet.start
        rate = len(self.log) / max(float(np.nansum(watched[named])), 1e-9)
        return np.setdiff1d(np.flatnonzero((watched >= 0) & (rate * watched < _PLAUSIBLE)), named)

    @cached_property
    def machines(self) -> Rows:
        """Those that have the part. Where most machines name it, the others are taken to have it too."""
        named, known = np.unique(self.log.asset), np.flatnonzero(self.fleet.end >= self.fleet.start)
        if (on_all := self.mapping.for_part(self.mapping.on_all, self.name)) is not None:
            return np.union1d(named, known) if on_all else named
        if self.stated and 2 * len(named) >= len(known):
            return np.union1d(named, known)
        return np.union1d(named, self.quiet) if self.said is not None and 2 * len(named) > len(known) else named

    @property
    def units(self) -> int:
        return int(self.fleet.in_service[self.machines].sum()) * (self.fitting.size or 1)

    def unit_names(self, machines: Rows) -> list[str]:
        positions = self.fitting.positions or ("",)
        return [f"{self.fleet.names[code]} {each}".strip() for code in machines.tolist() for each in positions]

    @property
    def gone(self) -> tuple[str, ...]:
        return tuple(self.unit_names(self.machines[~self.fleet.in_service[self.machines]]))

    @cached_property
    def placed(self) -> dict[int, tuple[str, ...]]:
        """Each renewal's positions. One that does not say which is taken to be for the oldest."""
        if not self.fitting.positions:
            return {}
        said = {at: self.sorted(at) for at in self.renewals.tolist()}
        meant = {each: self.fitting.meant(each) for each in set(said.values())}
        if all(is_whole for _, is_whole in meant.values()):
            return {at: meant[each][0] for at, each in said.items()}
        latest, found = dict[tuple[int, str], float](), {}
        machines, places = self.log.asset.tolist(), self.log.place.tolist()
        # Within a day, those that say which come first: one that does not may be the same job again.
        for at in sorted(self.renewals.tolist(), key=lambda at: (places[at], not meant[self.sorted(at)][1])):
            positions, is_whole = meant[self.sorted(at)]
            if not is_whole:
                lasts = {each: latest.get((machines[at], each), -np.inf) for each in positions}
                by_age = sorted(positions, key=lambda each: (lasts[each] != places[at], lasts[each]))
                positions = tuple(by_age[: self.sorted(at).amount or 1])
                self._guessed.add(at)
            latest |= {(machines[at], each): places[at] for each in positions}
            found[at] = positions
        return found

    def is_guessed(self, order: int) -> bool:
        return order in self.placed and order in self._guessed

    @cached_property
    def by_unit(self) -> tuple[Log, Rows]:
        """The renewals with a unit's number for their asset, in order, and the order that each came from."""
        orders, positions = self.renewals, {each: at for at, each in enumerate(self.fitting.positions)}
        sizes = np.array([len(self.placed[at]) for at in orders.tolist()] if positions else np.ones(len(orders)), int)
        within = [positions[each] for at in orders.tolist() for each in self.placed[at]] if positions else 0
        log = self.log.take(np.repeat(orders, sizes))
        units = np.searchsorted(self.machines, log.asset) * max(len(positions), 1) + np.array(within, int)
        log = replace(log, asset=units, cost=log.cost / np.repeat(sizes, sizes))
        order = log.order
        log, orders = log.take(order), np.repeat(orders, sizes)[order]
        if self.said is None or self.fitting.is_counted or self.fleet.by_meter or not len(log):
            return log, orders
        # Parts and labour are often booked some days apart. The later order then joins the earlier.
        limit = min(_SAME_JOB_DAYS, _SAME_JOB * self.watched / log.leads.sum())
        joins = (np.diff(log.asset, prepend=-1) == 0) & (np.diff(log.day, prepend=0) <= limit)
        joins[[at for at in np.flatnonzero(joins & log.leads).tolist() if self.said[orders[at]].reason == BY_HAND]] = (
            False
        )
        log = replace(log, day=log.day[np.maximum.accumulate(np.where(joins, 0, np.arange(len(log))))])
        return log.take(order := log.order), orders[order]

    @property
    def watched(self) -> float:
        """The time of all units together."""
        return float((self.spans[1] - self.spans[0]).sum()) * (self.fitting.size or 1)

    @cached_property
    def spans(self) -> tuple[Array, Array]:
        """From when to when each of `machines` was watched."""
        start = self.fleet.start[self.machines].copy()
        np.fmin.at(start, np.searchsorted(self.machines, self.log.asset), self.log.place)
        return start, floats(np.fmax(self.fleet.end[self.machines], start))

    def _for_units(self, values: NDArray[Any]) -> NDArray[Any]:
        return np.repeat(values, max(len(self.fitting.positions), 1))

    @cached_property
    def _firsts(self) -> tuple[Array, NDArray[np.int8], Mask]:
        """Where each unit's first stretch ends and with what, and whether the part's age in it is known."""
        log, (starts, stops) = self.by_unit[0], map(self._for_units, self.spans)
        units, first = np.unique(log.asset, return_index=True)
        events, new = np.full(len(starts), RUNNING), self._for_units(self.fleet.new[self.machines])
        stops[units], events[units] = log.place[first], np.where(log.failed[first], FAILURE, Event.PREVENTIVE)
        return stops, events, new < stops

    @cached_property
    def lives(self) -> Draft:
        log, names = self.by_unit[0], tuple(self.unit_names(self.machines))
        if self.fitting.is_counted:
            return replace(log.take(log.asset < 0).lives(self.spans[1], names), time_unit=self.fleet.time_unit)
        draft = replace(log.lives(self._for_units(self.spans[1]), names), time_unit=self.fleet.time_unit)
        stops, events, is_known = self._firsts
        if not is_known.any():
            return draft
        new, units = self._for_units(self.fleet.new[self.machines])[is_known], np.flatnonzero(is_known)
        ages, entries = stops[units] - new, np.maximum(self._for_units(self.spans[0])[units] - new, 0)
        modes = None if draft.mode is None else np.full(len(units), "", dtype=object)
        if modes is not None:
            renewed, first = np.unique(log.asset, return_index=True)
            modes[np.isin(units, renewed)] = log.mode[first[np.isin(renewed, units)]]
        # A machine whose first order is this renewal was not seen before it, so the whole life is all that is known.
        entries = np.where(entries < ages, entries, 0)
        firsts = replace(
            draft, rows=np.full(len(units), -1), time=ages, event=events[units], unit=units, entry=entries, mode=modes
        )
        whole = joined([firsts, replace(draft, entry=floats(np.zeros(len(draft.time))))])
        return whole.take(np.argsort(whole.units, kind="stable"))

    @cached_property
    def jobs(self) -> tuple[Rows, NDArray[np.int64]]:
        """The renewals without repeats, as orders, and how many parts each renewed."""
        log, orders = self.by_unit
        if not self.fitting.is_counted:
            return orders[log.leads], np.ones(int(log.leads.sum()), np.int64)
        once = list(
            dict(
                zip(zip(log.keys, np.nan_to_num(log.cost).tolist(), strict=True), orders.tolist(), strict=True)
            ).values()
        )
        most = self.fitting.size or np.inf
        return np.array(once, np.intp), np.array([min(amount_of(self.sorted(at)), most) for at in once], np.int64)

    @property
    def merged(self) -> int:
        """How many of this export's renewals repeat another."""
        return int((self.log.row[np.setdiff1d(self.renewals, self.jobs[0])] >= 0).sum())

    @cached_property
    def counts(self) -> tuple[Count, ...]:
        """Of all renewals if they give no ages, and otherwise of the stretches before the first."""
        if self.said is None and not self.stated:
            return ()
        (orders, amounts), exposure = self.jobs, self.watched
        failures, planned = (int(amounts[self.log.failed[orders] == side].sum()) for side in (True, False))
        interval = exposure / planned if planned else None
        if not self.fitting.is_counted:
            stops, events, is_known = self._firsts
            stretches = np.where(is_known, 0, stops - self._for_units(self.spans[0]))
            first_failures = int(((events == FAILURE) & (stretches > 0)).sum())
            # A stretch begins amid a life, so one that ends in a failure is too short for a part that wears.
            exposure = max(float(stretches.sum()), first_failures * exposure / max(failures, 1))
            changed = self.lives.time[self.lives.event == Event.PREVENTIVE]
            if len(changed) and planned >= failures:
                interval = float(np.median(changed))
            failures = first_failures
        return (Count(failures, exposure, interval or None),) if exposure > 0 else ()

    @cached_property
    def booked(self) -> dict[str, Array]:
        """What each renewal of one part cost, for planned work and for a failure."""
        if not self.fitting.is_counted:
            return self.by_unit[0].booked()
        orders, amounts = self.jobs
        each, failed = self.log.cost[orders] / amounts, self.log.failed[orders]
        return {"preventive": each[~failed & (each > 0)], "failure": each[failed & (each > 0)]}

    @property
    def mean_costs(self) -> dict[str, float]:
        return {event: float(costs.mean()) for event, costs in self.booked.items() if len(costs)}

    @property
    def prices(self) -> tuple[dict[str, float], str]:
        """The costs for the study, and their source. The same job is no cheaper for following a failure."""
        means, (planned, failed) = self.mean_costs, map(len, self.booked.values())
        if not means or self.said is None:
            return means, f"mean of {counted(planned + failed, 'order')}" if means else ""
        means = {event: significant(mean, 4) for event, mean in means.items()}
        if planned and failed and means["failure"] >= means["preventive"]:
            return means, f"means of {counted(planned, 'planned change-out')} and of {failed:,} after a failure"
        mean = significant(float(np.concatenate(list(self.booked.values())).mean()), 4)
        source = "cost of one change-out" if planned + failed == 1 else f"mean of {planned + failed:,} change-outs"
        return dict.fromkeys(self.booked, mean), source

    def position_list(self, order: int) -> tuple[str, ...]:
        """A renewal's positions, or those that any other order may be about."""
        return self.placed.get(order) or self.fitting.meant(self.sorted(order))[0]

    def position(self, order: int) -> str:
        return ", ".join(self.placed.get(order, ()))

    @property
    def stored(self) -> Orders | None:
        orders = self.log.stored(np.array(self.fleet.names, dtype=object))
        if orders is None or self.said is None:
            return orders
        positions = tuple(map(self.position, range(len(self.log)))) if self.placed else ()
        return orders.but(role=tuple(self.roles.tolist()), position=positions)
