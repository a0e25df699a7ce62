"""The time unit in which experts are asked. Their answers are always kept in the part's own."""

from typing import cast

from maintopt.study.conversion import calendar_use
from maintopt.study.experts.elicitation import CalendarUnit
from maintopt.study.experts.replies import topic_of
from maintopt.study.experts.steps import answers_at
from maintopt.study.modes import Place, with_part_at
from maintopt.study.study import Study
from maintopt.units import DAYS_IN

_FROM_DAYS = (("year", 1000), ("month", 120))  # nobody says a life of so many days in days or weeks


def asked_unit(study: Study, place: Place) -> str:
    """The chosen one, or else one that suits the part's lives."""
    whole, part = study.components[place.part], answers_at(study, place)
    own, chosen = study.units_of(whole).time, part.elicitation.asked_in
    if chosen and (calendar_use(own) or whole.use_per_year):
        return chosen
    if own not in ("day", "week") or topic_of(part) != "life":
        return own
    counted = (each.exposure / max(each.failures, 1) for each in whole.counts)
    longest = max(float(whole.records.time.max(initial=0)), whole.current_interval or 0, *counted)
    return next((unit for unit, days in _FROM_DAYS if longest * DAYS_IN[own] >= days), own)


def with_asked_unit(study: Study, place: Place, unit: str) -> Study:
    """`unit` is the part's own, or one of the calendar."""
    part, own = answers_at(study, place), study.units_of(study.components[place.part]).time
    chosen = cast("CalendarUnit", unit) if unit != own or own in ("day", "week") else None
    return with_part_at(study, place, part.but(elicitation=part.elicitation.but(asked_in=chosen)))


def with_units_settled(study: Study, places: list[Place]) -> Study:
    """For questions that leave on paper or in a file: new records must not change what their numbers mean."""
    for place in places:
        own, unit = study.units_of(study.components[place.part]).time, asked_unit(study, place)
        if own in ("day", "week") and not answers_at(study, place).elicitation.asked_in:
            study = with_asked_unit(study, place, unit)
    return study
