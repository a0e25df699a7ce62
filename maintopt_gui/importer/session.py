"""One import's state, and its slow steps. Nothing here touches a widget, so workers can run it."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from maintopt.files.importing import Imported, Mapping, Table, convert, read_table, table_from_text
from maintopt.files.importing.cells.header import Structure, find_header
from maintopt.files.importing.cells.reading import Reading
from maintopt.files.importing.columns.roles import Roles
from maintopt.files.importing.mapping import Unsettled
from maintopt.files.importing.orders.suggestions import Suggestion, likely, suggest, with_suggested
from maintopt.files.importing.readings import holds_readings
from maintopt.files.importing.updating import recipes
from maintopt.files.importing.updating.adoption import for_part
from maintopt.files.importing.updating.merging import How, repeats
from maintopt.progress import Watch
from maintopt.study import Component, Study
from maintopt.study.recorded.imports import ImportRecipe


@dataclass(frozen=True)
class Session:
    study: Study
    part: Component  # the selected one
    table: Table
    structure: Structure
    holds_readings: bool  # of wear, which another view imports

    @classmethod
    def read(
        cls, study: Study, part: Component, source: Path | str, sheet: str | None, encoding: str | None, watch: Watch
    ) -> "Session":
        table = (
            read_table(source, sheet, encoding, watch) if isinstance(source, Path) else table_from_text(source, watch)
        )
        return cls(study, part, table, find_header(table, Mapping()), holds_readings(table))

    def release(self) -> Callable[[Watch], None]:
        """Work that lets go of the cells piece by piece, since freeing millions at once would stall the window."""
        pieces = self.table.pieces.copy()

        def work(watch: Watch) -> None:
            while pieces:
                watch.check()
                pieces.pop()

        return work

    def recipe(self, splits: bool, mapping: Mapping) -> ImportRecipe | None:
        if splits:
            return recipes.plant_recipe(self.study, self.structure, mapping)
        return recipes.own_recipe(self.study, self.part, self.structure.headers)

    def converted(self, mapping: Mapping, splits: bool, how: How | None, watch: Watch) -> tuple[Imported, bool]:
        """The records, and whether they continue those of the study."""
        recipe = self.recipe(splits, mapping)
        continues = mapping.splits if splits else how in (None, "update")
        mapping = mapping if splits else for_part(mapping.unsplit(), self.study, self.part)
        result = convert(self.table, mapping, watch, recipes.earlier_of(self.study, recipe if continues else None))
        is_next_export = recipe is not None and result.structure.layout == "orders"
        return result, is_next_export or (not splits and repeats(self.part, result.records))

    def suggestions(self, mapping: Mapping, watch: Watch) -> tuple[list[Suggestion], bool] | None:
        """The parts that the texts speak of, and whether those are work orders. None while a column is in question."""
        structure = find_header(self.table, mapping)
        reading = Reading(self.table, structure, mapping.unsplit(), watch)
        try:
            if len(reading.rows):
                Roles(reading).assign()
        except Unsettled:
            return None
        return suggest(reading) if structure.texts else [], structure.layout == "orders"


def reading_of(mapping: Mapping) -> object:
    """All that the suggested parts depend on."""
    return mapping.layout, mapping.header_row, mapping.unsplit().columns, mapping.unused, mapping.decimal, mapping.words


def proposed(mapping: Mapping, found: list[Suggestion]) -> tuple[Mapping, bool]:
    """Orders whose texts tell of renewals are sorted unasked. Also whether to split, as for several parts."""
    mapping = mapping.but(renewals=any(each.renewals for each in found))
    if mapping.splits:
        return mapping, True
    if len(found) > 1 and not mapping.match:
        return with_suggested(mapping, *likely(found)), True
    return mapping.but(ends={"": "faults"}) if found[0].throwaway else mapping, False
