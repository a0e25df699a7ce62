"""The steps of an interview, and its place in the study."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal

from maintopt.study.experts.panel import Interview
from maintopt.study.experts.replies import is_ready_for_second_round, is_worth_asking, is_worth_counting
from maintopt.study.modes import Place, mode_as_part, places
from maintopt.study.recorded.records import NO_RECORDS
from maintopt.study.study import Component, Study

Kind = Literal["practice", "calibration", "about", "others", "question", "read_back", "reason", "count", "thanks"]


@dataclass(frozen=True)
class Step:
    kind: Kind
    stage: str  # such as "Part 2 of 5"
    subject: str = ""  # the name of the part or mode, or the calibration question
    place: Place | None = None
    question: int = 0  # of the study's calibration questions


def answers_at(study: Study, place: Place) -> Component:
    """`part_at` for those who need no records, which a mode takes time to sort out."""
    part = study.components[place.part]
    return part if place.mode is None else mode_as_part(part, part.modes[place.mode], NO_RECORDS)


def asked_places(study: Study, parts: Collection[str]) -> list[Place]:
    wanted = set(parts)
    return [
        place
        for place in places(study)
        if study.components[place.part].name in wanted and is_worth_asking(answers_at(study, place))
    ]


def asked_questions(study: Study, parts: Collection[str]) -> list[int]:
    """A question about a part's records would sway the answer about that part."""
    return [index for index, question in enumerate(study.calibration.questions) if question.about not in parts]


def places_of(study: Study, interview: Interview) -> list[Place]:
    return [
        place
        for place in asked_places(study, interview.components)
        if not interview.second_round or is_ready_for_second_round(answers_at(study, place), interview.expert)
    ]


def steps_of(study: Study, interview: Interview) -> list[Step]:
    questions = asked_questions(study, interview.components) if interview.calibration else []
    asked = places_of(study, interview)
    # The count comes last, since its numbers would sway the answer.
    kinds: list[Kind] = ["others" if interview.second_round else "about", "question", "read_back", "reason", "count"]
    return [
        *([] if interview.second_round else [Step("practice", "Practice")]),
        *(
            Step(
                "calibration",
                f"General question {count} of {len(questions)}",
                study.calibration.questions[index].text,
                question=index,
            )
            for count, index in enumerate(questions, 1)
        ),
        *(
            Step(kind, f"Part {count} of {len(asked)}", name, place)
            for count, place in enumerate(asked, 1)
            for name in [answers_at(study, place).name]
            for kind in kinds
            if kind != "count" or (not interview.second_round and is_worth_counting(study.components[place.part]))
        ),
        Step("thanks", "Done"),
    ]


def position_of(interview: Interview, steps: list[Step]) -> int:
    """Where it stands. If the study has changed under it, that is the start of the same subject."""
    position = min(interview.step, len(steps) - 1)
    if not interview.subject or steps[position].subject == interview.subject:
        return position
    starts = [at for at, step in enumerate(steps) if not at or step.subject != steps[at - 1].subject]
    same = (at for at in starts if steps[at].subject == interview.subject)
    return next(same, max(at for at in starts if at <= position))


def interview_of(study: Study, expert: str) -> Interview | None:
    return next((each for each in study.interviews if each.expert == expert), None)


def with_interview(study: Study, expert: str, interview: Interview | None) -> Study:
    others = tuple(each for each in study.interviews if each.expert != expert)
    return study.but(interviews=(*others, interview) if interview else others)
