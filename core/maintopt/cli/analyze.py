"""Print each part's advice."""

import argparse
import math
from collections.abc import Iterator
from functools import partial

from maintopt.analysis import Analysis, Context, analyze_in
from maintopt.cli.output import print_json
from maintopt.doubts import doubts, is_doubt
from maintopt.errors import InputError
from maintopt.files.study_file import load_study
from maintopt.parallel import on_all_cores
from maintopt.study import Component
from maintopt.summary import summarize
from maintopt.units import percent, rough
from maintopt.views.answer.action import SAID_IN_THE_ACTION
from maintopt.views.answer.explaining.details import decision_facts
from maintopt.views.answer.recommendation import advice, answer
from maintopt.views.evidence.models import model_facts


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("study", help="a .maintopt file")
    parser.add_argument("--json", action="store_true", help="print all results as JSON")
    parser.add_argument("--details", action="store_true", help="also print the figures behind each answer")
    parser.add_argument(
        "--at", default="", metavar="T1,T2", help="ages at which to give the survival and the cost rate"
    )


def _ages(text: str) -> list[float]:
    try:
        ages = [float(part) for part in text.split(",")] if text else []
    except ValueError:
        ages = [math.nan]
    if not all(0 <= age < math.inf for age in ages):
        raise InputError(f"--at '{text}' is not a list of ages. Give numbers from 0 up, like --at 6,12.5")
    return ages


def run(options: argparse.Namespace) -> None:
    ages, study = _ages(options.at), load_study(options.study)
    describe = partial(_as_data if options.json else _as_text, Context.of(study), ages, options.details)
    found = on_all_cores(describe, study.components)
    if options.json:
        print_json({"components": found})
    elif found:
        print(*found, sep="\n")


def _as_data(context: Context, ages: list[float], detailed: bool, part: Component) -> object:
    return summarize(analyze_in(part, context), ages)


def _as_text(context: Context, ages: list[float], detailed: bool, part: Component) -> object:
    return "\n  ".join(_lines(analyze_in(part, context), ages, detailed))


def _lines(analysis: Analysis, ages: list[float], detailed: bool) -> Iterator[str]:
    found, units = answer(analysis), analysis.context.units
    yield f"{analysis.component.name}: {found.action} {found.leeway}".strip()
    yield from found.lines
    if analysis.downtime_decision:
        yield f"For least downtime: {advice(analysis, downtime=True)}"
    if detailed:
        facts = decision_facts(analysis, analysis.decision) + model_facts(analysis, detailed=True)
        yield from (f"{label}: {value}" for label, value in facts)
    for age in ages if analysis.belief else ():
        at = summarize(analysis, [age])["at"]
        cost = f", {rough(rate, 3)} {units.cost_rate}" if at["cost_rate"] and (rate := at["cost_rate"][0]) else ""
        yield f"At {units.span(age)}: {percent(at['survival'][0])} still working{cost}"
    unsaid = [each for each in analysis.notices if each.text != analysis.lack and each.code not in SAID_IN_THE_ACTION]
    yield from (f"To check: {notice.text}" for notice in doubts(unsaid))
    yield from (f"Note: {notice.text}" for notice in unsaid if not is_doubt(notice))
