"""One import's state, and its slow steps. Nothing here touches a widget, so workers can run it."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from maintopt.files.importing import Imported, Mapping, Table, convert, read_table, table_from_text
from maintopt.files.importing.cells.header import Structure, find_header
from maintopt.files.importing.orders.texts.suggestions import Suggestion, suggest
from maintopt.files.importing.orders.texts.word_index import WordIndex
from maintopt.files.importing.updating import recipes
from maintopt.files.importing.updating.adoption import for_part
from maintopt.files.importing.updating.merging import How, repeats
from maintopt.progress import Watch
from maintopt.study import Component, Study
from maintopt.study.imports import ImportRecipe


@dataclass(frozen=True)
class Session:
    study: Study
    part: Component  # the selected one
    table: Table
    structure: Structure

    @classmethod
    def read(
        cls, study: Study, part: Component, source: Path | str, sheet: str | None, encoding: str | None, watch: Watch
    ) -> "Session":
        table = (
            read_table(source, sheet, encoding, watch) if isinstance(source, Path) else table_from_text(source, watch)
        )
        return cls(study, part, table, find_header(table, Mapping()))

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
        """The records, and whether they continue the selected part's."""
        recipe = self.recipe(splits, mapping)
        continues = mapping.splits if splits else how in (None, "update")
        mapping = mapping if splits else for_part(mapping.unsplit(), self.study, self.part)
        result = convert(self.table, mapping, watch, recipes.earlier_of(self.study, recipe if continues else None))
        is_next_export = recipe is not None and result.structure.layout == "orders"
        return result, not splits and (is_next_export or repeats(self.part, result.records))

    def suggestions(self, mapping: Mapping, watch: Watch) -> list[Suggestion]:
        result = convert(self.table, mapping, watch.part(0, 0.6))
        if result.split is None:
            return []
        index = WordIndex.of(self.table, result.structure.texts, watch.part(0.6, 0.9))
        costs = np.zeros(self.table.height) if result.row_costs is None else result.row_costs
        return suggest(index, result.split.candidates, costs)
