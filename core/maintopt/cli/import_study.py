"""`maintopt import -o STUDY`: create the study, or bring its parts up to date."""

import argparse
from collections.abc import Callable
from typing import Any

import msgspec

from maintopt.errors import InputError
from maintopt.files.importing import Imported, Mapping, Table, convert
from maintopt.files.importing.cells.header import Structure, find_header
from maintopt.files.importing.cells.vocabulary import code_of
from maintopt.files.importing.updating import recipes
from maintopt.files.importing.updating.adoption import Choices, adopt, for_part
from maintopt.files.importing.updating.merging import repeats
from maintopt.files.study_file import load_study, save_study
from maintopt.study import Component, Study
from maintopt.study.recorded.imports import ImportRecipe
from maintopt.units import counted
from maintopt.views.answer.explaining.changes import changes, headline


def into_study(
    options: argparse.Namespace, table: Table, flags: Mapping, check: Callable[[Imported], None]
) -> tuple[Imported, list[str], dict[str, Any]]:
    """The records, and what became of the study as lines and as JSON. `check` refuses an unsettled import."""
    path, structure = options.output, find_header(table, flags)
    before = load_study(path) if path.exists() else Study(())
    recipe, target = _target(options, before, flags, structure)
    mapping = _overlaid(recipes.recalled(before, recipe, structure), flags) if recipe else flags
    part = before.components[target] if isinstance(target, int) and not mapping.splits else None
    earlier = recipes.earlier_of(before, recipe if options.how is None else None)
    result = convert(table, for_part(mapping, before, part), earlier=earlier)
    check(result)
    is_table = result.structure.layout != "orders" and not options.how
    if is_table and part and part.origin and part.origin.recipe and not repeats(part, result.records):
        raise InputError(
            f"{options.file.name} has few of the lives that '{part.name}' took from '{part.origin.recipe}'. "
            "Give --add or --replace, or --name for another part."
        )
    choices = Choices(options.file.name, recipe, target, options.how or "update", modes=bool(options.mode))
    adoption = adopt(before, result, choices)
    if adoption.study != before:
        save_study(adoption.study, path)
    created = [adoption.study.components[place] for place, old in adoption.places.items() if old is None]
    found = changes(before, adoption.study, adoption.places)
    lines = [headline(found, len(created)), *(change.sentence for change in found)]
    lines += [f"{each.name}: new, with {_evidence(each)}." for each in created]
    updated = [
        {"name": each.name, "records": each.records, "interval": each.intervals, "moved": each.moved} for each in found
    ]
    return result, lines, {"created": [each.name for each in created], "updated": updated}


def _evidence(part: Component) -> str:
    failures = sum(each.failures for each in part.counts)
    return counted(len(part.records), "record") + (f" and {counted(failures, 'counted failure')}" if failures else "")


def _target(
    options: argparse.Namespace, study: Study, flags: Mapping, structure: Structure
) -> tuple[ImportRecipe | None, int | str]:
    """The recipe that the file continues, and for an unsplit table its part."""
    name, plant = options.name or flags.match, recipes.plant_recipe(study, structure, flags)
    if flags.splits or (plant and not name):
        return plant, ""
    parts = list(enumerate(study.components))
    own = {at: recipe for at, part in parts if (recipe := recipes.own_recipe(study, part, structure.headers))}
    found = [at for at, part in parts if part.name.casefold() == (name or options.file.stem).casefold()]
    if not found and not options.name:
        found = [at for at, recipe in own.items() if not name or recipe.mapping.match.casefold() == name.casefold()]
    if not found and not name and len(parts) == 1 and parts[0][1].origin is None:
        found = [0]
    if len(found) > 1:
        names = ", ".join(study.components[at].name for at in found[:12])
        raise InputError(f"Several parts of the study came from files like this one: {names}. Choose with --name.")
    return (own.get(found[0]), found[0]) if found else (None, name or options.file.stem)


def _overlaid(saved: Mapping, flags: Mapping) -> Mapping:
    """The flags win. Columns, codes and rules that they do not mention stay."""
    unset = msgspec.structs.asdict(Mapping())
    given = {key: value for key, value in msgspec.structs.asdict(flags).items() if value != unset[key]}
    named = {rule.name.casefold(): rule for rule in (*saved.rules, *flags.rules)}
    chosen = {name.casefold() for role, name in flags.columns.items() if role not in ("group", "mode", "text")}
    columns = {role: name for role, name in saved.columns.items() if not name or name.casefold() not in chosen}
    return saved.but(**given).but(
        columns=columns | flags.columns,
        codes={code_of(code): meaning for code, meaning in saved.codes.items()} | flags.codes,
        done=saved.done | flags.done,
        fitted=saved.fitted | flags.fitted,
        ends=saved.ends | flags.ends,
        on_all=saved.on_all | flags.on_all,
        new=saved.new | flags.new,
        retired=saved.retired | flags.retired,
        unused=tuple(dict.fromkeys(saved.unused + flags.unused)),
        rules=tuple(named.values()),
    )
