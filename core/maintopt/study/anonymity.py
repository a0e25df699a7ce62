"""A study in which the experts cannot be told by name."""

import re
from collections.abc import Callable

from maintopt.study.edits import next_expert_name, with_names
from maintopt.study.panel import Expert
from maintopt.study.study import Component, Study


def _masker(aliases: dict[str, str]) -> Callable[[str], str]:
    """Replaces whole names, and the capitalised words in them, such as a surname."""
    words = {
        word: alias for name, alias in aliases.items() for word in re.findall(r"\w{3,}", name) if word[0].isupper()
    }
    known = {text: alias for text, alias in (words | aliases).items() if len(text) > 1 and text != "Expert"}
    if not known:
        return str
    pattern = re.compile(rf"(?<!\w)({'|'.join(map(re.escape, sorted(known, key=len, reverse=True)))})(?!\w)")
    return lambda text: pattern.sub(lambda found: known[found[0]], text)


def _masked(part: Component, mask: Callable[[str], str]) -> Component:
    return part.but(
        description=mask(part.description),
        failure_definition=mask(part.failure_definition),
        judgments=tuple(each.but(rationale=mask(each.rationale)) for each in part.judgments),
    )


def anonymised(study: Study) -> Study:
    """Roles go too, since at a small site a role names a person."""
    aliases: dict[str, str] = {}
    for name in study.expert_names:
        aliases[name] = next_expert_name(set(aliases.values()))
    mask, renamed = _masker(aliases), with_names(study, aliases)
    return renamed.but(
        title=mask(study.title),
        notes=mask(study.notes),
        experts=tuple(map(Expert, aliases.values())),
        components=tuple(_masked(part, mask) for part in renamed.components),
    )
