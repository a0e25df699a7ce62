"""Write a report as PDF, HTML or xlsx. No display is needed."""

import argparse
from importlib.metadata import entry_points
from pathlib import Path

from maintopt.errors import InputError
from maintopt.files.study_file import load_study


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("study", help="a .maintopt file")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FILE", help="a .pdf, .html or .xlsx file")
    parser.add_argument("--anonymise", action="store_true", help="call the experts Expert A, Expert B and so on")


def run(options: argparse.Namespace) -> None:
    study = load_study(options.study)
    try:
        write = entry_points(group="maintopt.reports")["write"].load()
    except (KeyError, ImportError) as error:
        raise InputError(
            f"The report writer cannot be loaded ({error}). Install MaintOpt and Qt's system libraries, "
            "as the manual's page on installing describes."
        ) from error
    write(study, options.output, options.anonymise)
