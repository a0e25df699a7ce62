"""Tables about experts: their weights for a part, the roster, and the calibration questions."""

from functools import cache
from typing import Any

from PySide6.QtGui import QColor

from maintopt.errors import InputError
from maintopt.pooling.informed import shares_of
from maintopt.pooling.usage import lives_are_used, why_unused
from maintopt.study import Question
from maintopt.study.edits import replaced, with_names, with_quantiles, with_questions
from maintopt.study.experts.replies import replies, topic_of
from maintopt.study.experts.steps import answers_at
from maintopt.study.modes import Place, places
from maintopt.units import percent
from maintopt.views.drawing.page import shortened
from maintopt.views.evidence.answers import standing
from maintopt_gui.state.document import Document
from maintopt_gui.tables.model import TableModel
from maintopt_gui.widgets import theme
from maintopt_gui.widgets.fields import number_text, parse_number, parse_numbers


class _StudyTable(TableModel):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._names: list[str] = []

    def _colour_of(self, expert: str) -> QColor:
        return theme.current().colour(self._names.index(expert) if expert in self._names else "ink")


class WeightsModel(_StudyTable):
    """Those who answered what the part's model asks. Weights can be typed for life curves only."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._shares: dict[str, float] = {}
        self._experts: list[str] = []
        self._unused: dict[str, str] = {}
        self.is_of_lives = True

    def refresh(self, shares: dict[str, float]) -> None:
        study, part = self._document.study, self._document.component
        self.is_of_lives = topic_of(part) == "life" or (lives_are_used(part) and bool(part.judgments))
        self._experts = part.experts if self.is_of_lives else [each.expert for each in replies(part, topic_of(part))]
        self._names, self._shares = (
            study.expert_names,
            shares if self.is_of_lives else shares_of(part, study.calibration, []),
        )
        self._unused = {
            each.expert: why_unused(part, each, study.calibration)
            for each in replies(part, "life" if self.is_of_lives else topic_of(part))
        }
        self.reshape(("Included", "Weight", "Share"), len(self._experts))

    @property
    def _left_out(self) -> tuple[str, ...]:
        part = self._document.component
        return part.pool.left_out if self.is_of_lives else part.elicitation.left_out

    def text(self, row: int, column: int) -> str:
        expert, weights = self._experts[row], self._document.component.pool.weights
        typed = weights if self.is_of_lives and isinstance(weights, dict) else {}
        weight = "" if weights == "performance" else number_text(typed.get(expert, 1))
        share = percent(self._shares[expert]) if expert in self._shares else ""
        return (expert, weight, "not used" if self._unused[expert].startswith("Not") else share)[column]

    def tip(self, row: int, column: int) -> str:
        return self._unused[self._experts[row]]

    def ink(self, row: int, column: int) -> QColor | None:
        return None if column else self._colour_of(self.text(row, 0))

    def ticked(self, row: int, column: int) -> bool | None:
        return None if column else self.text(row, 0) not in self._left_out

    def is_numeric(self, column: int) -> bool:
        return column > 0

    def is_editable(self, row: int, column: int) -> bool:
        return column == 1 and self.is_of_lives

    def change(self, row: int, column: int, value: Any) -> None:
        component = self._document.component
        expert, pool, elicitation = self._experts[row], component.pool, component.elicitation
        others = tuple(name for name in self._left_out if name != expert)
        left_out = others if value else (*others, expert)
        if column:
            weights = pool.weights if isinstance(pool.weights, dict) else dict.fromkeys(component.experts, 1.0)
            pool = pool.but(weights={**weights, expert: parse_number(value) or 0.0})
        elif self.is_of_lives:
            pool = pool.but(left_out=left_out)
        else:
            elicitation = elicitation.but(left_out=left_out)
        self._document.edit_component("Change the weights", component.but(pool=pool, elicitation=elicitation))


class RosterModel(_StudyTable):
    """Each expert, and what they have answered."""

    FIRST_PART = 3

    def refresh(self) -> None:
        study = self._document.study
        self._names, self._roster = study.expert_names, study.roster
        # A part with modes has a column of its own only while it still holds answers, which are not used.
        wholes = [Place(index) for index, part in enumerate(study.components) if part.modes and part.judgments]
        self._parts = [
            answers_at(study, place) for place in sorted([*wholes, *places(study)], key=lambda each: each.part)
        ]
        self._standing = cache(lambda row, at: standing(self._parts[at], self._names[row], study.calibration))
        self.reshape(
            ("Name", "Role", "Calibration", *(shortened(part.name, 40) for part in self._parts)), len(self._names)
        )

    def tip(self, row: int, column: int) -> str:
        return self._standing(row, column - self.FIRST_PART)[1] if column >= self.FIRST_PART else ""

    def text(self, row: int, column: int) -> str:
        expert, study = self._roster[row], self._document.study
        if column >= self.FIRST_PART:
            return self._standing(row, column - self.FIRST_PART)[0]
        questions = study.calibration.questions
        answered = f"{sum(expert.name in question.answers for question in questions)} of {len(questions)}"
        return (expert.name, expert.role, answered if questions else "–")[column]

    def ink(self, row: int, column: int) -> QColor | None:
        return None if column else self._colour_of(self._names[row])

    def is_editable(self, row: int, column: int) -> bool:
        return column < 2

    def change(self, row: int, column: int, value: Any) -> None:
        study, expert = self._document.study, self._roster[row]
        if column == 0:
            self._document.edit("Rename an expert", with_names(study, {expert.name: value.strip()}))
        else:
            self._document.edit(
                "Change a role", study.but(experts=replaced(study.roster, row, expert.but(role=value.strip())))
            )


class QuestionsModel(_StudyTable):
    """A last blank row takes a new question."""

    FIRST_EXPERT = 3

    def refresh(self) -> None:
        self._names = self._document.study.expert_names
        self.reshape(("Question", "True value", "Log scale", *self._names), len(self._questions) + 1)

    @property
    def _questions(self) -> tuple[Question, ...]:
        return self._document.study.calibration.questions

    def text(self, row: int, column: int) -> str:
        if row == len(self._questions):
            return "" if column else "type a question"
        question = self._questions[row]
        if column < self.FIRST_EXPERT:
            return (question.text, number_text(question.truth), "")[column]
        return "; ".join(map(number_text, question.answers.get(self._names[column - self.FIRST_EXPERT], ())))

    def edit_text(self, row: int, column: int) -> str:
        return "" if row == len(self._questions) else self.text(row, column)

    def ink(self, row: int, column: int) -> QColor | None:
        return theme.current().colour("muted") if row == len(self._questions) else None

    def tip(self, row: int, column: int) -> str:
        return (
            "For answers that can be off by a factor, such as ten times."
            if column == 2
            else self.edit_text(row, column)
        )

    def ticked(self, row: int, column: int) -> bool | None:
        return self._questions[row].scale == "log" if column == 2 and row < len(self._questions) else None

    def is_editable(self, row: int, column: int) -> bool:
        return column == 0 or row < len(self._questions)

    def change(self, row: int, column: int, value: Any) -> None:
        if row == len(self._questions):
            question = Question(value.strip())
        elif column < self.FIRST_EXPERT:
            changes = (
                {"text": value.strip()}
                if column == 0
                else {"truth": parse_number(value)}
                if column == 1
                else {"scale": "log" if value else "linear"}
            )
            question = self._questions[row].but(**changes)
        else:
            question = with_quantiles(
                self._questions[row], self._names[column - self.FIRST_EXPERT], parse_numbers(value)
            )
        study = self._document.study
        try:
            study = with_questions(study, replaced(self._questions, row, question))
        except InputError as error:
            raise InputError(f"{error} You typed: {value}") from error
        self._document.edit("Edit a calibration question", study)
