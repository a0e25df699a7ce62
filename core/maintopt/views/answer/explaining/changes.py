"""What an import did to each part's recommendation."""

from dataclasses import dataclass

from maintopt.analysis import Analysis, Context, analyze_in
from maintopt.progress import UNWATCHED, Watch
from maintopt.review.outcomes import outcome_of
from maintopt.study import Study
from maintopt.study.recorded.order_history import recipe_of
from maintopt.units import counted
from maintopt.views.answer.wording import interval_text


@dataclass(frozen=True)
class Change:
    name: str
    records: tuple[int, int]  # before and after, as are the next two
    intervals: tuple[float | None, float | None]
    answers: tuple[str, str]
    alarm: str = ""  # why its adopted decision needs review

    @property
    def moved(self) -> bool:
        return self.answers[0] != self.answers[1]

    @property
    def sentence(self) -> str:
        before, after = self.answers
        answer = f"{after}, where it was {before}" if self.moved else f"still {after}"
        review = f" It needs review: {self.alarm}" if self.alarm else ""
        return f"{self.name}: {answer} ({counted(self.records[1], 'record')}, from {self.records[0]:,}).{review}"


def changes(before: Study, after: Study, places: dict[int, int | None], watch: Watch = UNWATCHED) -> list[Change]:
    """For the parts that were there before, and have other records or costs now. The alarming ones come first."""
    pairs = [(before.components[old], after.components[new]) for new, old in places.items() if old is not None]
    pairs = [(old, new) for old, new in pairs if old.but(origin=None) != new.but(origin=None)]
    contexts, found = (Context.of(before), Context.of(after)), []
    for index, (old, new) in enumerate(pairs):
        step = watch.part(index / len(pairs), (index + 1) / len(pairs))
        was, now = analyze_in(old, contexts[0], step.part(0, 0.5)), analyze_in(new, contexts[1], step.part(0.5, 1))
        sizes = len(old.records), len(new.records)
        outcome = outcome_of(new, recipe_of(after, new), contexts[1], step.part(1, 1))
        answers, alarm = (_answer(was), _answer(now)), outcome.alarm if outcome else ""
        found.append(Change(new.name, sizes, (_interval(was), _interval(now)), answers, alarm))
    return sorted(found, key=lambda change: (not change.alarm, not change.moved))


def _interval(analysis: Analysis) -> float | None:
    return analysis.decision.interval if analysis.decision else None


def _answer(analysis: Analysis) -> str:
    return interval_text(analysis.decision, analysis.interval_units)


def headline(found: list[Change], created: int) -> str:
    moved = sum(change.moved for change in found)
    news = [f"Created {counted(created, 'part')}."] if created else []
    if found:
        outcome = f"The advice moved for {counted(moved, 'part')}." if moved else "No advice moved."
        news.append(f"Brought {counted(len(found), 'part')} up to date. {outcome}")
    if alarms := sum(bool(change.alarm) for change in found):
        news.append(f"{counted(alarms, 'part has missed its forecast', 'parts have missed their forecasts')}.")
    return " ".join(news) or "The parts already hold all that is in this file."
