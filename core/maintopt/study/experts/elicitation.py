"""What interviews leave with a part, besides the life curves that count."""

from collections.abc import Callable
from typing import Literal, Self

from maintopt.study.base import MAX_EXPERTS, Frozen, at_most, distinct, require
from maintopt.study.experts.judgments import ModelAnswer, Reply, Topic

CalendarUnit = Literal["day", "week", "month", "year"]


class Draft(Frozen, frozen=True):
    """An answer that its expert has not confirmed. It is no `Reply`, so no pool can take it."""

    answer: Reply
    unasked: tuple[int, ...] = ()  # a histogram's intervals that have no count yet, from 0

    def __post_init__(self) -> None:
        require(
            all(0 <= index < self.answer.steps for index in self.unasked),
            "'unasked' names an interval that the draft does not have. Remove it.",
        )


class Elicitation(Frozen, frozen=True):
    drafts: tuple[Draft, ...] = ()
    answers: tuple[ModelAnswer, ...] = ()  # to the questions of models that take no life curve
    left_out: tuple[str, ...] = ()  # experts whose `answers` do not count
    first_round: tuple[Reply, ...] = ()  # what those said at first who have finished a second round
    asked_in: CalendarUnit | None = None  # None: as `asked_unit` suggests

    def __post_init__(self) -> None:
        for key, replies in (("drafts", self.drafted), ("answers", self.answers), ("first_round", self.first_round)):
            distinct((f"{each.expert} ({each.topic})" for each in replies), f"experts of '{key}'")
        at_most(MAX_EXPERTS, len(self.experts), "experts in 'elicitation'")

    @property
    def drafted(self) -> tuple[Reply, ...]:
        return tuple(draft.answer for draft in self.drafts)

    @property
    def experts(self) -> list[str]:
        return list(dict.fromkeys(each.expert for each in (*self.answers, *self.drafted, *self.first_round)))

    def draft_of(self, expert: str, topic: Topic) -> Draft | None:
        return next((draft for draft in self.drafts if draft.answer.is_by(expert, topic)), None)

    def first_answer_of(self, expert: str, topic: Topic) -> Reply | None:
        return next((each for each in self.first_round if each.is_by(expert, topic)), None)

    def with_each(self, change: Callable[[Reply], Reply | None]) -> Self:
        """Change every answer here, such as its name or its reason. None removes it."""
        return self.but(
            drafts=tuple(draft.but(answer=new) for draft in self.drafts if (new := change(draft.answer))),
            answers=tuple(filter(None, map(change, self.answers))),
            first_round=tuple(filter(None, map(change, self.first_round))),
        )
