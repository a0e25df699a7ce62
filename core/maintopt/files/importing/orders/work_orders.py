"""Work orders, as each part's lives between renewals."""

from dataclasses import dataclass, field, replace

import numpy as np

from maintopt.files.importing.cells.dates import date_text
from maintopt.files.importing.cells.reading import Mask, Reading
from maintopt.files.importing.mapping import Answer, Problem, Unsettled
from maintopt.files.importing.orders import order_cells
from maintopt.files.importing.orders.assets import Activity, Silent
from maintopt.files.importing.orders.order_log import Log, superseded
from maintopt.files.importing.orders.splitting import Split
from maintopt.files.importing.results import Imported, PartDraft
from maintopt.numerics import Array, floats
from maintopt.study.imports import ImportRecipe, Orders
from maintopt.units import counted

_LONG_BREAK = 90  # days between two exports


@dataclass(frozen=True)
class Earlier:
    """What a study holds of the exports before this one."""

    recipe: ImportRecipe = field(default_factory=ImportRecipe)
    orders: dict[str, Orders] = field(default_factory=dict)  # by part; "" for the only one


class OrderReader:
    """Reads every order first, since one for any part shows that its asset was still in use."""

    def __init__(self, reading: Reading, result: Imported, earlier: Earlier) -> None:
        self.reading, self.result, self.earlier, self.mapping = reading, result, earlier, reading.mapping
        self.by_meter = "meter" in reading.roles
        self.done = order_cells.were_done(reading)
        days, self.redated = order_cells.days_of(reading, self.done)
        reading.watch(0.6)
        known = [*earlier.recipe.assets, *(name for each in earlier.orders.values() for name in set(each.asset))]
        assets, self.names = order_cells.assets_of(reading, known)
        self.codes = {name.casefold(): code for code, name in enumerate(self.names)}
        size, blank = len(days), np.full(len(days), "", dtype=object)
        readings, numbers = order_cells.readings_of(reading), order_cells.numbers_of(reading)
        self.export = Log(
            reading.rows, assets, days, readings, np.zeros(size, bool), floats(np.zeros(size)), blank, numbers
        )
        self.latest = float(np.fmax.reduce(days[self.done], initial=0))

    def read(self, split: Split) -> list[PartDraft]:
        reading, log = self.reading, self._wanted_orders(split)
        until = self._until()
        log = self._without_bad_and_late(log, until)
        reading.watch(0.75)
        logs = self._with_earlier(self._shared_out(log, split), split, until)
        present = np.unique(np.concatenate([log.asset[:0], *(each.asset for each in logs.values())]))
        ends, in_service = self._ends(until, present.tolist())
        names, drafts = np.array(self.names, dtype=object), []
        time_unit = order_cells.meter_unit(reading) if self.by_meter else "day"
        for index, (name, each) in enumerate(logs.items()):
            reading.watch(0.8 + 0.1 * index / len(logs))
            each = each.in_order()
            self.result.merged += int((~each.leads & (each.row >= 0)).sum())
            draft = replace(each.lives(ends, self.names), time_unit=time_unit)
            assets = np.unique(each.asset)
            units, gone = int(in_service[assets].sum()), tuple(names[assets[~in_service[assets]]])
            drafts.append(PartDraft(name, draft, each.mean_costs(), units, each.stored(names), gone))
        self._note_method(len(present))
        return drafts

    def _wanted_orders(self, split: Split) -> Log:
        reading, taken = self.reading, split.takers[self.export.row] > 0
        reading.keep(taken)
        order_cells.note_not_done(reading, ~self.done[taken])
        reading.keep(self.done[taken])
        failed = order_cells.failures_of(reading)
        places = np.searchsorted(self.export.row, reading.rows)
        if borrowed := int(self.redated[places].sum()):
            name = reading.structure.name(reading.roles["date"])
            reading.note(
                "dates_borrowed", f"Dated by another column, since {name} is empty: {counted(borrowed, 'order')}."
            )
        log, modes = self.export.take(places), reading.modes(failed)
        return replace(
            log, failed=failed, cost=order_cells.costs_of(reading), mode=log.mode if modes is None else modes
        )

    def _until(self) -> float:
        """NaN if each asset has an end of its own."""
        reading, recipe = self.reading, self.earlier.recipe
        if "date" not in reading.roles:
            return np.nan
        is_old = recipe.latest is not None and self.latest <= recipe.latest
        if is_old and (not self.mapping.until or self.latest < (recipe.latest or 0)):
            # An export with nothing later in it cannot move the end.
            reading.mapping = self.mapping = self.mapping.but(until=recipe.mapping.until)
        own_ends = Answer("Each asset ends at its last order", self.mapping.but(end_at_last_order=True))
        needed = not (self.by_meter or self.mapping.end_at_last_order)
        if needed and not self.mapping.until and len(reading.rows) and self.latest:
            latest = date_text(self.latest)
            cause = f"Up to which date do the records go? The latest order is of {latest}."
            answers = Answer(f"Up to {latest}", self.mapping.but(until=latest)), own_ends
            flag = "Give that date with --until, or give --end-at-last-order."
            reading.problems.append(Problem(cause, "", flag, "until", answers=answers))
        return float(np.floor(reading.until()))

    def _without_bad_and_late(self, log: Log, until: float) -> Log:
        reading = self.reading
        late = (log.day > until) & ~reading.bad
        if self.by_meter:
            self._check_meter(log, ~late & ~reading.bad)
        if late.any():
            reading.note("rows_after_end", f"Left out as later than the end date: {counted(late.sum(), 'order')}.")
        log = log.take(~late & ~reading.bad)
        reading.keep(~late)
        return log

    def _check_meter(self, log: Log, good: Mask) -> None:
        order = np.flatnonzero(good)
        within_day = log.reading if "date" in self.reading.roles else log.row
        order = order[np.lexsort((within_day[order], log.day[order], log.asset[order]))]
        falls = np.zeros(len(log), dtype=bool)
        falls[order[1:]] = (np.diff(log.asset[order]) == 0) & (np.diff(log.reading[order]) < 0)
        if "date" not in self.reading.roles and falls.sum() > 0.3 * len(order):
            return  # rows in no order of time: the readings themselves give it
        cause = "{cell} is below the asset's reading before it, so the meter was replaced or a reading is mistyped."
        # Not to be skipped: after a new meter, every later reading would fall among the old ones.
        remedy = "Correct it, or add the old meter's last reading to the new one's."
        self.reading.reject(falls, self.reading.roles["meter"], cause, remedy, "", "gaps")

    def _shared_out(self, log: Log, split: Split) -> dict[str, Log]:
        """A job on several parts renews each, and each bears an equal share of its cost."""
        places = np.full(split.height, -1)
        places[log.row] = np.arange(len(log))
        self.result.row_costs = floats(np.zeros(split.height))
        self.result.row_costs[log.row] = np.nan_to_num(log.cost)
        log = replace(log, cost=log.cost / split.takers[log.row])
        return {name: log.take(places[rows][places[rows] >= 0]) for name, rows in split.members.items()}

    def _with_earlier(self, logs: dict[str, Log], split: Split, until: float) -> dict[str, Log]:
        wanted = {name.casefold(): name for name in logs}
        left_out = {name.casefold() for name in self.mapping.left_out}
        olds = {
            wanted.get(name.casefold(), name): Log.recalled(orders, self.codes)
            for name, orders in self.earlier.orders.items()
            if name.casefold() in wanted or ("group" in self.reading.roles and name.casefold() not in left_out)
        }
        if not olds or "date" not in self.reading.roles:
            return logs
        whole = Log.joined(*olds.values())
        # An export with no row at all for a part may have been filtered, and so corrects none of its orders.
        is_absent = np.repeat(
            [not len(split.members.get(name, ())) for name in olds], [len(old) for old in olds.values()]
        )
        stays = (is_absent | ~superseded(whole, self.export)) & ~(whole.day > until)
        if (np.isnan(whole.reading[stays]) == self.by_meter).any():
            cause = "The earlier exports were measured " + ("by their dates." if self.by_meter else "by a meter.")
            raise Unsettled.asking(cause, "", remedy="Measure this one likewise, or import it as new parts.")
        cuts = np.cumsum([len(old) for old in olds.values()])[:-1]
        for (name, old), kept in zip(olds.items(), np.split(stays, cuts), strict=True):
            logs[name] = Log.joined(old.take(kept), *([logs[name]] if name in logs else []))
            if self.by_meter:
                self._check_against_earlier(logs[name])
        if stays.any():
            self.reading.note("orders_kept", f"Kept from earlier exports: {counted(stays.sum(), 'order')}.")
        self._note_break()
        return logs

    def _check_against_earlier(self, log: Log) -> None:
        log = log.take(np.lexsort((log.reading, log.day, log.asset)))
        falls = np.flatnonzero((np.diff(log.asset) == 0) & (np.diff(log.reading) < 0))
        rows = np.maximum(log.row[falls], log.row[falls + 1])
        cause = "{cell} does not follow the asset's readings in the earlier exports."
        self.reading.reject(
            np.isin(self.reading.rows, rows), self.reading.roles["meter"], cause, "Correct it.", "", "gaps"
        )

    def _note_break(self) -> None:
        days, before = np.unique(self.export.day[~np.isnan(self.export.day)]), self.earlier.recipe.latest
        if (
            before
            and len(days)
            and days[0] - before > max(_LONG_BREAK, 2 * np.diff(days).max(initial=180 * (len(days) < 5)))
        ):
            message = (
                f"No export covers the time from {date_text(before)} to {date_text(days[0])}, so lives may be too long."
            )
            self.reading.note("export_gap", message, "Import the orders of that time too.")

    def _ends(self, until: float, present: list[int]) -> tuple[Array, Mask]:
        """For each asset, the day or reading at which its records end, and whether it is in service."""
        result, recipe = self.result, self.earlier.recipe
        before = {self.codes[name.casefold()]: asset for name, asset in recipe.assets.items()}
        activity = Activity.of(self.export.take(self.done), len(self.names), until).with_earlier(before)
        result.latest = int(max(self.latest, recipe.latest or 0)) or None
        result.assets = activity.stored(present, self.names)
        silence = activity.silence(until if until > 0 else result.latest or np.nan)
        answers = self._retirements(activity.last_order)
        retired = np.isin(np.arange(len(self.names)), [code for code, gone in answers.items() if gone])
        if self.by_meter or self.mapping.end_at_last_order:
            ends = activity.reading if self.by_meter else np.fmin(activity.last_order, until)
            return ends, (silence == 0) & ~retired
        result.silent = [
            Silent(self.names[code], activity.last_order[code], silence[code], answers.get(code))
            for code in present
            if silence[code]
        ]
        self._note_silence()
        return floats(np.where(retired, np.fmin(activity.last_order, until), until)), ~retired

    def _retirements(self, last_orders: Array) -> dict[int, bool]:
        """An earlier answer lapses once its asset has had another order."""
        recipe, answers = self.earlier.recipe, {}
        for name, gone in self.mapping.retired.items():
            if (code := self.codes.get(name.casefold())) is None:
                if name not in recipe.mapping.retired:
                    self.reading.note("asset_unknown", f"No order names the asset '{name}'.", "Check its spelling.")
                continue
            before = recipe.assets.get(self.names[code])
            if not (before and recipe.mapping.retired.get(name) == gone and last_orders[code] > before.last_order):
                answers[code] = gone
        self.reading.mapping = self.mapping.but(retired={self.names[code]: gone for code, gone in answers.items()})
        return answers

    def _note_silence(self) -> None:
        if unasked := [each for each in self.result.silent if each.retired is None]:
            others = ", ".join(f"'{each.name}'" for each in unasked[1:9]) + (", …" if len(unasked) > 9 else "")
            more = f" {counted(len(unasked) - 1, 'other asset')} fell silent too: {others}." if others else ""
            message = f"{unasked[0].sentence}{more} The parts of a machine that is gone pass for very long survivors."
            self.reading.note(
                "asset_silent", message, "Give --retired or --in-service for each, or --end-at-last-order."
            )

    def _note_method(self, assets: int) -> None:
        if merged := self.result.merged:
            when = "at the same reading" if self.by_meter else "on the same day"
            message = f"{counted(merged, 'order')} fell {when} as another for that asset, and merged with it."
            self.reading.note("rows_merged", message, "Where one was a failure, the day counts as a failure.")
        if assets:
            message = f"The time before the first order is unknown and left out, for {counted(assets, 'asset')}."
            self.reading.note("first_order_starts_clock", message)
