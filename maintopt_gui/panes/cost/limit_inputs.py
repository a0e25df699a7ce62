"""What a failure puts at risk, and the limit that follows."""

from functools import partial

from PySide6.QtWidgets import QWidget

from maintopt.policies.limit_words import USUAL_CONFIDENCE
from maintopt.study import Component, Limit
from maintopt.study.adopting import endangered
from maintopt.study.base import require
from maintopt_gui.panes.cost.policy_fields import bind_of_100, bind_once_in, long_span, long_span_field, with_policy
from maintopt_gui.state.document import Document
from maintopt_gui.widgets.fields import Choice, NumberField, rounded
from maintopt_gui.widgets.form import Form, labelled
from maintopt_gui.widgets.layout import button, column, heading, holding, label

_AT_RISK = (("money", "Only money"), ("environment", "The environment"), ("people", "People"))


def _limit(key: str, part: Component) -> float | None:
    return getattr(part.policy.limit, key, None)


def _with_limit(key: str, part: Component, value: float | None) -> Component:
    new = Limit(confidence=USUAL_CONFIDENCE if endangered(part) else None)
    limit = (part.policy.limit or new).but(**{key: value})
    return with_policy(part, limit=limit if limit.stated else None)


def _with_confidence(part: Component, chance: float | None) -> Component:
    require(chance is None or chance < 1, "Nothing is certain. Enter less than 100, such as 90.")
    return _with_limit("confidence", part, chance)


def _with_one_in(part: Component, count: float | None) -> Component:
    require(count is None or count > 1, "Enter more than 1, such as 100 for 1 in 100.")
    return _with_limit("failure_chance", part, count and 1 / count)


class LimitInputs(QWidget):
    def __init__(self, document: Document, form: Form[Component]) -> None:
        super().__init__()
        self._document, self._span = document, label()
        self.consequence = form.bind(
            Choice("What a failure puts at risk", _AT_RISK),
            lambda part: part.consequence or "money",
            lambda part, answer: part.but(consequence=answer),
        )
        self.chance = form.bind(
            NumberField("Limit on the chance of failing", "any", letters=7),
            lambda part: (chance := _limit("failure_chance", part)) and rounded(1 / chance),
            _with_one_in,
        )
        rate, dead = ((partial(_limit, key), partial(_with_limit, key)) for key in ("failure_rate", "unavailability"))
        self.rate = bind_once_in(form, document, long_span_field(document, "Limit on failures", "any"), *rate)
        self.dead = bind_of_100(form, NumberField("Limit on the time out of action", "any", letters=7), *dead)
        sure = NumberField("How sure the limit must be", "average", letters=9)
        self.confidence = bind_of_100(form, sure, partial(_limit, "confidence"), _with_confidence, least=50)
        self.offer = button(
            "Ask to be 90% sure", self._take_offer, "A limit that is met on average can be wrong half the time."
        )
        self._sure = holding(labelled(self.confidence, "How sure must that be? (%)"))
        self._rows = {
            "failure_chance": holding(labelled(self.chance, "At most 1 in how many may fail before the planned work?")),
            "failure_rate": holding(labelled(self.rate, self._span)),
            "unavailability": holding(labelled(self.dead, "Out of action at most (% of the time)")),
        }
        self.setLayout(
            column(
                heading("What does a failure put at risk?"),
                self.consequence,
                *self._rows.values(),
                self._sure,
                self.offer,
            )
        )

    def _take_offer(self) -> None:
        self._document.edit_part("Ask to be 90% sure", _with_confidence(self._document.part, USUAL_CONFIDENCE))

    def refresh(self, detailed: bool) -> None:
        part = self._document.part
        is_wanted = detailed or part.consequence in ("people", "environment") or part.traits.is_hidden
        for key, row in self._rows.items():
            row.setVisible(key in part.traits.limits and (is_wanted or part.policy.limit is not None))
        limit = part.policy.limit
        self._sure.setVisible(limit is not None)
        self.offer.setVisible(bool(limit and not limit.confidence and endangered(part)))
        self._span.setText(f"At most one failure a unit in how many {long_span(self._document)[1]}?")
