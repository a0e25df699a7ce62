"""Prints each figure beside its baseline from the same run, as a Markdown table."""

import argparse

from benchmarks import blend, cores, coverage, importing, mathematics, modes, planning, review, scaling, wear, window
from maintopt_gui.self_test import scratch_home

parser = argparse.ArgumentParser(prog="launch.py benchmark", description=__doc__)
parser.add_argument("--peers", action="store_true", help="also time SurPyval and RePyability")
parser.add_argument("groups", nargs="*", help="such as analyses or stalls; or coverage alone")
parser.add_argument("--lasers", metavar="FILE", help="real readings with a limit of 10, in place of made-up ones")
options = parser.parse_args()

if options.groups == ["coverage"]:
    coverage.coverage()
else:
    with scratch_home() as folder:
        groups = {
            "peers": lambda: mathematics.against_peers(options.peers),
            "analyses": mathematics.full_analyses,
            "blend": lambda: blend.blend(options.peers),
            "wear": lambda: wear.wear(options.peers, options.lasers),
            "modes": modes.five_modes,
            "planning": planning.planning,
            "commands": lambda: cores.commands(folder),
            "plant": cores.plan_in_the_window,
            "drag": cores.drag_to_advice,
            "start": lambda: window.start_up(folder),
            "importing": lambda: importing.importing(folder),
            "review": lambda: review.review(folder),
            "alarms": review.false_alarms,
            "scaling": lambda: scaling.scaling(folder),
            "feedback": window.feedback,
            "stalls": lambda: window.stalls(folder),
        }
        if unknown := set(options.groups) - set(groups):
            parser.error(f"there is no group '{unknown.pop()}'. Use {', '.join(groups)}")
        print("| Work | MaintOpt | Baseline | Goal | |\n|---|---|---|---|---|")
        for name in options.groups or groups:
            groups[name]()
