"""`maintopt import --readings`: print a file's readings of wear, or put them into a study."""

import argparse
import json
import sys

import msgspec

from maintopt.errors import InputError
from maintopt.files.exports import write_csv
from maintopt.files.importing import Mapping, Table
from maintopt.files.importing.readings import ImportedReadings, Target, read_readings
from maintopt.files.importing.readings.parts import readings_sheet, target_of, with_readings
from maintopt.files.locks import guarded
from maintopt.files.study_file import load_study, save_study
from maintopt.study import Study
from maintopt.study.base import require


def add_reading_arguments(parser: argparse.ArgumentParser) -> None:
    about = "These also take --unit, --time, --date, --start (the date when new), --event, --new and --renewals."
    add = parser.add_argument_group("readings of wear", about).add_argument
    add("--readings", action="store_true", help="read measurements of wear, not records")
    add("--value", metavar="COLUMN", help="the readings; join several columns with +")
    add("--point", metavar="COLUMN", help="where on the unit each was taken")
    add("--when-new", type=float, metavar="READING", help="with -o: the reading of a new unit")
    add("--limit", type=float, metavar="READING", help="with -o: the reading at which it fails")


def wants_readings(options: argparse.Namespace) -> bool:
    return options.readings or any(
        getattr(options, name) is not None for name in ("value", "point", "when_new", "limit")
    )


def import_readings(options: argparse.Namespace, table: Table, mapping: Mapping) -> None:
    own = {role: name for role in ("value", "point") if (name := getattr(options, role)) is not None}
    mapping, limits = mapping.with_columns(**own), {"new": options.when_new, "limit": options.limit}
    limits = {key: value for key, value in limits.items() if value is not None}
    require(options.output or not limits, "--when-new and --limit are for a study. Name it with -o.")

    def read(target: Target) -> ImportedReadings:
        result = read_readings(table, mapping, target)
        if result.problems:
            lines = [problem.describe(table, command_line=True) for problem in result.problems[:10]]
            raise InputError(f"{options.file.name}: " + "\n  ".join(lines))
        return result

    if options.output:
        with guarded(options.output, options.take_over):
            study = load_study(options.output) if options.output.exists() else Study(())
            name = options.name or options.file.stem
            place = next(
                (at for at, part in enumerate(study.components) if part.name.casefold() == name.casefold()), None
            )
            target = target_of(study, place, options.how == "replace")
            result = read(target if place is not None else Target(options.time_unit))
            save_study(with_readings(study, name if place is None else place, result, target, limits), options.output)
    else:
        result = read(Target(options.time_unit))
    if options.json:
        notices = [notice.to_dict() for notice in result.notices]
        print(json.dumps({"readings": msgspec.to_builtins(result.readings), "notices": notices}, allow_nan=False))
        return
    if not options.output:
        write_csv(readings_sheet(result.readings), sys.stdout)
    print(*(notice.text for notice in result.notices), result.tally, sep="\n", file=sys.stderr)
