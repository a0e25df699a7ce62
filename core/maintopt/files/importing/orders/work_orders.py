"""Work orders, as each part's lives between renewals."""

from dataclasses import dataclass, field, replace

import numpy as np

from maintopt.files.importing.cells.dates import date_text
from maintopt.files.importing.cells.reading import Reading, some
from maintopt.files.importing.cells.vocabulary import names_nothing
from maintopt.files.importing.columns import progress
from maintopt.files.importing.mapping import Answer, Problem, Unsettled
from maintopt.files.importing.orders import order_cells
from maintopt.files.importing.orders.assets import Activity, Fleet, Silent
from maintopt.files.importing.orders.order_log import Log
from maintopt.files.importing.orders.overlap import NO_PART, changed_rules, superseded, under_new_rules
from maintopt.files.importing.orders.part_orders import PartOrders
from maintopt.files.importing.orders.read_back import cautions
from maintopt.files.importing.orders.roles import roles_of, with_shared_costs
from maintopt.files.importing.orders.splitting import Split
from maintopt.files.importing.orders.texts.word_index import texts_of
from maintopt.files.importing.results import Imported
from maintopt.numerics import Array, floats
from maintopt.study.recorded.imports import ImportRecipe, Orders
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
        self.done, days, self.redated = progress.done_and_days(reading)
        reading.watch(0.6)
        kept = filter(None, (*earlier.orders.values(), earlier.recipe.others))
        known = [*earlier.recipe.assets, *(name for each in kept for name in set(each.asset))]
        assets, self.names = order_cells.assets_of(reading, known)
        self.codes = {name.casefold(): code for code, name in enumerate(self.names)}
        size, blank = len(days), np.full(len(days), "", dtype=object)
        readings, numbers = order_cells.readings_of(reading), order_cells.numbers_of(reading)
        self.export = Log(
            reading.rows, assets, days, readings, np.zeros(size, bool), floats(np.zeros(size)), blank, numbers, blank
        )
        self.unreadable, self.is_end_given = reading.bad.copy(), bool(self.mapping.until)
        self.latest = float(np.fmax.reduce(days[self.done], initial=0))

    def read(self, split: Split) -> list[PartOrders]:
        reading, log = self.reading, self._wanted_orders(split)
        until = self._until()
        log = self._without_bad_and_late(log, until)
        reading.watch(0.7)
        logs = self._with_earlier(self._shared_out(log, split, until), split, until)
        if (others := logs.pop(NO_PART, None)) is not None and len(others):
            self.result.others = others.take(others.order).stored(np.array(self.names, dtype=object))
        present = np.unique(np.concatenate([log.asset[:0], *(each.asset for each in logs.values())]))
        fleet, roles = self._fleet(until, present.tolist()), {}
        self._check_names(logs)
        for index, (name, each) in enumerate(logs.items()):
            reading.watch(0.75 + 0.1 * index / len(logs))
            roles[name] = roles_of(name, each, self.mapping, self.names, reading.watch)
        parts = []
        for name, each in with_shared_costs(logs, roles, split.height).items():
            reading.watch.check()
            parts.append(PartOrders.of(name, each, roles[name], fleet, self.mapping))
            self.result.merged += parts[-1].merged
        self._note_method(parts, len(present))
        reading.notices.extend(cautions(parts, reading.watch))
        return parts

    def _check_names(self, logs: dict[str, Log]) -> None:
        mapping, known = self.mapping, self.earlier.recipe.mapping
        if mapping.renewals and not self.reading.structure.texts:
            cause = "Renewals are told by the orders' texts, and no column is known to hold those."
            raise Unsettled(cause, "Choose it.", "Name it with --text.")
        for name in {*mapping.new} - {"", *known.new}:
            if name.casefold() not in self.codes:
                self.reading.note("asset_unknown", f"No order names the asset '{name}'.", "Check its spelling.")
        for name in [rule.name for rule in known.rules if rule.name in self.earlier.orders and rule.name not in logs]:
            message = f"'{name}' has no rule any more, so it keeps its old records and is not brought up to date."
            self.reading.note("part_not_updated", message)

    def _wanted_orders(self, split: Split) -> Log:
        reading, taken = self.reading, split.takers[self.export.row] > 0
        reading.keep(taken)
        progress.keep_done(reading, self.done[taken])
        log = self._with_details(reading)
        places = np.searchsorted(self.export.row, reading.rows)
        if borrowed := int(self.redated[places].sum()):
            name = reading.structure.name(reading.roles["date"])
            reading.note(
                "dates_borrowed", f"Dated by another column, since {name} is empty: {counted(borrowed, 'order')}."
            )
        return log

    def _until(self) -> float:
        """NaN if each asset has an end of its own."""
        reading, recipe = self.reading, self.earlier.recipe
        if "date" not in reading.roles:
            return np.nan
        is_old = recipe.latest is not None and self.latest <= recipe.latest
        if is_old and (not self.mapping.until or self.latest < (recipe.latest or 0)):
            # An export with nothing later in it cannot move the end.
            reading.mapping = self.mapping = self.mapping.but(until=recipe.mapping.until)
            self.is_end_given = False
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
            order_cells.check_meter(reading, log, ~late & ~reading.bad)
        if late.any():
            reading.note("rows_after_end", f"Left out as later than the end date: {counted(late.sum(), 'order')}.")
        log = log.take(~late & ~reading.bad)
        reading.keep(~late, "they are later than the end date")
        return log

    def _shared_out(self, log: Log, split: Split, until: float) -> dict[str, Log]:
        places = np.full(split.height, -1)
        places[log.row] = np.arange(len(log))
        self.result.row_costs = floats(np.zeros(split.height))
        self.result.row_costs[log.row] = np.nan_to_num(log.cost)
        logs = {name: log.take(places[rows][places[rows] >= 0]) for name, rows in split.members.items()}
        if self.mapping.rules and not any(each.setting for each in self.reading.problems):
            others = self._untaken(split)
            logs[NO_PART] = others.take(~(others.day > until))
        return logs

    def _untaken(self, split: Split) -> Log:
        """The orders that a wider rule could take later. Nothing is asked about them: an unclear one is left out."""
        reading, export = self.reading, self.export
        is_whole = self.done & ~self.unreadable
        rows = np.intersect1d(split.untaken, export.row[is_whole], assume_unique=True)
        quiet = Reading(reading.table, reading.structure, reading.mapping, reading.watch, rows)
        log = self._with_details(quiet)
        return log.take(~quiet.bad)

    def _with_details(self, reading: Reading) -> Log:
        failed = order_cells.failures_of(reading)
        costs, currency = order_cells.costs_of(reading)
        self.result.currency = self.result.currency or currency
        log, modes = self.export.take(np.searchsorted(self.export.row, reading.rows)), reading.modes(failed)
        return replace(
            log,
            failed=failed,
            cost=costs,
            mode=log.mode if modes is None else modes,
            text=texts_of(reading.table, reading.structure.texts, reading.rows, reading.watch),
        )

    def _with_earlier(self, logs: dict[str, Log], split: Split, until: float) -> dict[str, Log]:
        recipe, olds = self.earlier.recipe, self._earlier_logs(logs)
        if not olds or "date" not in self.reading.roles:
            return logs
        # An export with no row at all for a part may have been filtered, and so corrects none of its orders.
        changed = {new.name for _, new in changed_rules(recipe.mapping, self.mapping)}
        changed |= {""} if recipe.mapping.match.casefold() != self.mapping.match.casefold() else set()
        absent = [name for name in olds if not len(split.members.get(name, logs.get(name, ()))) and name not in changed]
        sizes, whole = [len(old) for old in olds.values()], Log.joined(*olds.values())
        is_absent = np.repeat([name in absent for name in olds], sizes)
        wanted = Log.joined(whole.take(slice(0)), *(log for name, log in logs.items() if name in olds))
        ends = float(recipe.until or recipe.latest or np.nan), until if self.is_end_given else np.nan
        stays = is_absent.copy()
        stays[~is_absent] = ~superseded(whole.take(~is_absent), self.export, wanted, ends)
        stays &= ~(whole.day > until)
        if (np.isnan(whole.reading[stays]) == self.by_meter).any():
            cause = "The earlier exports were measured " + ("by their dates." if self.by_meter else "by a meter.")
            raise Unsettled(cause, "Measure this one likewise, or import it as new parts.")
        kept = {
            name: old.take(own)
            for (name, old), own in zip(olds.items(), np.split(stays, np.cumsum(sizes)[:-1]), strict=True)
        }
        for name, old in kept.items():
            logs[name] = Log.joined(old, *([logs[name]] if name in logs else []))
            if self.by_meter and name != NO_PART:
                self._check_against_earlier(logs[name])
        self._note_kept({name: old for name, old in kept.items() if len(old) and name != NO_PART}, absent, changed)
        self._note_break()
        return logs

    def _earlier_logs(self, logs: dict[str, Log]) -> dict[str, Log]:
        recipe, wanted = self.earlier.recipe, {name.casefold(): name for name in logs}
        left_out = {name.casefold() for name in self.mapping.left_out}
        olds = {
            wanted.get(name.casefold(), name): Log.recalled(orders, self.codes)
            for name, orders in (self.earlier.orders | ({NO_PART: recipe.others} if recipe.others else {})).items()
            if name.casefold() in wanted or ("group" in self.reading.roles and name.casefold() not in left_out)
        }
        was, now = (mapping.match.strip().casefold() for mapping in (recipe.mapping, self.mapping))
        if "" in olds and was != now:
            texts = [text.casefold() for text in olds[""].text.tolist()]
            olds[""] = olds[""].take(np.array([not text or now in text or was not in text for text in texts], bool))
        return under_new_rules(olds, recipe.mapping, self.mapping, self.reading.watch)

    def _note_kept(self, kept: dict[str, Log], absent: list[str], changed: set[str]) -> None:
        note = self.reading.note
        if kept:
            note("orders_kept", f"Kept from earlier exports: {counted(sum(map(len, kept.values())), 'order')}.")
        if names := [f"'{name}'" for name in kept if name in absent and name]:
            note("part_absent", f"This export has no order for {some(names)}, so the earlier orders stay as they were.")
        for name in changed & kept.keys():
            if blind := int((kept[name].text == "").sum()):
                message = (
                    f"{name or 'The part'} keeps {counted(blind, 'order')} that the changed rule could not be tried on."
                )
                note("rule_not_applied", message, "Their texts were not kept. Import those years again.")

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

    def _fleet(self, until: float, present: list[int]) -> Fleet:
        result, recipe = self.result, self.earlier.recipe
        before = {self.codes[name.casefold()]: asset for name, asset in recipe.assets.items()}
        is_named = np.array(["unit" not in self.reading.roles or not names_nothing(name) for name in self.names])
        activity = Activity.of(
            self.export.take(self.done & is_named[self.export.asset]), len(self.names), until
        ).with_earlier(before)
        result.latest, result.until = (
            int(max(self.latest, recipe.latest or 0)) or None,
            int(until) if until > 0 else None,
        )
        result.assets = activity.stored(self.names)
        answers = self._retirements(activity.last_order)
        if not (self.by_meter or self.mapping.end_at_last_order):
            silence = activity.silence(until if until > 0 else result.latest or np.nan)
            result.silent = [
                Silent(self.names[code], activity.last_order[code], silence[code], answers.get(code))
                for code in (range(len(self.names)) if self.mapping.fitted else present)
                if silence[code]
            ]
            self._note_silence()
        unit = (order_cells.meter_unit(self.reading) or "") if self.by_meter else None
        return Fleet.of(activity, self.names, self.reading.mapping, until, result.latest or 0, unit)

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
            others = some((f"'{each.name}'" for each in unasked[1:]), 8)
            more = f" {counted(len(unasked) - 1, 'other asset')} fell silent too: {others}." if others else ""
            message = f"{unasked[0].sentence}{more} The parts of a machine that is gone pass for very long survivors."
            self.reading.note(
                "asset_silent", message, "Give --retired or --in-service for each, or --end-at-last-order."
            )

    def _note_method(self, parts: list[PartOrders], assets: int) -> None:
        if merged := self.result.merged:
            when = "at the same reading" if self.by_meter else "on the same day"
            message = f"{counted(merged, 'order')} fell {when} as another for that asset, and merged with it."
            self.reading.note("rows_merged", message, "Where one was a failure, the day counts as a failure.")
        if assets and not (self.mapping.renewals or self.mapping.fitted or self.mapping.new):
            message = f"The time before the first order is unknown and left out, for {counted(assets, 'asset')}."
            self.reading.note("first_order_starts_clock", message)
            if "unit" in self.reading.roles and 2 * assets > (orders := sum(len(each.log) for each in parts)) > 2:
                name = self.reading.structure.name(self.reading.roles["unit"])
                message = f"Of {counted(orders, 'order')}, {assets:,} only start a life: each is the first in {name}."
                remedy = "Check that this names the machines. To count these too, say how many each has (--fitted)."
                self.reading.note("mostly_first_orders", message, remedy)
