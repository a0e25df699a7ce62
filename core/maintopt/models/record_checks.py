"""Whether records look like the kind that the chosen model expects."""

import numpy as np
from scipy import special

from maintopt.models.rounded_ages import Rounding
from maintopt.notices import Notice
from maintopt.study import Event, Records
from maintopt.units import Units


def check_lives(records: Records) -> list[Notice]:
    notices = check_findings(records)
    if (
        records.has_units
        and (_rise_in_order(records) or _end_with_the_running_record(records))
        and not _are_lives_in_turn(records)
    ):
        message = "Each unit's times keep rising, like the history of a unit that is repaired, not replaced."
        remedy = "If so, choose “repaired and left as old” in the Model tab."
        notices.append(Notice("looks_like_fleet", message, remedy, "model"))
    return notices


def check_rounding(rounding: Rounding | None, units: Units) -> list[Notice]:
    """For a model that takes every age as exact, and so sees no risk at all before the first pile of failures."""
    if not (rounding and rounding.upward):
        return []
    message = f"Many failures are at just {units.span(rounding.youngest)}. This model takes such rounded ages for wear."
    return [Notice("ages_rounded", message, "Choose the blend in the Model tab: it allows for rounding.", "model")]


def check_findings(records: Records) -> list[Notice]:
    if not records.total(Event.DEFECT, Event.INTACT):
        return []
    message = "This model counts inspection findings only as parts that had not yet failed."
    return [Notice("findings_unused", message, "The inspection model makes full use of them.", "model")]


def _are_lives_in_turn(records: Records) -> bool:
    """As work orders give them. The survivor on a retired machine is the longest life too, but is no history's end."""
    order = np.argsort(records.unit, kind="stable")
    same_unit, steps = np.diff(records.unit[order]) == 0, np.diff(records.time[order])
    events = records.event[order][:-1]
    goes_up_and_down = (steps[same_unit] < 0).sum() > 0.2 * same_unit.sum() and (steps[same_unit] > 0).any()
    grouped = (np.diff(records.unit) != 0).sum() == (~same_unit).sum()
    return bool(grouped and goes_up_and_down and not (same_unit & (events == Event.RUNNING)).any())


def _end_with_the_running_record(records: Records) -> bool:
    """For rows in any order. Among k independent lives, the running one is the longest with a chance under 1/k."""
    sizes, running = np.bincount(records.unit), records.event == Event.RUNNING
    ends = np.full(len(sizes), -1.0)
    ends[records.unit[running]] = records.time[running]
    return bool((records.time <= ends[records.unit]).all() and np.log(sizes[sizes > 0]).sum() > np.log(100))


def _rise_in_order(records: Records) -> bool:
    units, times = records.unit[:50_000], records.time[:50_000]
    order = np.argsort(units, kind="stable")
    same_unit = np.diff(units[order]) == 0
    steps = np.diff(times[order])[same_unit]
    # Independent lives come in rising order by chance with probability 1/k! for each unit of k rows.
    surprise = special.gammaln(np.bincount(units[order][1:][same_unit][steps > 0]) + 2).sum()
    return bool(surprise > np.log(100) and np.mean(steps >= 0) > 0.95)
