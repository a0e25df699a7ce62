"""Changes to how one part's orders are read. The import view and the Data tab share them."""

from typing import Literal, TypeVar

from maintopt.study.base import Frozen
from maintopt.study.recorded.imports import Mapping

T = TypeVar("T")
F = TypeVar("F", bound=Frozen)
Ends = Literal["renewals", "faults", "all"]


def _with_entry(mapping: Mapping, settings: dict[str, T], part: str, value: T | None) -> dict[str, T]:
    others = {name: each for name, each in settings.items() if name.casefold() != part.casefold() and mapping.splits}
    return others if value is None else others | {part: value}


def with_fitted(mapping: Mapping, part: str, size: int | None) -> Mapping:
    return mapping.but(fitted=_with_entry(mapping, mapping.fitted, part, size))


def with_on_all(mapping: Mapping, part: str, on_all: bool | None) -> Mapping:
    return mapping.but(on_all=_with_entry(mapping, mapping.on_all, part, on_all))


def ends_of(mapping: Mapping, part: str) -> Ends:
    stated = mapping.for_part(mapping.ends, part)
    return (stated or "renewals") if mapping.renewals else "all"


def with_ends(mapping: Mapping, part: str, ends: Ends, parts: tuple[str, ...]) -> Mapping:
    """If nothing was sorted so far, the other `parts` go on counting every order."""
    if ends == ends_of(mapping, part):
        return mapping
    settings = mapping.ends if mapping.renewals else dict.fromkeys(parts, "all")
    return mapping.but(renewals=True, ends=_with_entry(mapping, settings, part, None if ends == "renewals" else ends))


def renamed(mapping: Mapping, old: str, new: str | None) -> Mapping:
    """With all that was said about the part. With None, the part and all that go."""

    def keyed(settings: dict[str, T]) -> dict[str, T]:
        return {new or "" if name == old else name: value for name, value in settings.items() if new or name != old}

    def follow(items: tuple[F, ...], key: str) -> tuple[F, ...]:
        kept = (each for each in items if new or getattr(each, key) != old)
        return tuple(each.but(**{key: new}) if getattr(each, key) == old else each for each in kept)

    return mapping.but(
        rules=follow(mapping.rules, "name"),
        moves=follow(mapping.moves, "part"),
        verdicts=follow(mapping.verdicts, "part"),
        fitted=keyed(mapping.fitted),
        ends=keyed(mapping.ends),
        on_all=keyed(mapping.on_all),
    )
