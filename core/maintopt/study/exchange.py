"""Interviews on other machines: the questions go out, and the answers are merged back."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from maintopt.study.base import require
from maintopt.study.edits import (
    replaced,
    with_component,
    with_expert,
    with_judgment,
    with_quantiles,
    with_questions,
    with_revision,
)
from maintopt.study.judgments import Judgment
from maintopt.study.panel import Question
from maintopt.study.study import Component, Study


def questions_only(study: Study) -> Study:
    """A study with nothing that could sway an expert: no answers, records, costs or true values."""
    questions = tuple(Question(question.text, scale=question.scale) for question in study.calibration.questions)
    return Study(
        components=tuple(Component(part.name, part.description, part.failure_definition) for part in study.components),
        title=study.title,
        time_unit=study.time_unit,
        experts=study.roster,
        calibration=study.calibration.but(questions=questions),
    )


@dataclass(frozen=True)
class Incoming:
    """One answer from the other study that this one lacks or contradicts."""

    expert: str
    subject: str  # a part's name or a question's text
    theirs: Judgment | tuple[float, ...]
    ours: Judgment | tuple[float, ...] | None
    known_subject: bool

    @property
    def conflicts(self) -> bool:
        return self.ours is not None


def incoming_answers(ours: Study, theirs: Study) -> list[Incoming]:
    require(
        ours.time_unit == theirs.time_unit,
        f"These answers are in '{theirs.time_unit}' and this study is in '{ours.time_unit}'. "
        "Merge a study that was exported from this one.",
    )
    return [*_incoming_judgments(ours, theirs), *_incoming_quantiles(ours, theirs)]


def _incoming_judgments(ours: Study, theirs: Study) -> Iterator[Incoming]:
    for part in theirs.components:
        matches = [component for component in ours.components if component.name == part.name]
        require(len(matches) < 2, f"Two parts here are called '{part.name}'. Rename one, then merge again.")
        for judgment in part.judgments:
            own = matches[0].judgment_of(judgment.expert) if matches else None
            if own is None or (own.bare(), own.rationale) != (judgment.bare(), judgment.rationale):
                yield Incoming(judgment.expert, part.name, judgment, own, bool(matches))


def _incoming_quantiles(ours: Study, theirs: Study) -> Iterator[Incoming]:
    known = {question.text: question.answers for question in ours.calibration.questions}
    for question in theirs.calibration.questions:
        for expert, quantiles in question.answers.items():
            require(
                ours.calibration.levels == theirs.calibration.levels,
                "The two studies ask for different percentiles. Merge a study that was exported from this one.",
            )
            own = known.get(question.text, {}).get(expert)
            if own != quantiles:
                yield Incoming(expert, question.text, quantiles, own, question.text in known)


def merged(ours: Study, theirs: Study, accepted: Collection[Incoming], date: str) -> Study:
    """Take the accepted answers. A judgment that gives way stays in the history."""
    study = ours
    for incoming in accepted:
        if incoming.expert not in study.expert_names:
            study = study.but(experts=(*study.roster, *(e for e in theirs.roster if e.name == incoming.expert)))
        study = with_expert(study, incoming.expert)
        if isinstance(incoming.theirs, tuple):
            study = _with_quantiles(study, theirs, incoming.subject, incoming.expert, incoming.theirs)
        else:
            study = _with_judgment(study, theirs, incoming.subject, incoming.theirs, date)
    return study


def _with_judgment(study: Study, theirs: Study, part: str, judgment: Judgment, date: str) -> Study:
    names = [component.name for component in study.components]
    if part not in names:
        blank = next(component for component in questions_only(theirs).components if component.name == part)
        study, names = study.but(components=(*study.components, blank)), [*names, part]
    index = names.index(part)
    if own := study.components[index].judgment_of(judgment.expert):
        kept = with_revision(own, date, confirmed=False).history
        judgment = judgment.but(
            history=(*kept, *(revision for revision in judgment.history if revision not in kept)),
            rationale=judgment.rationale or own.rationale,
        )
    return with_component(study, index, with_judgment(study.components[index], judgment))


def _with_quantiles(study: Study, theirs: Study, text: str, expert: str, quantiles: tuple[float, ...]) -> Study:
    questions = study.calibration.questions
    if all(question.text != text for question in questions):
        questions += tuple(each.but(answers={}) for each in theirs.calibration.questions if each.text == text)
    index = [question.text for question in questions].index(text)
    answered = with_quantiles(questions[index], expert, quantiles)
    return with_questions(study, replaced(questions, index, answered))
