"""Working a part's lives out again from the orders that the study keeps, after a role or a rule has changed."""

import numpy as np

from maintopt.files.importing.orders.assets import Activity, Fleet
from maintopt.files.importing.orders.order_log import Log
from maintopt.files.importing.orders.overlap import NO_PART, under_new_rules
from maintopt.files.importing.orders.part_orders import PartOrders
from maintopt.files.importing.orders.roles import roles_of
from maintopt.files.importing.results import ImportedPart
from maintopt.files.importing.updating import merging
from maintopt.files.importing.updating.recipes import earlier_of
from maintopt.progress import UNWATCHED, Watch
from maintopt.study import Component, Study
from maintopt.study.recorded.imports import ImportRecipe, Mapping, Origin
from maintopt.study.recorded.order_history import recipe_of


def can_redo(study: Study, part: Component) -> bool:
    """A study from before texts were kept, or an anonymised one, lacks what that takes."""
    recipe, orders = recipe_of(study, part), part.origin and part.origin.orders
    return bool(recipe and recipe.headers and orders and (orders.text or not orders.day))


def sorted_orders(study: Study, part: Component, watch: Watch = UNWATCHED) -> PartOrders:
    """For a part that `can_redo`."""
    recipe, origin = recipe_of(study, part), part.origin
    assert recipe and origin and origin.orders
    fleet = _fleet(recipe)
    return _sorted(origin.part, Log.recalled(origin.orders, _codes(fleet)), fleet, recipe.mapping, watch)


def redone(study: Study, position: int, mapping: Mapping, watch: Watch = UNWATCHED) -> Study:
    """With `mapping` for the import that the part at `position` came from. What was typed stays."""
    own = study.components[position]
    before = recipe_of(study, own)
    assert before and own.origin
    recipe = before.but(mapping=mapping)
    fleet, kept = _fleet(recipe), earlier_of(study, before).orders
    for_all = (mapping.words, mapping.new, mapping.renewals) != (
        before.mapping.words,
        before.mapping.new,
        before.mapping.renewals,
    )
    if mapping.rules != before.mapping.rules:
        kept |= {NO_PART: before.others} if before.others else {}
    elif not for_all:
        kept = {own.origin.part: kept[own.origin.part]}
    logs = {name: Log.recalled(orders, _codes(fleet)) for name, orders in kept.items()}
    logs = under_new_rules(logs, before.mapping, mapping, watch)
    if (others := logs.pop(NO_PART, None)) is not None:
        stored = others.take(others.order).stored(np.array(fleet.names, dtype=object))
        recipe = recipe.but(others=stored if len(others) else None)
    parts = list(study.components)
    for at, part in enumerate(parts):
        origin = part.origin
        if (
            origin
            and origin.recipe == recipe.name
            and origin.part in logs
            and (for_all or origin.part == own.origin.part)
        ):
            parts[at] = _refilled(study, part, _sorted(origin.part, logs[origin.part], fleet, mapping, watch))
    imports = tuple(recipe if each is before else each for each in study.imports)
    return study.but(components=tuple(parts), imports=imports)


def _refilled(study: Study, part: Component, orders: PartOrders) -> Component:
    assert part.origin
    new, unit = ImportedPart.of_orders(orders), study.units_of(part).time
    new = merging.in_unit(new, orders.fleet.time_unit or unit, unit, part, not orders.fleet.by_meter)
    part = merging.with_records(part, new, Origin(part.origin.recipe, part.origin.part), "update", False)
    return merging.with_modes(merging.with_figures(merging.with_use(part, new, unit), new, None), False)


def _sorted(name: str, log: Log, fleet: Fleet, mapping: Mapping, watch: Watch) -> PartOrders:
    return PartOrders.of(name, log, roles_of(name, log, mapping, fleet.names, watch), fleet, mapping)


def _codes(fleet: Fleet) -> dict[str, int]:
    return {name.casefold(): code for code, name in enumerate(fleet.names)}


def _fleet(recipe: ImportRecipe) -> Fleet:
    names = tuple(sorted(recipe.assets, key=str.casefold))
    activity = Activity.none(len(names)).with_earlier({code: recipe.assets[name] for code, name in enumerate(names)})
    meter = (recipe.meter_unit or "") if recipe.mapping.columns.get("meter") else None
    return Fleet.of(activity, names, recipe.mapping, recipe.until or np.nan, recipe.latest or 0, meter)
