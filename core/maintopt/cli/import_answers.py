"""`maintopt import --answers`: print the experts' answers in a SHELF file."""

import argparse
import json
import sys

from maintopt.files.shelf import read_shelf
from maintopt.study.base import require
from maintopt.units import Units
from maintopt.views.evidence.answer_kinds import answer_in_words


def print_answers(options: argparse.Namespace) -> None:
    require(
        not getattr(options, "output", None),
        "--answers only prints. To add the answers to a study, use Interview > Read a SHELF file in the window.",
    )
    require(
        not (options.source_unit and options.time_unit and options.source_unit != options.time_unit),
        "--answers converts no units. Leave out --source-unit, and give the part the file's unit.",
    )
    found = read_shelf(options.file, options.sheet, options.encoding)
    if options.json:
        print(json.dumps(found.to_dict(), allow_nan=False))
        return
    for judgment in found.judgments:
        print(f"{judgment.expert}: {answer_in_words(judgment, Units(options.time_unit or 'time units'))}")
    for notice in found.notices:
        print(notice.text, file=sys.stderr)
