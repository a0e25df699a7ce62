"""The paper questionnaire: its numbered questions, and the answers that come back on it."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace

from maintopt.errors import InputError
from maintopt.files.typed import AgeUnit
from maintopt.study import Study
from maintopt.study.base import require
from maintopt.study.conversion import scaled
from maintopt.study.edits import replaced, with_expert, with_quantiles, with_questions
from maintopt.study.experts.asked_units import asked_unit
from maintopt.study.experts.judgments import Topic
from maintopt.study.experts.replies import is_worth_counting, topic_of, with_written_answer
from maintopt.study.experts.steps import answers_at, asked_places
from maintopt.study.modes import Place, with_part_at
from maintopt.units import percent
from maintopt.views.interview.questions import QUESTIONS, SETTINGS, Ask

REASON = Ask("Reason", "Why do you think so? What have you seen?")


@dataclass(frozen=True)
class Section:
    """The questions about one part or mode, or one calibration question."""

    mark: str  # its place in the study, so that it is the same on every sheet
    title: str
    notes: tuple[str, ...]
    asks: tuple[Ask, ...]  # in the order of asking
    place: Place | int
    topic: Topic = "life"
    ages: AgeUnit | None = None  # in which it asks

    def mark_of(self, index: int) -> str:
        return f"{self.mark}{chr(ord('a') + index)}"

    @property
    def has_reason(self) -> bool:
        return isinstance(self.place, Place) and self.topic != "count"


def asked_ages(study: Study, place: Place, chosen: str = "") -> AgeUnit:
    """An expert's `chosen` unit wins, where the part's ages can be given in it."""
    own = AgeUnit.of(study.components[place.part], study)
    return replace(own, shown_in=chosen if chosen in own.choices else asked_unit(study, place))


def calibration_asks(levels: tuple[float, ...]) -> tuple[Ask, ...]:
    """Each caption is the expert's sentence, and each prompt its odds."""
    outer = {levels[0]: "I would be surprised if it were below", levels[-1]: "I would be surprised if it were above"}

    def ask(level: float) -> Ask:
        if level == 0.5:
            return Ask("My best guess is", "as likely higher as lower")
        side, odds = (
            ("below", f"{percent(level)} that it is lower")
            if level < 0.5
            else ("above", f"{percent(1 - level)} that it is higher")
        )
        return Ask(outer.get(level, f"It may be {side}"), f"a chance of {odds}")

    return tuple(map(ask, levels))


def _asks(topic: Topic, ages: AgeUnit) -> tuple[Ask, ...]:
    asks = QUESTIONS[topic].asks(ages.units)
    return tuple(asks[index] for index in QUESTIONS[topic].order)


def sections_of(study: Study, parts: Collection[str], calibration_questions: Iterable[int]) -> list[Section]:
    sections = []
    for place in asked_places(study, parts):
        part = answers_at(study, place)
        topic, ages = topic_of(part), asked_ages(study, place)
        failure = part.failure_definition and f"What counts as a failure: {part.failure_definition}"
        only = "" if place.mode is None else "Think of this kind of failure only."
        notes = tuple(filter(None, (part.description, failure, f"{SETTINGS[topic]} {only}".strip())))
        mark = f"{place.part + 1}" + ("" if place.mode is None else f".{place.mode + 1}")
        sections.append(Section(mark, part.name, notes, _asks(topic, ages), place, topic, ages))
        if is_worth_counting(study.components[place.part]):
            title, notes = f"{part.name}: counted failures", (SETTINGS["count"],)
            sections.append(Section(f"F{mark}", title, notes, _asks("count", ages), place, "count", ages))
    general = tuple(
        Ask(each.caption, f"{each.caption} ({each.prompt})") for each in calibration_asks(study.calibration.levels)
    )
    for index in calibration_questions:
        sections.append(Section(f"G{index + 1}", study.calibration.questions[index].text, (), general, index))
    return sections


def with_section(
    study: Study, section: Section, expert: str, given: Mapping[int, float], reason: str, date: str
) -> Study:
    """Take one section of a sheet. `given` is keyed by the place in `section.asks`; an empty one changes nothing."""
    if not given and not reason:
        return study
    missing = [section.mark_of(index) for index in range(len(section.asks)) if index not in given]
    require(
        not missing,
        f"{' and '.join(missing)} {'are' if missing[1:] else 'is'} empty. Fill in all of {section.mark}, or none.",
    )
    study = with_expert(study, expert)
    values = [_chosen(ask, given[index]) for index, ask in enumerate(section.asks)]
    if not isinstance(section.place, Place):
        require(values == sorted(set(values)), "The values must rise from the first to the last. Check their order.")
        questions = study.calibration.questions
        answered = with_quantiles(questions[section.place], expert, tuple(values))
        return with_questions(study, replaced(questions, section.place, answered))
    part = answers_at(study, section.place)
    asked = QUESTIONS[section.topic]
    answer = asked.answer(expert, [value for _, value in sorted(zip(asked.order, values, strict=True))])
    if section.ages and section.ages.factor != 1:
        answer = scaled(answer, 1 / section.ages.factor)
    return with_part_at(study, section.place, with_written_answer(part, answer.but(rationale=reason), date))


def _chosen(ask: Ask, typed: float) -> float:
    """A choice is typed as the number of its box."""
    if not ask.choices:
        return typed
    if typed not in range(1, len(ask.choices) + 1):
        raise InputError(f"Type the number of the box that is ticked, from 1 to {len(ask.choices)}.")
    return ask.choices[int(typed) - 1][0]
