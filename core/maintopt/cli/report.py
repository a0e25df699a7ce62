"""Write a report as PDF, HTML or xlsx. No display is needed."""

import argparse
import sys
from importlib.metadata import entry_points
from pathlib import Path

from maintopt.errors import InputError
from maintopt.files.study_file import load_study
from maintopt.study.experts.anonymity import remaining_text
from maintopt.views.plant.first_page import FEW_PARTS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("study", help="a .maintopt file")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FILE", help="a .pdf, .html or .xlsx file")
    parser.add_argument(
        "--anonymise",
        action="store_true",
        help="call the experts Expert A, Expert B and so on, and list the free text that remains",
    )
    parser.add_argument(
        "--no-free-text", action="store_true", help="anonymise, and leave out reasons, notes and descriptions too"
    )
    parser.add_argument(
        "--details",
        action=argparse.BooleanOptionalAction,
        help=f"add each part's plots, records and model; unasked, a study of up to {FEW_PARTS} parts gets them",
    )
    parser.add_argument("--prepared-by", default="", metavar="NAME", help="in place of the name that the study holds")
    parser.add_argument("--approved-by", default="", metavar="NAME", help="likewise")


def run(options: argparse.Namespace) -> None:
    study = load_study(options.study)
    names = {key: name for key in ("prepared_by", "approved_by") if (name := getattr(options, key))}
    study = study.but(plan=study.plan.but(**names))
    try:
        write = entry_points(group="maintopt.reports")["write"].load()
    except (KeyError, ImportError) as error:
        raise InputError(
            f"The report writer cannot be loaded ({error}). Install MaintOpt and Qt's system libraries, "
            "as the manual's page on installing describes."
        ) from error
    anonymise, keeps_text = options.anonymise or options.no_free_text, not options.no_free_text
    if anonymise and (lines := remaining_text(study, keeps_text)):
        print("This text remains. Read it for anything that gives a person away:", *lines, sep="\n  ", file=sys.stderr)
        if keeps_text:
            print("To leave out all but the names of parts, modes and packages, give --no-free-text.", file=sys.stderr)
    write(study, options.output, anonymise, keeps_text, options.details)
