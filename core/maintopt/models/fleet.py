"""Records read as the histories of repaired units, and their diagnostics."""

import numpy as np

from maintopt.models.power_likelihood import PowerLikelihood
from maintopt.notices import Notice
from maintopt.numerics import Array, floats
from maintopt.study import Records


class Fleet:
    def __init__(self, records: Records) -> None:
        self.records = records
        self.codes, self.unit_of_row = np.unique(records.unit, return_inverse=True)
        unit, failed, size = self.unit_of_row, records.failed, len(self.codes)
        self.ends, firsts, self.entries = np.zeros(size), np.full(size, np.inf), np.zeros(size)
        np.maximum.at(self.ends, unit, records.time)
        np.minimum.at(firsts, unit, records.time)
        is_first = records.time == firsts[unit]
        self.entries[unit[is_first]] = records.entry[is_first]
        self.failure_ages, self.failure_counts = records.time[failed], floats(records.count[failed])
        self.failure_units = unit[failed]
        self._rows = np.bincount(unit, minlength=size)
        # A unit's only row, if it is no failure, can stand for several units alike.
        self.copies = np.ones(size)
        self._stands_alone = (self._rows[unit] == 1) & ~failed
        self.copies[unit[self._stands_alone]] = records.count[self._stands_alone]

    def likelihood(self) -> PowerLikelihood:
        return PowerLikelihood(self.failure_ages, self.failure_counts, self.ends, self.entries, self.copies)

    def laplace(self) -> float | None:
        """The trend statistic: standard normal if failures come at a steady rate."""
        units = self.failure_units
        ended_by_failure = np.zeros(len(self.ends), dtype=bool)
        ended_by_failure[units[self.failure_ages == self.ends[units]]] = True
        spans = self.ends - self.entries
        middles = self.entries + spans / 2
        offset = self.failure_counts @ (self.failure_ages - middles[units]) - spans[ended_by_failure].sum() / 2
        variance = (self.failure_counts @ spans[units] ** 2 - (spans[ended_by_failure] ** 2).sum()) / 12
        return float(offset / np.sqrt(variance)) if variance > 1e-12 * spans.max() ** 2 else None

    def mean_cumulative_failures(self) -> tuple[Array, Array]:
        """Nelson's estimate: the failure ages, and the mean number of failures a unit by each."""
        ages, index = np.unique(self.failure_ages, return_inverse=True)

        def units_below(limits: Array) -> Array:
            order = np.argsort(limits)
            return floats(np.r_[0.0, np.cumsum(self.copies[order])][np.searchsorted(limits[order], ages)])

        watched = units_below(self.entries) - units_below(self.ends)
        return ages, np.cumsum(np.bincount(index, self.failure_counts) / np.maximum(watched, 1))

    def _go_up_and_down(self) -> bool:
        """Among failures alone. With an end after them all, the order of the rows says little."""
        order = np.argsort(self.unit_of_row, kind="stable")
        steps = np.diff(self.records.time[order])[np.diff(self.unit_of_row[order]) == 0]
        return bool(
            self.records.has_units
            and self.records.failed.all()
            and min((steps < 0).sum(), (steps > 0).sum()) > 0.2 * len(steps)
        )

    def doubts(self) -> list[Notice]:
        records, notices = self.records, []
        ended_early = ~records.failed & (records.time < self.ends[self.unit_of_row])
        one_row_each = len(self._rows) >= 5 and self._rows.max() == 1
        unsorted = self._go_up_and_down()
        if ended_early.any() or one_row_each or unsorted or (not records.has_units and len(records) > 1):
            cause = (
                "A removal or a running record stands in the middle of a unit's history"
                if ended_early.any()
                else "Every unit has just one record"
                if one_row_each
                else "A unit's times go up and down, like the gaps between its failures"
                if unsorted
                else "The records name no units, so they are read as one unit's history"
            )
            remedy = "If each row is one part's life, choose “replaced”. Give each overhaul cycle its own unit name."
            notices.append(Notice("looks_like_lives", f"{cause}.", remedy, "model"))
        if (~records.failed & ~self._stands_alone & (records.count > 1)).any():
            message = "A count above 1 at the end of a unit's history is read as one unit."
            notices.append(Notice("count_unused", message, "Give each unit its own rows.", "data"))
        return notices
