"""The steps of an interview, and its place in the study."""

from dataclasses import dataclass
from typing import Literal

from maintopt.study import Interview, Study

Kind = Literal["practice", "calibration", "about", "question", "read_back", "reason", "thanks"]
_FOR_EACH_PART: tuple[Kind, ...] = ("about", "question", "read_back", "reason")


@dataclass(frozen=True)
class Step:
    kind: Kind
    index: int = 0  # of the part or the calibration question, in the study
    caption: str = ""

    @property
    def is_about_a_part(self) -> bool:
        return self.kind in _FOR_EACH_PART


def steps_of(study: Study, interview: Interview) -> list[Step]:
    questions = range(len(study.calibration.questions) if interview.calibration else 0)
    wanted = set(interview.components)
    parts = [index for index, part in enumerate(study.components) if part.name in wanted]
    return [
        Step("practice", caption="Practice"),
        *(Step("calibration", index, f"General question {index + 1} of {len(questions)}") for index in questions),
        *(
            Step(kind, index, f"Part {place} of {len(parts)}: {study.components[index].name}")
            for place, index in enumerate(parts, 1)
            for kind in _FOR_EACH_PART
        ),
        Step("thanks", caption="Done"),
    ]


def interview_of(study: Study, expert: str) -> Interview | None:
    return next((each for each in study.interviews if each.expert == expert), None)


def with_interview(study: Study, expert: str, interview: Interview | None) -> Study:
    others = tuple(each for each in study.interviews if each.expert != expert)
    return study.but(interviews=(*others, interview) if interview else others)
