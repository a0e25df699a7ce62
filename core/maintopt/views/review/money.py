"""Where the money goes."""

import datetime

from maintopt.numerics import floats
from maintopt.review.jobs import ALL_TIME, YEAR, Period
from maintopt.review.plant import Order, Review, Spending
from maintopt.units import counted, percent, rough
from maintopt.views.drawing.chart import Chart
from maintopt.views.drawing.page import Grid, shortened
from maintopt.views.plant.plan_words import day_text
from maintopt.views.review.findings import bars

NO_ORDERS = "The review needs dated work orders. Import an export of them, and split it into parts."
_MOST_BARS = 10


def _day(day: int) -> str:
    return day_text(datetime.date.fromordinal(day))


def periods(review: Review) -> list[tuple[Period, str]]:
    """Those on offer. They count back from the end of the records."""
    if not (whole := review.extent):
        return [(ALL_TIME, "All years")]
    recent = [
        (Period(whole.last - years * YEAR + 1), "The last 12 months" if years == 1 else f"The last {years} years")
        for years in (1, 2, 3, 5, 10)
        if years * YEAR < whole.last - whole.first
    ]
    first, last = (datetime.date.fromordinal(day).year for day in (whole.first, whole.last))
    each_year = [
        (Period(datetime.date(year, 1, 1).toordinal(), datetime.date(year, 12, 31).toordinal()), str(year))
        for year in range(last, first - 1, -1)
    ]
    return [(ALL_TIME, "All years"), *recent, *each_year]


def money_headline(review: Review) -> str:
    lines, whole, units = review.by_part, review.extent, review.study.labels
    if whole is None:
        return NO_ORDERS
    if not lines:
        return "No failure lies in this period."
    when = f"from {_day(max(whole.first, review.period.first))} to {_day(min(whole.last, review.period.last))}"
    failures, total = counted(sum(line.failures for line in lines), "failure"), sum(line.cost for line in lines)
    if not total:
        return f"There were {failures} {when}. Their orders hold no costs, so they are ranked by number."
    leaders = [
        f"{ranked[0].name} takes {percent(ranked[0].cost / total)} {among}"
        for ranked, among in ((lines, "among the parts"), (review.by_machine, "among the machines"))
        if len(ranked) > 1
    ]
    return f"{failures} cost {units.amount(total, 3)} {when}." + (f" {', and '.join(leaders)}." if leaders else "")


def money_note(review: Review) -> str:
    priced = [each.part.name for each in review.parts if each.jobs.is_priced]
    others = len(review.study.components) - len(review.parts)
    notes = [
        "Failures include those that were repaired. Costs are as booked on their orders.",
        f"With no costs booked, {', '.join(priced[:3]) if len(priced) < 4 else counted(len(priced), 'part')} "
        "counts at its failure cost." * bool(priced),
        f"Left out for want of dated orders: {counted(others, 'part')}." * bool(others),
    ]
    return " ".join(filter(None, notes)) if review.by_part else ""


def _cost_header(review: Review) -> str:
    return f"Cost ({review.study.currency})" if review.study.currency else "Cost"


def spending_grid(review: Review, lines: list[Spending], what: str, most: int | None = None) -> Grid:
    total = sum(line.cost for line in lines)
    if rest := lines[most:] if most and len(lines) > most + 1 else []:
        others = Spending(counted(len(rest), "other"), sum(e.failures for e in rest), sum(e.cost for e in rest))
        lines = [*lines[:most], others]
    rows = [
        [line.name or "All", rough(line.failures, 12), rough(line.cost, 3), percent(line.cost / total) if total else ""]
        for line in lines
    ]
    return Grid([what, "Failures", _cost_header(review), "Share"], rows, (1, 2, 3))


def orders_grid(review: Review, orders: list[Order], of_a_part: bool) -> Grid:
    rows = [
        [
            _day(each.day),
            shortened(each.machine if of_a_part else each.part, 18),
            rough(round(each.cost), 12),
            each.text,
        ]
        for each in orders
    ]
    return Grid(["Date", "Machine" if of_a_part else "Part", _cost_header(review), "Text"], rows, (2,))


def money_charts(review: Review) -> list[Chart]:
    label, charts = review.study.currency or "Cost", []
    for what, lines in (("parts", review.by_part), ("machines", review.by_machine)):
        if len(lines) > 1 and lines[0].cost:
            names, costs = zip(*((line.name, line.cost) for line in lines[:_MOST_BARS]), strict=True)
            charts.append(bars(f"The {what} whose failures cost most", label, list(names), floats(costs)))
    return charts
