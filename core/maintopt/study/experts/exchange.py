"""Interviews on other machines: the questions go out, and the answers are merged back."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from maintopt.study.base import require
from maintopt.study.edits import (
    expert_keys,
    replaced,
    signed,
    with_component,
    with_expert,
    with_quantiles,
    with_questions,
    with_revision,
)
from maintopt.study.experts.asked_units import with_units_settled
from maintopt.study.experts.elicitation import Draft, Elicitation
from maintopt.study.experts.judgments import Judgment, Reply
from maintopt.study.experts.panel import Expert
from maintopt.study.experts.replies import (
    is_worth_asking,
    latest_of,
    replies,
    reply_of,
    topic_of,
    with_draft,
    with_reply,
    without_draft,
)
from maintopt.study.experts.steps import answers_at
from maintopt.study.models import Model, RandomSign
from maintopt.study.modes import Place, places, with_part_at
from maintopt.study.study import Component, Mode, Study


def _blank_model(part: Component) -> Model:
    """One that asks the same questions, with no value in it."""
    blank = type(part.model)()
    return blank if topic_of(Component(part.name, model=blank)) == topic_of(part) else RandomSign(from_judgments=True)


def _blank_part(part: Component) -> Component:
    return Component(
        part.name,
        part.description,
        part.failure_definition,
        model=_blank_model(part),
        modes=tuple(
            Mode(mode.name, mode.failure_definition, elicitation=Elicitation(asked_in=mode.elicitation.asked_in))
            for mode in part.modes
        ),
        time_unit=part.time_unit,
        use_per_year=part.use_per_year,
        elicitation=Elicitation(asked_in=part.elicitation.asked_in),
    )


def questions_only(study: Study) -> Study:
    """A study with nothing that could sway an expert: no answers, records, costs or true values."""
    questions = tuple(question.but(truth=None, answers={}) for question in study.calibration.questions)
    keys, study = expert_keys(study), with_units_settled(study, places(study))
    return Study(
        components=tuple(_blank_part(part) for part in study.components if part.modes or is_worth_asking(part)),
        title=study.title,
        time_unit=study.time_unit,
        experts=tuple(Expert(each.name, each.role, exported_key=keys[each.name]) for each in study.roster),
        calibration=study.calibration.but(questions=questions),
    )


def with_answers_only(study: Study, place: Place, judgments: Sequence[Judgment]) -> Study:
    """Answers from another program as a study, so that they are merged like any others."""
    blank = Study((_blank_part(study.components[place.part]),), time_unit=study.time_unit)
    place = place._replace(part=0)
    return with_part_at(blank, place, answers_at(blank, place).but(judgments=tuple(judgments)))


@dataclass(frozen=True)
class Incoming:
    """One answer from the other study that this one lacks or contradicts."""

    expert: str  # as they are called here
    subject: str  # the name of a part or mode, or a question's text
    theirs: Reply | tuple[float, ...]
    ours: Reply | tuple[float, ...] | None
    known_subject: bool
    origin: Place | None = None  # in the other study
    draft: Draft | None = None  # if it was never confirmed, it stays a draft here

    @property
    def conflicts(self) -> bool:
        return self.ours is not None


def _names_here(ours: Study, theirs: Study) -> dict[str, str]:
    """Either side may have renamed an expert since the export."""
    by_key = {key: name for name, key in expert_keys(ours).items()}
    return {each.name: by_key.get(each.exported_key, each.name) for each in theirs.roster}


def incoming_answers(ours: Study, theirs: Study) -> list[Incoming]:
    names = _names_here(ours, theirs)
    return [*_incoming_replies(ours, theirs, names), *_incoming_quantiles(ours, theirs, names)]


def _place_here(ours: Study, theirs: Study, origin: Place) -> Place | None:
    part = theirs.components[origin.part]
    matches = [index for index, each in enumerate(ours.components) if each.name == part.name]
    require(len(matches) < 2, f"Two parts here are called '{part.name}'. Rename one, then merge again.")
    if not matches:
        return None
    own = ours.components[matches[0]]
    there, here = theirs.units_of(part).time, ours.units_of(own).time
    require(
        there == here,
        f"The answers about '{part.name}' are in '{there}', and here it is in '{here}'. "
        "Merge a study that was exported from this one, or give the part that unit again.",
    )
    if origin.mode is None:
        return Place(matches[0])
    modes, wanted = [mode.name for mode in own.modes], part.modes[origin.mode].name
    return Place(matches[0], modes.index(wanted)) if wanted in modes else None


def _is_known(answer: Reply, own: Reply | None) -> bool:
    return own is not None and own.bare() == answer.bare() and answer.rationale in ("", own.rationale)


def _incoming_replies(ours: Study, theirs: Study, names: dict[str, str]) -> Iterator[Incoming]:
    for index, whole in enumerate(theirs.components):
        for origin in (Place(index, mode) for mode in (None, *range(len(whole.modes)))):
            part = answers_at(theirs, origin)
            given = [
                *((each, None) for each in replies(part)),
                *((each.answer, each) for each in part.elicitation.drafts),
            ]
            place = _place_here(ours, theirs, origin) if given else None
            here = answers_at(ours, place) if place else Component(part.name)
            for unsigned, draft in given:
                answer = signed(unsigned, names.get(unsigned.expert, unsigned.expert))
                own = (latest_of if draft else reply_of)(here, answer.expert, answer.topic)
                if not _is_known(answer, own):
                    yield Incoming(
                        answer.expert, part.name, answer, own, bool(place), origin, draft and draft.but(answer=answer)
                    )


def _incoming_quantiles(ours: Study, theirs: Study, names: dict[str, str]) -> Iterator[Incoming]:
    known = {question.text: question.answers for question in ours.calibration.questions}
    for question in theirs.calibration.questions:
        for expert, quantiles in question.answers.items():
            require(
                ours.calibration.levels == theirs.calibration.levels,
                "The two studies ask for different percentiles. Merge a study that was exported from this one.",
            )
            own = known.get(question.text, {}).get(names[expert])
            if own != quantiles:
                yield Incoming(names[expert], question.text, quantiles, own, question.text in known)


def merged(ours: Study, theirs: Study, accepted: Collection[Incoming], date: str) -> Study:
    """Take the accepted answers. One that gives way stays in the history."""
    study, roles = ours, {each.name: each.role for each in theirs.roster}
    for incoming in sorted(accepted, key=lambda each: each.draft is not None):
        if incoming.expert not in study.expert_names:
            study = study.but(experts=(*study.roster, Expert(incoming.expert, roles.get(incoming.expert, ""))))
        study = with_expert(study, incoming.expert)
        if isinstance(incoming.theirs, tuple):
            study = _with_quantiles(study, theirs, incoming.subject, incoming.expert, incoming.theirs)
        elif incoming.origin:
            study, place = _with_place(study, theirs, incoming.origin)
            part = answers_at(study, place)
            part = (
                with_draft(part, incoming.draft, date) if incoming.draft else _with_reply(part, incoming.theirs, date)
            )
            study = with_part_at(study, place, part)
    return study


def _with_place(study: Study, theirs: Study, origin: Place) -> tuple[Study, Place]:
    """Adds the part or the mode if it is new here."""
    if place := _place_here(study, theirs, origin):
        return study, place
    blank, names = _blank_part(theirs.components[origin.part]), [part.name for part in study.components]
    if blank.name in names and origin.mode is not None:
        index = names.index(blank.name)
        own = study.components[index]
        study = with_component(study, index, own.but(modes=(*own.modes, blank.modes[origin.mode])))
    else:
        unit = theirs.units_of(blank).time
        study = study.but(
            components=(*study.components, blank.but(time_unit=None if unit == study.time_unit else unit))
        )
    return _with_place(study, theirs, origin)


def _with_reply(part: Component, answer: Reply, date: str) -> Component:
    if own := reply_of(part, answer.expert, answer.topic):
        kept = with_revision(own, date, confirmed=False).history
        later = [revision for revision in answer.history if revision not in kept]
        answer = answer.but(history=(*kept, *later), rationale=answer.rationale or own.rationale)
    draft = part.elicitation.draft_of(answer.expert, answer.topic)
    if draft and any(draft.answer.bare() == step.answer for step in answer.history):
        part = without_draft(part, answer.expert, answer.topic)  # it was finished over there
    return with_reply(part, answer)


def _with_quantiles(study: Study, theirs: Study, text: str, expert: str, quantiles: tuple[float, ...]) -> Study:
    questions = study.calibration.questions
    if all(question.text != text for question in questions):
        questions += tuple(each.but(answers={}) for each in theirs.calibration.questions if each.text == text)
    index = [question.text for question in questions].index(text)
    answered = with_quantiles(questions[index], expert, quantiles)
    return with_questions(study, replaced(questions, index, answered))
