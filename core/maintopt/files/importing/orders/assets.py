"""How long each asset was watched. One with no order of any kind for years may be gone."""

from dataclasses import dataclass

import numpy as np

from maintopt.files.importing.cells.dates import date_text
from maintopt.files.importing.orders.order_log import Log
from maintopt.numerics import Array, floats
from maintopt.study.imports import Asset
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

    @classmethod
    def of(cls, log: Log, size: int, until: float) -> "Activity":
        last, patience, reading = np.full((3, size), np.nan)
        metered = log.take(~np.isnan(log.reading) & ~(log.day > until))
        order = np.lexsort((metered.reading, metered.day))
        reading[metered.asset[order]] = metered.reading[order]
        dated = ~np.isnan(log.day)
        assets, days = np.divmod(
            np.unique(log.asset[dated].astype(np.int64) * 10**7 + log.day[dated].astype(np.int64)), 10**7
        )
        last[assets] = days
        same = np.diff(assets) == 0
        owners, gaps = assets[1:][same], np.diff(days)[same]
        longest, sizes, spans = np.zeros(size), np.bincount(owners, minlength=size), np.bincount(owners, gaps, size)
        np.maximum.at(longest, owners, gaps)
        # For orders at a steady but unknown rate, a silence s after n gaps in a span t has the chance (t / (t + s))ⁿ.
        own = np.where(sizes > 0, spans * (_CHANCE ** (-1 / np.maximum(sizes, 1)) - 1), np.inf)
        usual = max(_LONG_SILENCE, 8 * gaps.mean()) if len(gaps) else np.inf
        patience[:] = np.clip(np.maximum(np.minimum(own, usual), 1.5 * longest), _LEAST_SILENCE, 36500)
        return cls(last, np.round(patience), reading)

    def with_earlier(self, earlier: dict[int, Asset]) -> "Activity":
        last, patience, reading = self.last_order.copy(), self.patience.copy(), self.reading.copy()
        for code, asset in earlier.items():
            is_new = not np.isnan(last[code])
            patience[code] = min(patience[code], asset.patience) if is_new else asset.patience
            if asset.reading is not None and (np.isnan(reading[code]) or asset.last_order > last[code]):
                reading[code] = asset.reading
            last[code] = np.fmax(last[code], asset.last_order)
        return Activity(last, patience, reading)

    def silence(self, until: float) -> Array:
        """In days, where it is too long; otherwise 0."""
        quiet = until - self.last_order
        return floats(np.where(quiet > self.patience, quiet, 0))

    def stored(self, codes: list[int], names: tuple[str, ...]) -> dict[str, Asset]:
        return {
            names[code]: Asset(
                int(self.last_order[code]),
                float(self.patience[code]),
                None if np.isnan(self.reading[code]) else float(self.reading[code]),
            )
            for code in codes
            if not np.isnan(self.last_order[code])
        }
