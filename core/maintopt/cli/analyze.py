"""Print each component's recommendation."""

import argparse
import json
import math

from maintopt.analysis import analyze
from maintopt.errors import InputError
from maintopt.files.study_file import load_study
from maintopt.summary import summarize
from maintopt.units import number, percent
from maintopt.views.recommendation import decision_facts, headline


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("study", help="a .maintopt file")
    parser.add_argument("--json", action="store_true", help="print all results as JSON")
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
    analyses = (analyze(component, study) for component in study.components)
    if options.json:
        print(json.dumps({"components": [summarize(each, ages) for each in analyses]}, indent=2, allow_nan=False))
        return
    for analysis in analyses:
        print(headline(analysis))
        for label, value in decision_facts(analysis, analysis.decision, study.labels.cost_rate):
            print(f"  {label}: {value}")
        if analysis.downtime_decision:
            print(f"  {headline(analysis, downtime=True)}")
        for age in ages if analysis.belief else ():
            at = summarize(analysis, [age])["at"]
            cost = (
                f", {number(rate)} {study.labels.cost_rate}" if at["cost_rate"] and (rate := at["cost_rate"][0]) else ""
            )
            print(f"  At {study.labels.span(age)}: {percent(at['survival'][0])} still working{cost}")
        for notice in analysis.notices:
            print(f"  Note: {notice.text}")
