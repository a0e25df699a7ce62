"""Bringing one part up to date. What was typed since the last import stays, and what was deleted stays away."""

from dataclasses import replace
from typing import Literal

import numpy as np

from maintopt.files.importing.convert import unit_factor
from maintopt.files.importing.results import ImportedPart
from maintopt.study import Component, Costs, Count, Event, Mode, PowerLaw, Records
from maintopt.study.base import require
from maintopt.study.choices import life_model_of, with_model_kind
from maintopt.study.conversion import calendar_use, has_times, scaled
from maintopt.study.lost_production import is_imported, job_cost, with_job_cost
from maintopt.study.recorded.fingerprints import among, fingerprints, packed, unpacked
from maintopt.study.recorded.imports import Origin
from maintopt.study.recorded.record_kinds import as_histories, as_lives, known_kind, with_model_and_records
from maintopt.study.recorded.records import NO_RECORDS, Labels
from maintopt.study.study import MAX_MODES
from maintopt.units import Units

How = Literal["update", "add", "replace"]


def part_holds_times(part: Component) -> bool:
    """Whether another time unit would change the meaning of something that was entered."""
    return has_times(part.but(origin=None)) or bool(part.use_per_year)


def factor_for(part: Component, source: str, target: str, is_dated: bool) -> float | None:
    """From the file's unit to the part's. The calendar's time passes at the part's own use a year."""
    on_calendar = calendar_use(source)
    if on_calendar and part.use_per_year and (is_dated or not calendar_use(target)):
        return part.use_per_year / on_calendar
    return unit_factor(source, target)


def in_unit(new: ImportedPart, source: str, target: str, part: Component, is_dated: bool) -> ImportedPart:
    factor = factor_for(part, source, target, is_dated)
    require(
        factor is not None,
        f"'{part.name}' counts in {Units(target).times}, and the file's {Units(source).times} cannot be converted to "
        "those. Give it a use a year, or import them as a new part.",
    )
    if not factor or factor == 1:
        return new
    records = new.records
    records = records.but(
        time=records.time * factor, entry=records.entry * factor, last_good=records.last_good * factor
    )
    return replace(new, records=records, counts=scaled(new.counts, factor))


def with_use(part: Component, new: ImportedPart, unit: str) -> Component:
    """Notes at what use the dates became ages, so that a later change of it is noticed."""
    factor = factor_for(part, "day", unit, True) if new.orders and not new.orders.reading else None
    return part.but(origin=part.origin and part.origin.but(use_per_year=factor and round(factor * 365, 9)))


def repeats(part: Component, records: Records) -> bool:
    """Whether `records` hold most of the part's imported lives again, as a later state of one table does."""
    present = part.records
    prints = fingerprints(present)
    imported = among(prints, unpacked(part.origin.rows)) if part.origin else np.ones(len(present), dtype=bool)
    ended = prints[imported & (present.event != Event.RUNNING)]
    if not len(ended):
        return bool(part.origin and part.origin.recipe) or bool(among(prints, fingerprints(records)).all())
    return bool(2 * among(ended, fingerprints(records)).sum() >= len(ended))


def with_records(part: Component, new: ImportedPart, origin: Origin, how: How, wants_histories: bool) -> Component:
    """Without `wants_histories`, histories are cut into lives for a part whose model takes those."""
    part = part.but(records=NO_RECORDS) if how == "replace" else part
    if new.kind == "histories" and wants_histories and not part.model.holds_histories:
        require(
            not part.modes,
            f"'{part.name}' has failure modes, so it cannot take repaired units' histories. Import them as a new part.",
        )
        part = with_model_and_records(part, PowerLaw)[0]
    elif new.kind == "lives" and part.model.holds_histories:
        require(
            not len(part.records),
            f"These are separate lives, and '{part.name}' holds the histories of repaired units. "
            "Replace its records, or import them as a new part.",
        )
        part = with_model_kind(part, life_model_of(part))
    records, kind = new.records, new.kind
    if kind == "sequences" and part.model.holds_histories:
        records, kind = as_histories(records), "histories"
    elif kind == "histories" and not part.model.holds_histories:
        records, kind = as_lives(records), "sequences"
    elif kind is None and how == "update" and known_kind(part) == "sequences":
        records, kind = as_lives(records), "sequences"  # as the user has had the earlier ones cut
    elif kind is None and how == "update" and part.origin and part.origin.kind == "either":
        kind = "either"
    prints = fingerprints(records)
    merged = _updated(part, records) if how == "update" else part.records.appended(records)
    origin = origin.but(kind=kind, rows=packed(prints), orders=new.orders, gone=new.gone)
    if part.origin:
        origin = origin.but(cost=part.origin.cost, units=part.origin.units)
    if new.sorted:
        fitting, names = new.sorted.fitting, new.sorted.fleet.names
        unnamed = tuple(names[code] for code in np.setdiff1d(new.sorted.machines, new.sorted.log.asset).tolist())
        origin = origin.but(fitted=fitting.size, positions=fitting.positions, unnamed=unnamed)
    origin = origin.but(counts=() if kind == "histories" else new.counts)
    counts = _counts(part, origin.counts, how)
    return part.but(records=part.records if merged == part.records else merged, counts=counts, origin=origin)


def _counts(part: Component, new: tuple[Count, ...], how: How) -> tuple[Count, ...]:
    """An imported count that was edited or deleted is the user's own from then on."""
    before = part.origin.counts if part.origin and how != "add" else ()
    typed = tuple(each for each in part.counts if each not in before)
    return typed if how == "update" and before and typed == part.counts else (*new, *typed)


def _updated(part: Component, records: Records) -> Records:
    present, new = fingerprints(part.records), fingerprints(records)
    before = unpacked(part.origin.rows) if part.origin and part.origin.recipe else present[:0]
    if len(before) and np.array_equal(before, new) and not np.array_equal(present, before):
        return part.records
    typed, deleted = ~among(present, before), before[~among(before, present)]
    wanted = ~among(new, deleted)
    if not len(before):
        # Nothing says which rows were typed. Those that come again were imported, and their survivors have aged since.
        again = among(present, new)
        units = {name.casefold() for name in records.unit_names}
        covered = np.array([name.casefold() in units for name in part.records.unit_names])[part.records.unit]
        typed = ~again & ~((part.records.event == Event.RUNNING) & covered & again.any() & repeats(part, records))
    if not typed.any():
        return records if wanted.all() else records.take(wanted)
    return records.take(wanted).appended(part.records.take(typed))


def with_figures(part: Component, new: ImportedPart, costs: bool | None) -> Component:
    """The mean costs and the units in service. With `costs` None, a figure is replaced unless it was typed."""
    origin, (prices, source) = part.origin or Origin(), new.sorted.prices if new.sorted else (new.costs, "")
    for event in ("preventive", "failure"):
        is_typed = job_cost(part, event) is not None and not is_imported(part, event)
        if (costs and event in prices) or (costs is None and not is_typed and (event in prices or new.sorted)):
            part = with_job_cost(part, event, prices.get(event))
    units = new.units if new.units is not None and part.units in (None, origin.units) else part.units
    return part.but(units=units, origin=origin.but(cost=Costs(**prices), units=new.units, cost_source=source))


def new_modes(part: Component, records: Records) -> list[str]:
    """The modes that the records name and the part lacks: the most frequent first, and as many as fit."""
    if not part.model.is_life or not records.has_modes:
        return []
    failures = np.bincount(records.mode, records.count * records.failed, len(records.mode_names))
    known = {"", *(mode.name.casefold() for mode in part.modes)}
    found = [records.mode_names[code] for code in np.argsort(-failures, kind="stable") if failures[code]]
    return [name for name in found if name.casefold() not in known][: MAX_MODES - len(part.modes)]


def with_modes(part: Component, create: bool) -> Component:
    """The records take the spelling of the part's own modes."""
    records, labels = part.records, Labels()
    spellings = {mode.name.casefold(): mode.name for mode in part.modes}
    codes = labels.encode(spellings.get(name.casefold(), name) for name in records.mode_names)
    if labels.names != records.mode_names:
        records = records.but(mode=codes[records.mode], mode_names=labels.names)
    return part.but(records=records, modes=part.modes + tuple(map(Mode, new_modes(part, records) if create else ())))
