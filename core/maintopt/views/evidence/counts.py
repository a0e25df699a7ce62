"""Counted failures in words."""

from collections.abc import Sequence

from maintopt.files.typed_counts import period_of
from maintopt.study import Count
from maintopt.units import Units, counted


def count_in_words(count: Count, units: Units) -> str:
    among = f" among {counted(count.units, 'unit')}" if count.units else ""
    time = units.about(period_of(count)) + ("" if count.units else " of use, all units together")
    practice = f"changed at {units.about(count.interval)}" if count.interval else "run to failure"
    return f"{counted(count.failures, 'failure')}{among} in {time}, {practice}"


def counts_in_words(counts: Sequence[Count], units: Units) -> str:
    """Those from an import, which may be many, are added up for each practice."""
    sums: dict[float | None, Count] = {}
    for each in (each for each in counts if not each.units):
        so_far = sums.get(each.interval)
        sums[each.interval] = (
            each.but(failures=so_far.failures + each.failures, exposure=so_far.exposure + each.exposure)
            if so_far
            else each
        )
    return "; ".join(count_in_words(each, units) for each in (*(each for each in counts if each.units), *sums.values()))


def rate_in_words(count: Count, units: Units) -> str:
    if not count.failures:
        return f"That is no failure in {units.about(count.exposure)} of use, all units together."
    return f"That is one failure in about {units.about(count.exposure / count.failures)} for each unit."
