"""How long each asset was watched. One with no order of any kind for years may be gone."""

from dataclasses import dataclass, fields

import numpy as np

from maintopt.files.importing.cells.dates import date_text
from maintopt.files.importing.cells.reading import Mask
from maintopt.files.importing.orders.order_log import Log
from maintopt.numerics import Array, floats
from maintopt.study.recorded.imports import Asset, Mapping, day_of
from maintopt.units import number

_LEAST_SILENCE, _LONG_SILENCE = 270, 730  # days
_CHANCE = 1 / 500  # that an asset in service is thought silent


@dataclass(frozen=True)
class Silent:
    name: str
    last_order: float
    days: float
    retired: bool | None  # None until the user has said

    @property
    def sentence(self) -> str:
        span = f"{number(self.days / 365, 2)} years" if self.days > 700 else f"{round(self.days / 30.4)} months"
        asset = f"'{self.name}'" if self.name else "The asset"
        return (
            f"{asset} has had no order of any kind since {date_text(self.last_order)}, {span} before the records end."
        )


@dataclass(frozen=True)
class Activity:
    """One value an asset; NaN where it has no order."""

    last_order: Array
    patience: Array
    reading: Array
    first_order: Array
    first_reading: Array

    @classmethod
    def none(cls, size: int) -> "Activity":
        return cls(*np.full((5, size), np.nan))

    @classmethod
    def of(cls, log: Log, size: int, until: float) -> "Activity":
        last, patience, reading, first, first_reading = np.full((5, size), np.nan)
        metered = log.take(~np.isnan(log.reading) & ~(log.day > until))
        order = np.lexsort((metered.reading, metered.day))
        reading[metered.asset[order]] = metered.reading[order]
        np.fmin.at(first_reading, metered.asset, metered.reading)
        dated = ~np.isnan(log.day)
        assets, days = np.divmod(
            np.unique(log.asset[dated].astype(np.int64) * 10**7 + log.day[dated].astype(np.int64)), 10**7
        )
        last[assets], first[assets[::-1]] = days, days[::-1]
        same = np.diff(assets) == 0
        owners, gaps = assets[1:][same], np.diff(days)[same]
        longest, sizes, spans = np.zeros(size), np.bincount(owners, minlength=size), np.bincount(owners, gaps, size)
        np.maximum.at(longest, owners, gaps)
        # For orders at a steady but unknown rate, a silence s after n gaps in a span t has the chance (t / (t + s))ⁿ.
        own = np.where(sizes > 0, spans * (_CHANCE ** (-1 / np.maximum(sizes, 1)) - 1), np.inf)
        usual = max(_LONG_SILENCE, 8 * gaps.mean()) if len(gaps) else np.inf
        patience[:] = np.clip(np.maximum(np.minimum(own, usual), 1.5 * longest), _LEAST_SILENCE, 36500)
        return cls(last, np.round(patience), reading, first, first_reading)

    def with_earlier(self, earlier: dict[int, Asset]) -> "Activity":
        last, patience, reading, first, first_reading = (getattr(self, each.name).copy() for each in fields(self))
        for code, asset in earlier.items():
            is_new = not np.isnan(last[code])
            patience[code] = min(patience[code], asset.patience) if is_new else asset.patience
            if asset.reading is not None and (np.isnan(reading[code]) or asset.last_order > last[code]):
                reading[code] = asset.reading
            last[code] = np.fmax(last[code], asset.last_order)
            first[code] = np.fmin(first[code], asset.first_order or np.nan)
            if asset.first_reading is not None:
                first_reading[code] = np.fmin(first_reading[code], asset.first_reading)
        return Activity(last, patience, reading, first, first_reading)

    def silence(self, until: float) -> Array:
        """In days, where it is too long; otherwise 0."""
        quiet = until - self.last_order
        return floats(np.where(quiet > self.patience, quiet, 0))

    def stored(self, names: tuple[str, ...]) -> dict[str, Asset]:
        columns = (
            [None if np.isnan(value) else value for value in getattr(self, each.name).tolist()] for each in fields(self)
        )
        return {
            name: Asset(int(last), patience or 0.0, reading, None if first is None else int(first), first_reading)
            for name, last, patience, reading, first, first_reading in zip(names, *columns, strict=True)
            if last is not None
        }


@dataclass(frozen=True)
class Fleet:
    """One value an asset. `start`, `end` and `new` are on the clock that measures the lives: days, or a meter."""

    names: tuple[str, ...]
    start: Array  # NaN if it is not known
    end: Array
    new: Array  # NaN unless the user has said
    in_service: Mask
    time_unit: str | None
    by_meter: bool

    @classmethod
    def of(
        cls,
        activity: Activity,
        names: tuple[str, ...],
        mapping: Mapping,
        until: float,
        latest: float,
        meter_unit: str | None,
    ) -> "Fleet":
        """`until` is NaN if each asset has an end of its own. `meter_unit` is None for dates, and "" if unnamed."""
        gone = {name.casefold() for name, is_gone in mapping.retired.items() if is_gone}
        retired = np.array([name.casefold() in gone for name in names], dtype=bool)
        is_heard = activity.silence(until if until > 0 else latest or np.nan) == 0
        days = {name.casefold(): day_of(text) for name, text in mapping.new.items()}
        new = floats([days.get(name.casefold(), days.get("", np.nan)) for name in names])
        if meter_unit is not None:
            return cls(
                names, activity.first_reading, activity.reading, 0 * new, is_heard & ~retired, meter_unit or None, True
            )
        end = np.where(retired | mapping.end_at_last_order, np.fmin(activity.last_order, until), until)
        in_service = ~retired & (is_heard | (not mapping.end_at_last_order))
        return cls(names, activity.first_order, floats(end), new, in_service, "day", False)
