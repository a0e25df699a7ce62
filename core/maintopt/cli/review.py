"""Print where the money goes, what stands out, and how the adopted decisions held."""

import argparse
from collections.abc import Iterator

from maintopt.cli.output import print_json
from maintopt.files.study_file import load_study
from maintopt.review.jobs import ALL_TIME, Period
from maintopt.review.plant import Review, review_of
from maintopt.review.results import review_results
from maintopt.study.base import require
from maintopt.study.planning import date_of
from maintopt.views.drawing.page import Grid
from maintopt.views.review.findings import finding_sentence, finding_subject, findings_headline
from maintopt.views.review.money import money_headline, money_note, spending_grid
from maintopt.views.review.outcomes import outcome_sentence, outcomes_headline

_MOST_RANKED = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("study", help="a .maintopt file")
    parser.add_argument("--json", action="store_true", help="print all results as JSON")
    parser.add_argument("--since", default="", metavar="YYYY-MM-DD", help="the first day for the money and findings")
    parser.add_argument("--until", default="", metavar="YYYY-MM-DD", help="their last day")


def run(options: argparse.Namespace) -> None:
    since, until = date_of(options.since, "--since"), date_of(options.until, "--until")
    period = Period(since.toordinal() if since else ALL_TIME.first, until.toordinal() if until else ALL_TIME.last)
    require(period.first <= period.last, "--since is after --until. Swap them.")
    review = review_of(load_study(options.study), period)
    if options.json:
        print_json(review_results(review))
    else:
        print("\n".join(_lines(review)))


def _lines(review: Review) -> Iterator[str]:
    units = review.study.labels
    yield money_headline(review)
    if not review.parts:
        return
    for lines, what in ((review.by_part, "Part"), (review.by_machine, "Machine")):
        yield from ("", *_aligned(spending_grid(review, lines, what, _MOST_RANKED))) if len(lines) > 1 else ()
    yield from (money_note(review), "", findings_headline(review))
    for each, finding in review.findings:
        yield f"  {finding_subject(review, each, finding)}: {finding_sentence(each.jobs, finding, units)}"
    yield from ("", outcomes_headline(review))
    for each, outcome in review.outcomes:
        yield f"  {each.part.name}{' (needs review)' * bool(outcome.alarm)}: {outcome_sentence(each, outcome, units)}"


def _aligned(grid: Grid) -> Iterator[str]:
    rows = [grid.headers, *grid.rows]
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    for row in rows:
        cells = ((str.rjust if at in grid.numeric else str.ljust)(cell, widths[at]) for at, cell in enumerate(row))
        yield "  " + "  ".join(cells).rstrip()
