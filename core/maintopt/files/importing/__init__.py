"""The one reader of records: a file becomes a `Table`, and a `Mapping` turns that into records."""

from maintopt.files.importing.cells.sources import read_table, table_from_text
from maintopt.files.importing.cells.table import Table
from maintopt.files.importing.convert import convert
from maintopt.files.importing.mapping import Mapping
from maintopt.files.importing.results import Imported

__all__ = ["Imported", "Mapping", "Table", "convert", "read_table", "table_from_text"]
