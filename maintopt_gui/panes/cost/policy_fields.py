"""Fields for a policy's chances and rates, asked for as people say them."""

from collections.abc import Callable
from dataclasses import replace

from maintopt.files.typed import AgeUnit
from maintopt.study import Component
from maintopt.study.base import positive, require
from maintopt.study.conversion import use_per_year
from maintopt_gui.state.document import Document
from maintopt_gui.widgets.fields import AgeField, NumberField, rounded
from maintopt_gui.widgets.form import Form

Read = Callable[[Component], float | None]
Write = Callable[[Component, float | None], Component]


def with_policy(part: Component, **changes: object) -> Component:
    return part.but(policy=part.policy.but(**changes))


def long_span(document: Document) -> tuple[float, str]:
    """The unit in which long times are asked for, as a number of the part's own and a name: years, if it can be."""
    use = use_per_year(document.part, document.units.time)
    return (use, "years") if use else (1.0, document.units.times)


def long_span_field(document: Document, name: str, placeholder: str = "") -> AgeField:
    """In the unit of `long_span`."""

    def unit() -> AgeUnit:
        own = AgeUnit.of(document.part, document.study)
        return replace(own, shown_in="year") if use_per_year(document.part, own.time) else own

    return AgeField(name, unit, placeholder, letters=7)


def bind_once_in(
    form: Form[Component], document: Document, field: NumberField, read: Read, write: Write
) -> NumberField:
    """A rate, as "once in so many years"."""

    def store(part: Component, span: float | None) -> Component:
        positive(time=span)
        return write(part, span and 1 / (span * long_span(document)[0]))

    return form.bind(
        field, lambda part: rounded(1 / (rate * long_span(document)[0])) if (rate := read(part)) else None, store
    )


def bind_of_100(form: Form[Component], field: NumberField, read: Read, write: Write, least: float = 0) -> NumberField:
    """A chance, as so many of 100."""

    def store(part: Component, count: float | None) -> Component:
        lowest = f"{least:g} or more" if least else "more than 0"
        require(count is None or (0 < count <= 100 and count >= least), f"Enter {lowest}, and at most 100.")
        return write(part, count and count / 100)

    return form.bind(field, lambda part: (chance := read(part)) and rounded(100 * chance), store)


def bind_detection(form: Form[Component]) -> NumberField:
    return bind_of_100(
        form,
        NumberField("Found of 100", "all", letters=6),
        lambda part: None if part.policy.detection == 1 else part.policy.detection,
        lambda part, chance: with_policy(part, detection=chance or 1.0),
        least=1,
    )


def bind_action_level(form: Form[Component]) -> NumberField:
    field = NumberField("Action level", "cheapest", letters=9)
    return form.bind(field, lambda part: part.policy.action_level, lambda part, at: with_policy(part, action_level=at))
