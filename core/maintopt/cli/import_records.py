"""Print a file's records as tidy CSV, or put them into a study."""

import argparse
import json
import sys
from pathlib import Path
from typing import Any, Literal

from maintopt.cli.import_answers import print_answers
from maintopt.cli.import_orders import add_order_arguments, check_order_flags, order_fields, summaries, with_order_flags
from maintopt.cli.import_readings import add_reading_arguments, import_readings, wants_readings
from maintopt.cli.import_study import into_study
from maintopt.errors import InputError
from maintopt.files.exports import Sheet, records_sheet, write_csv
from maintopt.files.importing import Imported, Mapping, convert, read_table
from maintopt.files.importing.cells.vocabulary import code_of
from maintopt.files.importing.columns.in_words import SAID_BACK
from maintopt.files.importing.mapping import IGNORE, LAYOUT_ROLES, flag_of
from maintopt.files.importing.orders.splitting import rule_from_text
from maintopt.files.importing.readings import holds_readings
from maintopt.files.importing.results import ImportedPart
from maintopt.files.locks import Locked, guarded
from maintopt.study import EVENTS
from maintopt.study.recorded.imports import Rule

_ROLES = list(dict.fromkeys(role for roles in LAYOUT_ROLES.values() for role in roles))
_MEANINGS = (*EVENTS, IGNORE)
_MARKS: dict[str, Literal[".", ","]] = {"point": ".", "comma": ","}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=Path, help="a CSV, TSV, text, xlsx, xls or ods file")
    add("--json", action="store_true", help="print the records and notices as JSON")
    add("--answers", action="store_true", help="read experts' answers from a SHELF file, not records")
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
    add("--still-running", action="store_true", help="suspended or censored parts are still in service")
    add("--skip-bad", action="store_true", help="leave out rows with a bad cell, and list them")
    add("--found", choices=["previous", "new", "exact"], help="a failure found at an inspection dates from since then")
    order = parser.add_mutually_exclusive_group()
    for first in ("day", "month", "year"):
        order.add_argument(f"--{first}-first", dest="date_order", action="store_const", const=first)
    columns = parser.add_argument_group("columns", "Each takes a header, a letter or a number; '' means none.")
    for role in _ROLES:
        columns.add_argument(flag_of(role), metavar="COLUMN")
    columns.add_argument(
        "--unused", action="append", default=[], metavar="COLUMN", help="it changes nothing; repeatable"
    )
    codes = parser.add_argument_group("codes", "What a cell in the state column means. Each can be repeated.")
    for meaning in _MEANINGS:
        codes.add_argument(f"--{meaning}", action="append", default=[], metavar="CODE")
    add = parser.add_argument_group("work orders", "All but the first can be repeated.").add_argument
    add("--end-at-last-order", action="store_true", help="each asset's records end at its own last order of any kind")
    for flag, metavar, meaning in (
        ("--retired", "ASSET", "its records end at its last order"),
        ("--in-service", "ASSET", "it still runs, though it has had no order for long"),
        ("--done", "STATUS", "orders with this status were carried out"),
        ("--not-done", "STATUS", "orders with this status are left out"),
        ("--part", "NAME=WORD,WORD,-WORD", "a part takes the rows with any of the words, but none that has a minus"),
    ):
        add(flag, action="append", default=[], metavar=metavar, help=meaning)
    add_order_arguments(parser)
    add_reading_arguments(parser)
    study = parser.add_argument_group("into a study")
    study.add_argument("-o", "--output", type=Path, metavar="STUDY", help="create it, or bring its parts up to date")
    study.add_argument("--name", help="of the part, if the file is not split")
    study.add_argument("--take-over", action="store_true", help="write it though it is locked, as after a crash")
    how = study.add_mutually_exclusive_group()
    how.add_argument("--add", dest="how", action="store_const", const="add", help="keep all records that are there")
    how.add_argument("--replace", dest="how", action="store_const", const="replace", help="keep none of them")


def _rules(texts: list[str]) -> tuple[Rule, ...]:
    try:
        return tuple(rule_from_text(*text.partition("=")[::2]) for text in texts)
    except InputError as error:
        raise InputError(f"--part: {error}") from error


def _either(options: argparse.Namespace, yes: str, no: str) -> dict[str, bool]:
    ayes, noes = getattr(options, yes), getattr(options, no)
    for both in set(ayes) & set(noes):
        raise InputError(f"'{both}' is given to both {flag_of(yes)} and {flag_of(no)}. Remove one.")
    return dict.fromkeys(ayes, True) | dict.fromkeys(noes, False)


def _mapping(options: argparse.Namespace) -> Mapping:
    codes: dict[str, str] = {}
    for meaning in _MEANINGS:
        for code in getattr(options, meaning):
            if codes.setdefault(code_of(code), meaning) != meaning:
                raise InputError(f"'{code}' is given to both --{codes[code_of(code)]} and --{meaning}. Remove one.")
    same_name = (
        "layout",
        "header_row",
        "match",
        "until",
        "time_unit",
        "source_unit",
        "date_order",
        "found",
        "still_running",
    )
    return Mapping(
        columns={role: getattr(options, role) for role in _ROLES if getattr(options, role) is not None},
        codes=codes,
        decimal=_MARKS.get(options.decimal),
        unused=tuple(options.unused),
        done=_either(options, "done", "not_done"),
        retired=_either(options, "retired", "in_service"),
        rules=_rules(options.part),
        **{name: getattr(options, name) for name in (*same_name, "gaps", "histories", "skip_bad", "end_at_last_order")},
    )


def run(options: argparse.Namespace) -> None:
    if options.answers:
        print_answers(options)
        return
    if (options.name or options.how) and not options.output:
        raise InputError("--name, --add and --replace are for a study. Name it with -o.")
    mapping = with_order_flags(_mapping(options), options)
    table = read_table(options.file, options.sheet, options.encoding)
    if table.has_rivals:
        raise InputError(f"'{options.file.name}' has several sheets. Choose with --sheet: {', '.join(table.sheets)}.")
    if wants_readings(options):
        import_readings(options, table, mapping)
        return

    def check(result: Imported) -> None:
        if result.blocking:
            lines = [problem.describe(table, command_line=True) for problem in result.blocking[:10]]
            if any(not problem.setting for problem in result.blocking):
                lines.append("To leave out the rows with bad cells, give --skip-bad.")
            if holds_readings(table):
                lines.insert(0, "If these are readings of wear, give --readings. Otherwise:")
            raise InputError(f"{options.file.name}: " + "\n  ".join(lines))
        check_order_flags(mapping, result)
        if not options.json:  # before anything is written
            print(*(notice.text for notice in result.notices if notice.code in SAID_BACK), sep="\n", file=sys.stderr)

    if options.output:
        try:
            with guarded(options.output, options.take_over):
                result, lines, study = into_study(options, table, mapping, check)
        except Locked as locked:
            remedy = "Import it in that window, or close that. If nobody is working on it, give --take-over."
            raise Locked(locked.path, locked.holder, remedy) from locked
    else:
        check(result := convert(table, mapping))
    if options.json:
        print(json.dumps(_as_json(result) | ({"study": study} if options.output else {}), allow_nan=False))
        return
    if options.output:
        print(*lines, sep="\n")
    else:
        write_csv(_parts_sheet(result.parts) if mapping.splits else records_sheet(result.records), sys.stdout)
    others = (notice.text for notice in result.notices if notice.code not in SAID_BACK)
    print(*summaries(result), *others, result.tally, sep="\n", file=sys.stderr)


def _parts_sheet(parts: list[ImportedPart]) -> Sheet:
    columns = list(dict.fromkeys(column for part in parts for column in part.records.used_columns()))
    rows = ((part.name, *cells) for part in parts for cells in zip(*map(part.records.values, columns), strict=True))
    return Sheet("Records", ["part", *columns], rows)


def _as_json(result: Imported) -> dict[str, Any]:
    roles = " ".join(result.structure.roles)
    mapped = [column for column in ("count", "entry", "last_good", "mode") if column in roles]

    def fields(part: ImportedPart) -> dict[str, Any]:
        records = part.records.to_dict() | {column: part.records.values(column) for column in mapped}
        return {"records": records, "costs": part.costs} | order_fields(part)

    whole = {
        "notices": [notice.to_dict() for notice in result.notices],
        "rows": {name: getattr(result, name) for name in ("read", "merged", "filtered", "skipped")},
    }
    if result.mapping.splits:
        return {"parts": [{"name": part.name, **fields(part), "units": part.units} for part in result.parts]} | whole
    return fields(result.parts[0]) | whole
