"""Finding how an earlier export was read, and keeping how this one was."""

from maintopt.files.importing.cells.header import Structure
from maintopt.files.importing.mapping import Mapping
from maintopt.files.importing.orders.work_orders import Earlier
from maintopt.files.importing.results import Imported
from maintopt.study import Component, Study
from maintopt.study.recorded.imports import ImportRecipe


def fitting(study: Study, headers: list[str]) -> list[ImportRecipe]:
    """The recipes for files with nearly these headers and with a part left; the closest and latest first."""

    def likeness(recipe: ImportRecipe) -> float:
        ours, theirs = ({header.casefold() for header in each} for each in (recipe.headers, headers))
        return len(ours & theirs) / max(len(ours | theirs), 1)

    alive = {part.origin.recipe for part in study.components if part.origin}
    found = [
        recipe
        for recipe in reversed(study.imports)
        if recipe.name in alive and any(headers) and likeness(recipe) >= 0.6
    ]
    return sorted(found, key=likeness, reverse=True)


def plant_recipe(study: Study, structure: Structure, mapping: Mapping) -> ImportRecipe | None:
    """One that splits the same way as `mapping`, if that splits. Another way makes other parts."""

    def group(each: Mapping) -> int | None:
        return structure.find(each.columns["group"]) if each.columns.get("group") else None

    found = (recipe for recipe in fitting(study, structure.headers) if recipe.mapping.splits)
    return next((recipe for recipe in found if not mapping.splits or group(recipe.mapping) == group(mapping)), None)


def own_recipe(study: Study, part: Component, headers: list[str]) -> ImportRecipe | None:
    """That of a part which was imported on its own."""
    recipes = (recipe for recipe in fitting(study, headers) if not recipe.mapping.splits)
    return next((recipe for recipe in recipes if part.origin and recipe.name == part.origin.recipe), None)


def parts_of(study: Study, recipe: ImportRecipe) -> list[Component]:
    return [part for part in study.components if part.origin and part.origin.recipe == recipe.name]


def earlier_of(study: Study, recipe: ImportRecipe | None) -> Earlier:
    if recipe is None:
        return Earlier()
    origins = [part.origin for part in parts_of(study, recipe) if part.origin]
    return Earlier(recipe, {origin.part: origin.orders for origin in origins if origin.orders})


def recalled(study: Study, recipe: ImportRecipe, structure: Structure) -> Mapping:
    """Without what belongs to one file alone, and without the parts that have been deleted since."""
    mapping = recipe.mapping
    gone = set(recipe.parts) - {part.origin.part for part in parts_of(study, recipe) if part.origin}
    is_same = tuple(structure.headers) == recipe.headers

    def holds(name: str) -> bool:
        return is_same if name.startswith("$") else all(structure.find(each) is not None for each in name.split("+"))

    return mapping.but(
        until="",
        columns={
            role: name
            for role, name in mapping.columns.items()
            if is_same or not name or role == "group" or holds(name)
        },
        unused=tuple(filter(holds, mapping.unused)),
        rules=tuple(rule for rule in mapping.rules if rule.name not in gone),
        left_out=tuple(sorted({*mapping.left_out, *gone})) if "group" in mapping.columns else (),
    )


def recipe_from(name: str, result: Imported, parts: list[str]) -> ImportRecipe:
    """The columns are pinned, so that a new one in the next export cannot shift the dates."""
    structure, mapping = result.structure, result.mapping
    mapping = mapping.but(layout=structure.layout, columns=mapping.columns | structure.references(), time_unit=None)
    meter_unit = (mapping.source_unit or result.source_unit) if "meter" in structure.roles else None
    figures = result.latest, result.assets, result.until, meter_unit, result.others
    return ImportRecipe(name, tuple(structure.headers), mapping, tuple(parts), *figures)
