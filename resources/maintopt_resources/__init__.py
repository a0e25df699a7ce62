"""Where the icon, the example studies and the manual are."""

from dataclasses import dataclass
from pathlib import Path

_FOLDER = Path(__file__).parent
ICON = _FOLDER / "maintopt.svg"


@dataclass(frozen=True)
class Example:
    file: str
    title: str
    summary: str
    suffix: str = ".maintopt"

    @property
    def path(self) -> Path:
        return _FOLDER / "examples" / f"{self.file}{self.suffix}"


EXAMPLES = (
    Example("histograms", "Two experts, no records", "The worked example of Mazzuchi and others."),
    Example("three-points", "Three experts and a few records", "The worked example of van Dorp and Mazzuchi."),
    Example("fleet", "A fleet that is repaired", "When to overhaul, from simulated histories."),
    Example("inspection", "A pump that is inspected", "Fischer's worked example, with simulated records."),
    Example("warning", "A part that gives warning", "Removal on condition, from simulated records."),
    Example("plant", "A small plant", "A made-up plan with every kind of task."),
)

EXPORTS = (
    Example("orders-to-2024", "A made-up export", "Seven years of a pump station's work orders.", ".csv"),
    Example("orders-of-2025", "Its next year", "The same station, a year after the plan.", ".csv"),
)


def help_folder() -> Path:
    """An installed copy holds the manual; a checkout has it in docs."""
    return _FOLDER / "help" if (_FOLDER / "help").is_dir() else _FOLDER.parents[1] / "docs"
