"""Calibration questions whose true values the study's own records hold."""

from collections.abc import Collection, Iterator

import numpy as np

from maintopt.study import Component, Event, Question, Records, Study
from maintopt.units import Units

WANTED = 10  # with fewer, luck decides the weights
_FEWEST_FAILURES = 3


def ready_questions(study: Study, asked: Collection[str]) -> list[Question]:
    """From parts other than those `asked` about. The best of each part come first, so that any first few are varied."""
    known = {question.text for question in study.calibration.questions}
    ranked = [
        (rank, question)
        for part in study.components
        if part.name not in asked and len(part.records)
        for rank, question in enumerate(_questions(part, study.units_of(part)))
    ]
    fresh = {
        question.text: question
        for _, question in sorted(ranked, key=lambda each: each[0])
        if question.text not in known
    }
    return list(fresh.values())


def _questions(part: Component, units: Units) -> Iterator[Question]:
    records = part.records
    facts = _of_histories(records, units) if part.model.holds_histories else _of_lives(records, units)
    for text, truth, is_age in facts:
        if truth > 0:
            yield Question(f"{part.name}: {text}", float(truth), "log" if is_age else "linear", about=part.name)


def _of_lives(records: Records, units: Units) -> Iterator[tuple[str, float, bool]]:
    times, failures = units.times, records.total(Event.FAILURE)
    if failures >= _FEWEST_FAILURES:
        yield "how many failures are in this site's records?", failures, False
    # A failure that was found later has no known age.
    if failures >= _FEWEST_FAILURES and not records.has_last_good:
        failed = records.take(records.failed)
        order = np.argsort(failed.time)
        ages, counted = failed.time[order], np.cumsum(failed.count[order])
        middle = ages[np.searchsorted(counted, [(failures + 1) // 2, failures // 2 + 1])].mean()
        yield f"of the failures on record, after how many {times} came the earliest?", ages[0], True
        yield f"of the failures on record, after how many {times} came the middle one?", middle, True
        yield f"of the failures on record, after how many {times} came the latest?", ages[-1], True
    if (found := records.total(Event.DEFECT)) and (intact := records.total(Event.INTACT)):
        yield "of 100 inspections on record, how many found a defect?", round(100 * found / (found + intact), 1), False
    if failures and (removed := records.total(Event.PREVENTIVE)):
        share = round(100 * removed / (removed + failures), 1)
        yield "of 100 that were replaced, how many had not yet failed?", share, False
    if records.total(Event.RUNNING) >= _FEWEST_FAILURES:
        oldest = records.time[records.event == Event.RUNNING].max()
        yield f"how many {times} has the oldest that is still in service run?", oldest, True


def _of_histories(records: Records, units: Units) -> Iterator[tuple[str, float, bool]]:
    failed = records.take(records.failed)
    if failed.total() < _FEWEST_FAILURES:
        return
    yield "how many breakdowns are in this site's records?", failed.total(), False
    yield f"how many {units.times} after being new or overhauled came the earliest breakdown?", failed.time.min(), True
    if len(np.unique(failed.unit)) > 1:
        yield (
            "how many breakdowns has the worst unit had on record?",
            np.bincount(failed.unit, failed.count).max(),
            False,
        )
