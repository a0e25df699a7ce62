"""Score an Excalibur panel by Cooke's classical model."""

import argparse
import sys
from pathlib import Path

from maintopt.cli.output import print_json
from maintopt.files.excalibur import read_excalibur
from maintopt.pooling.classical import weigh


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="a .dtt file, with its .rls beside it")
    parser.add_argument("--json", action="store_true", help="print the scores as JSON")


def run(options: argparse.Namespace) -> None:
    weighing = weigh(read_excalibur(options.file))
    if options.json:
        print_json(weighing.to_dict())
        return
    print(f"{'':<16}{'calibration':>12}{'information':>13}{'optimised weight':>18}")
    for name, score in weighing.experts.items():
        weight = weighing.pools["optimised"].weights[name]
        print(f"{name:<16}{score.calibration:>12.3g}{score.information:>13.3f}{weight:>18.3f}")
    for name, pool in weighing.pools.items():
        print(f"{name + ' pool':<16}{pool.score.calibration:>12.3g}{pool.score.information:>13.3f}")
    for notice in weighing.notices:
        print(notice.text, file=sys.stderr)
