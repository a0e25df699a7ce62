"""Finding the manual's sections by their words."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

_GLIMPSE = 160  # letters


@dataclass(frozen=True)
class Section:
    page: str  # within the manual's folder
    title: str  # the page's
    heading: str
    text: str

    def glimpse(self, query: str) -> str:
        """The words around the first that was looked for."""
        found = next(filter(None, (pattern.search(self.text) for pattern in _patterns(query))), None)
        start = self.text.rfind(" ", 0, max((found.start() if found else 0) - _GLIMPSE // 3, 0)) + 1
        end = self.text.find(" ", start + _GLIMPSE)
        return "…" * bool(start) + (self.text[start:] if end < 0 else self.text[start:end] + "…")


def anchor(heading: str) -> str:
    """As Markdown's links name a heading."""
    return re.sub(r"[^\w -]", "", heading.casefold()).strip().replace(" ", "-")


def _plain(markdown: str) -> str:
    without_pictures = re.sub(r"!\[[^]]*]\([^)]*\)", "", markdown)
    return " ".join(re.sub(r"]\([^)]*\)|[*`\[>\\]|\|[-|]*", " ", without_pictures).split())


def _sections_of(path: Path, folder: Path) -> Iterator[Section]:
    _, *pieces = re.split(r"^#+ (.*)\n", path.read_text(encoding="utf-8"), flags=re.MULTILINE)
    for heading, text in zip(pieces[::2], pieces[1::2], strict=True):
        yield Section(path.relative_to(folder).as_posix(), _plain(pieces[0]), _plain(heading), _plain(text))


@cache
def sections(folder: Path) -> list[Section]:
    return [section for path in sorted(folder.rglob("*.md")) for section in _sections_of(path, folder)]


def _patterns(query: str) -> list[re.Pattern[str]]:
    """A word finds those that begin with it, and a plural its singular."""
    stems = (word.removesuffix("s") if len(word) > 3 else word for word in re.findall(r"\w+", query.lower()))
    return [re.compile(rf"\b{stem}", re.IGNORECASE) for stem in stems]


def find(folder: Path, query: str) -> list[Section]:
    """The sections that hold every word: first those that have them in their heading, then the guide's."""
    patterns = _patterns(query)

    def rank(section: Section) -> tuple[int, bool, int]:
        return (
            sum(bool(pattern.search(section.heading)) for pattern in patterns),
            section.page.startswith("guide/"),
            sum(len(pattern.findall(section.text)) for pattern in patterns),
        )

    holding = (
        section
        for section in sections(folder)
        if patterns and all(pattern.search(f"{section.heading} {section.text}") for pattern in patterns)
    )
    return sorted(holding, key=rank, reverse=True)
