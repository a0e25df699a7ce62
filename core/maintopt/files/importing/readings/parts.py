"""Readings on their way into a part of a study, and out again."""

from collections.abc import Iterator

from maintopt.files.exports import Cell, Sheet
from maintopt.files.importing.readings import ImportedReadings, Target
from maintopt.study import Readings, Study, Wear, new_part
from maintopt.study.base import require
from maintopt.study.edits import unused_name, with_component
from maintopt.study.recorded.readings import NO_READINGS, Reading
from maintopt.study.recorded.record_kinds import with_model_and_records


def target_of(study: Study, place: int | None, replaces: bool = False) -> Target:
    """With no place, that of a new part."""
    if place is None:
        return Target()
    part = study.components[place]
    return Target(study.units_of(part).time, part.use_per_year, NO_READINGS if replaces else part.readings)


def with_readings(
    study: Study, part: int | str, found: ImportedReadings, target: Target, settings: dict[str, object]
) -> Study:
    """In the part at that place, or in a new one of that name. `settings` are keys of its model of wear."""
    if isinstance(part, str):
        if not study.components and found.time_unit:
            study = study.but(time_unit=found.time_unit)
        own_unit = None if found.time_unit == study.time_unit else found.time_unit
        name = unused_name(part, [each.name for each in study.components])
        study, part = (
            study.but(components=(*study.components, new_part(name, time_unit=own_unit))),
            len(study.components),
        )
    old = study.components[part]
    remedy = "Make what wears a part of its own."
    require(not old.modes, f"'{old.name}' has failure modes, so it cannot take readings. {remedy}")
    changed = with_model_and_records(old, Wear)[0]
    assert isinstance(changed.model, Wear)
    model = changed.model.but(**{"unit": changed.model.unit or found.unit, **settings})
    return with_component(study, part, changed.but(model=model, readings=target.readings.merged(found.readings)))


def readings_sheet(readings: Readings) -> Sheet:
    """As it can be imported again: a renewal is a row whose reading says so."""
    names = ["unit", *["point"] * bool(readings.point), *["date"] * bool(readings.date), "time", "value"]

    def rows() -> Iterator[list[Cell]]:
        marks = [Reading(each.unit, each.time, 0)._asdict() | {"value": "renewed"} for each in readings.renewals]
        order = {unit: place for place, unit in reversed(list(enumerate(readings.unit)))}
        every = [*(row._asdict() for row in readings.rows()), *marks]
        for row in sorted(every, key=lambda row: (order.get(row["unit"], 0), row["time"])):
            yield [row[name] for name in names]

    return Sheet("Readings", [{"time": "age", "value": "reading"}.get(name, name) for name in names], rows())
