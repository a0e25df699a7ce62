"""Print a file's records as tidy CSV."""

import argparse
import json
import sys
from pathlib import Path
from typing import Literal

from maintopt.errors import InputError
from maintopt.files.exports import records_sheet, write_csv
from maintopt.files.importing import Mapping, convert, read_table
from maintopt.files.importing.mapping import IGNORE, LAYOUT_ROLES
from maintopt.files.importing.roles import flag_of
from maintopt.files.importing.vocabulary import code_of
from maintopt.study import EVENTS

_ROLES = list(dict.fromkeys(role for roles in LAYOUT_ROLES.values() for role in roles))
_MEANINGS = (*EVENTS, IGNORE)
_MARKS: dict[str, Literal[".", ","]] = {"point": ".", "comma": ","}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=Path, help="a CSV, TSV, text, xlsx, xls or ods file")
    add("--json", action="store_true", help="print the records and notices as JSON")
    add("--sheet", help="the sheet's name")
    add("--encoding", help="of a text file that is not Unicode, such as cp1250")
    add("--layout", choices=list(LAYOUT_ROLES))
    add("--header-row", type=int, metavar="ROW", help="0 if there is no header")
    add("--match", default="", metavar="TEXT", help="keep only rows that hold this text, in any letter case")
    add("--until", default="", metavar="DATE", help="the date on which the records end")
    add("--time-unit", metavar="UNIT", help="the unit to convert to")
    add("--source-unit", metavar="UNIT", help="the unit of the file's numbers")
    add("--decimal", choices=list(_MARKS), help="the file's decimal mark")
    add("--gaps", action="store_true", help="a unit's times are gaps between its events: add them up")
    add("--histories", action="store_true", help="read work orders as the histories of repaired units")
    add("--skip-bad", action="store_true", help="leave out rows with a bad cell, and list them")
    order = parser.add_mutually_exclusive_group()
    for first in ("day", "month", "year"):
        order.add_argument(f"--{first}-first", dest="date_order", action="store_const", const=first)
    columns = parser.add_argument_group("columns", "Each takes a header, a letter or a number; '' means none.")
    for role in _ROLES:
        columns.add_argument(flag_of(role), metavar="COLUMN")
    codes = parser.add_argument_group("codes", "What a cell in the state column means. Each can be repeated.")
    for meaning in _MEANINGS:
        codes.add_argument(f"--{meaning}", action="append", default=[], metavar="CODE")


def _mapping(options: argparse.Namespace) -> Mapping:
    codes: dict[str, str] = {}
    for meaning in _MEANINGS:
        for code in getattr(options, meaning):
            if codes.setdefault(code_of(code), meaning) != meaning:
                raise InputError(f"'{code}' is given to both --{codes[code_of(code)]} and --{meaning}. Remove one.")
    same_name = ("layout", "header_row", "match", "until", "time_unit", "source_unit", "date_order")
    return Mapping(
        columns={role: getattr(options, role) for role in _ROLES if getattr(options, role) is not None},
        codes=codes,
        decimal=_MARKS.get(options.decimal),
        **{name: getattr(options, name) for name in (*same_name, "gaps", "histories", "skip_bad")},
    )


def run(options: argparse.Namespace) -> None:
    table = read_table(options.file, options.sheet, options.encoding)
    if table.has_rivals:
        raise InputError(f"'{options.file.name}' has several sheets. Choose with --sheet: {', '.join(table.sheets)}.")
    result = convert(table, _mapping(options))
    if result.blocking:
        lines = [problem.describe(table, command_line=True) for problem in result.blocking[:10]]
        if any(not problem.setting for problem in result.blocking):
            lines.append("To leave out the rows with bad cells, give --skip-bad.")
        raise InputError(f"{options.file.name}: " + "\n  ".join(lines))
    if not options.json:
        write_csv(records_sheet(result.records), sys.stdout)
        print(*(notice.text for notice in result.notices), result.tally, sep="\n", file=sys.stderr)
        return
    records = result.records
    wanted = {"count": "count" in " ".join(result.structure.roles), "entry": "entry" in result.structure.roles}
    output = {
        "records": records.to_dict() | {column: records.values(column) for column, mapped in wanted.items() if mapped},
        "notices": [notice.to_dict() for notice in result.notices],
        "rows": {name: getattr(result, name) for name in ("read", "merged", "filtered", "skipped")},
        "costs": result.costs,
    }
    print(json.dumps(output, allow_nan=False))
