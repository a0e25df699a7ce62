"""Where a plan's figures come from: the files that were imported, and the rules by which they were read."""

import datetime

from maintopt.study import Study
from maintopt.study.recorded.imports import IGNORE, ImportRecipe, Rule
from maintopt.units import counted
from maintopt.views.drawing.page import Fact
from maintopt.views.plant.plan_words import day_text

_MEANINGS = {"failure": "a failure", "preventive": "planned work", "running": "still running", IGNORE: "left out"}
_MOST_LISTED = 12


def _listed(names: list[str]) -> str:
    more = [f"and {len(names) - _MOST_LISTED:,} more"] if len(names) > _MOST_LISTED else []
    return ", ".join(names[:_MOST_LISTED] + more)


def _rule(rule: Rule) -> str:
    def quoted(words: tuple[str, ...]) -> str:
        return " or ".join(f"“{word}”" for word in words)

    return f"orders that say {quoted(rule.words)}" + f", but not {quoted(rule.without)}" * bool(rule.without)


def _facts(recipe: ImportRecipe, parts: list[str]) -> list[Fact]:
    mapping, end = recipe.mapping, recipe.until or recipe.latest
    by_meaning: dict[str, list[str]] = {}
    for code, meaning in mapping.codes.items():
        by_meaning.setdefault(_MEANINGS.get(meaning, meaning), []).append(code or "an empty cell")
    by_hand = len(mapping.moves) + len(mapping.verdicts)
    reading = [
        "Only an order that renewed a part ends its life." * mapping.renewals,
        "Each machine's records end at its last order." * mapping.end_at_last_order,
        f"Only rows that say “{mapping.match}”." * bool(mapping.match),
        f"One part for each value of “{mapping.columns.get('group')}”." * bool(mapping.columns.get("group")),
        "Rows that could not be read are left out." * mapping.skip_bad,
        f"{counted(by_hand, 'order was', 'orders were')} sorted by hand." * bool(by_hand),
    ]
    return [
        ("Gave the records of", _listed(parts)),
        ("Brought up to date by", _listed(list(recipe.later_files))),
        ("Its records end", day_text(datetime.date.fromordinal(end)) if end else ""),
        ("Codes", "; ".join(f"{_listed(codes)}: {meaning}" for meaning, codes in by_meaning.items())),
        ("How it was read", " ".join(filter(None, reading))),
        *((rule.name, _rule(rule)) for rule in mapping.rules if rule.words),
    ]


def sources_of(study: Study) -> dict[str, list[Fact]]:
    """By the name of each file that a part still takes its records from."""
    parts: dict[str, list[str]] = {}
    for part in study.components:
        parts.setdefault(part.origin.recipe if part.origin else "", []).append(part.name)
    used = (recipe for recipe in study.imports if recipe.name and recipe.name in parts)
    return {each.name: [fact for fact in _facts(each, parts[each.name]) if fact[1]] for each in used}
