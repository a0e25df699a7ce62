"""Putting imported records into a study."""

from dataclasses import dataclass

from maintopt.files.importing.mapping import Mapping
from maintopt.files.importing.results import Imported, ImportedPart
from maintopt.files.importing.updating import merging as updating
from maintopt.files.importing.updating import recipes
from maintopt.files.importing.updating.merging import How, part_holds_times
from maintopt.progress import UNWATCHED, Watch
from maintopt.study import Component, Costs, Policy, Study, new_part
from maintopt.study.base import not_negative
from maintopt.study.edits import unused_name
from maintopt.study.recorded.imports import ImportRecipe, Origin


@dataclass(frozen=True)
class Choices:
    """What is to become of an import."""

    source: str  # the file's name
    recipe: ImportRecipe | None = None  # the one that this export continues
    part: int | str = 0  # for a table that is not split: the part's place, or the name of a new one
    how: How = "update"
    costs: bool | None = None  # None: unless they were typed
    modes: bool = False
    downtime: Costs | None = None  # for the parts that are created
    downtime_cost: float | None = None

    def __post_init__(self) -> None:
        not_negative(downtime_cost=self.downtime_cost)


@dataclass(frozen=True)
class Adoption:
    study: Study
    places: dict[int, int | None]  # of each part that took records, and where it stood before, if it did


def holds_times(study: Study) -> bool:
    """Whether another time unit would change the meaning of something that was entered."""
    parts = (part for part in study.components if not part.time_unit)
    return bool(study.plan.slots) or any(map(part_holds_times, parts))


def target_unit(study: Study) -> str | None:
    """None while the study is free to take the file's own unit."""
    return study.time_unit if holds_times(study) or study.time_unit != Study(()).time_unit else None


def for_part(mapping: Mapping, study: Study, part: Component | None) -> Mapping:
    """With the unit that the records should have. With no part, or one with a use a year, `adopt` converts them."""
    if (
        mapping.time_unit
        or part is None
        or part.use_per_year
        or (mapping.columns.get("meter") and not part_holds_times(part))
    ):
        return mapping
    return mapping.but(time_unit=part.time_unit or target_unit(study))


def adopt(study: Study, result: Imported, choices: Choices, watch: Watch = UNWATCHED) -> Adoption:
    """Create the parts, or bring them up to date. Raises `InputError` if records do not fit their part."""
    others = (part for at, part in enumerate(study.components) if result.mapping.splits or at != choices.part)
    taken = {part.origin.recipe for part in others if part.origin}
    name = choices.recipe.name if choices.recipe else unused_name(choices.source, taken)
    own = [] if result.mapping.splits else _own_place(list(study.components), choices)
    if result.time_unit and target_unit(study) is None and not any(study.components[at].time_unit for at in own):
        study = study.but(time_unit=result.time_unit)
    study = study.but(downtime_cost=choices.downtime_cost) if choices.downtime_cost is not None else study
    study = study if study.currency or not result.currency else study.but(currency=result.currency)
    parts = list(study.components)
    if isinstance(choices.part, str) or result.mapping.splits:
        parts = [] if len(parts) == 1 and _is_placeholder(parts[0]) else parts
    known, places, made = len(parts), dict[int, int | None](), []
    for step, new in enumerate(result.parts):
        watch(step / len(result.parts))
        found = _places(parts, name, new.name) if result.mapping.splits else _own_place(parts, choices)
        if not found and (not new.is_empty or (new.orders and new.orders.day)):
            found = [len(parts)]
            parts.append(
                new_part(
                    unused_name(new.name or str(choices.part), {part.name for part in parts}),
                    policy=Policy(downtime=choices.downtime),
                )
            )
        for place in found:
            parts[place] = _filled(parts[place], new, Origin(name, new.name), study, result, choices)
            places[place] = place if place < known else None
        made += [new.name] if found else []
    recipe = recipes.recipe_from(name, result, made)
    if choices.recipe:
        files = dict.fromkeys((*choices.recipe.later_files, choices.source))
        recipe = recipe.but(later_files=tuple(each for each in files if each and each != name))
    in_use = {part.origin.recipe for part in parts if part.origin}
    kept = {each.name: each for each in (*study.imports, recipe) if each.name in in_use}
    return Adoption(study.but(components=tuple(parts), imports=tuple(kept.values())), places)


def _is_placeholder(part: Component) -> bool:
    """The part that an empty study starts with."""
    return part in (Component("Part 1"), new_part("Part 1"))


def _own_place(parts: list[Component], choices: Choices) -> list[int]:
    return [choices.part] if isinstance(choices.part, int) and choices.part < len(parts) else []


def _places(parts: list[Component], recipe: str, name: str) -> list[int]:
    """A part is known by its origin, so it may be renamed. Failing that, one of the same name is meant."""
    wanted = name.casefold()
    found = [
        at
        for at, part in enumerate(parts)
        if part.origin and part.origin.recipe == recipe and part.origin.part.casefold() == wanted
    ]
    return (
        found
        or [
            at
            for at, part in enumerate(parts)
            if part.name.casefold() == wanted and not (part.origin and part.origin.recipe == recipe)
        ][:1]
    )


def _filled(
    part: Component, new: ImportedPart, origin: Origin, study: Study, result: Imported, choices: Choices
) -> Component:
    source, target = result.time_unit or study.units_of(part).time, study.units_of(part).time
    # A meter's hours are not the calendar's.
    is_foreign = updating.factor_for(part, source, target, False) is None or (
        "meter" in result.structure.roles and source != target
    )
    if is_foreign and not part_holds_times(
        part.but(records=part.records.take(slice(0))) if choices.how == "replace" else part
    ):
        part, target = part.but(time_unit=None if source == study.time_unit else source), source
    is_dated = result.structure.layout in ("dates", "orders") and "meter" not in result.structure.roles
    new = updating.in_unit(new, source, target, part, is_dated)
    # Once imported, a part follows its model, which the user may have changed since.
    before = choices.recipe.mapping if choices.recipe and len(part.records) and choices.how == "update" else None
    asks_anew = before is None or (before.histories, before.gaps) != (result.mapping.histories, result.mapping.gaps)
    part = updating.with_records(part, new, origin, choices.how, asks_anew)
    return updating.with_modes(
        updating.with_figures(updating.with_use(part, new, target), new, choices.costs), choices.modes
    )
