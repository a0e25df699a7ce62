"""Print the plan for all parts, or write its task list."""

import argparse
import locale
import sys
from contextlib import suppress
from pathlib import Path

from maintopt.cli.output import print_json
from maintopt.errors import InputError
from maintopt.files.exports import excel_marks, save_sheet
from maintopt.files.study_file import load_study
from maintopt.planning.pieces import plan_of
from maintopt.planning.results import plan_results
from maintopt.planning.task_list import UNTRIED, task_sheet
from maintopt.planning.totals import Totals
from maintopt.study.planning import date_of
from maintopt.views.plant.cautions import list_cautions
from maintopt.views.plant.first_page import plan_in_lines

_MARKS = {"comma": (",", "."), "semicolon": (";", ",")}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("study", help="a .maintopt file")
    parser.add_argument("--json", action="store_true", help="print all results as JSON")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="write the task list, as .xlsx or .csv")
    parser.add_argument("--date", default="", metavar="YYYY-MM-DD", help="when the running units had their ages")
    parser.add_argument("--separator", choices=_MARKS, help="of a CSV file; by default what your Excel expects")


def _own_marks() -> tuple[str, str]:
    with suppress(locale.Error):
        locale.setlocale(locale.LC_NUMERIC, "")
    is_comma = locale.localeconv()["decimal_point"] == ","
    locale.setlocale(locale.LC_NUMERIC, "C")
    return _MARKS["semicolon"] if is_comma else excel_marks()


def run(options: argparse.Namespace) -> None:
    path = options.output
    if path and path.suffix.lower() not in (".xlsx", ".csv"):
        raise InputError(f"'{path.name}' is not a kind of task list. End the name with .xlsx or .csv.")
    study = load_study(options.study)
    if date_of(options.date, "--date"):
        study = study.but(plan=study.plan.but(date=options.date))
    plan = plan_of(study, all_cores=True)
    if path:
        save_sheet(task_sheet(plan), path, _MARKS.get(options.separator) or _own_marks())
        for row in plan.rows:
            if not row.source:
                print(f"'{row.component.name}' is not in the list: it has no interval yet.", file=sys.stderr)
        if cautions := list_cautions(plan):
            print(cautions, file=sys.stderr)
        print(f"Wrote {path.name}, with due dates counted from {plan.date}. {UNTRIED}", file=sys.stderr)
    if options.json:
        print_json(plan_results(plan))
    elif not path:
        print("\n".join(plan_in_lines(Totals(plan))))
