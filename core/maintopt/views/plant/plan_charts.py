"""The plan's charts: where the money is, and the work by month."""

from collections.abc import Sequence

import numpy as np

from maintopt.numerics import Array, floats
from maintopt.planning.clocks import Periods
from maintopt.planning.totals import Totals
from maintopt.units import counted
from maintopt.views.drawing.chart import Axis, Chart, Colour, Series, axis_over, round_up, rows_axis
from maintopt.views.drawing.page import shortened
from maintopt.views.plant.plan_words import exactly, month_name

_MOST_BARS = 12


def _at_most(most: int, bars: list[tuple[str, float]]) -> list[tuple[str, float]]:
    """The last ones share one bar, so that all still add up to the total."""
    rest = bars[most - 1 :]
    return bars if len(rest) < 2 else [*bars[: most - 1], (counted(len(rest), "other"), sum(each for _, each in rest))]


def _ranking(title: str, amounts: Sequence[tuple[str, float]], currency: str, colour: Colour) -> Chart:
    gains, losses = (
        sorted((each for each in amounts if sign * each[1] > 0), key=lambda each: -abs(each[1])) for sign in (1, -1)
    )
    losses = _at_most(max(_MOST_BARS - len(gains), _MOST_BARS // 3), losses)
    bars = _at_most(_MOST_BARS - len(losses), gains) + losses[::-1]
    values = floats([amount for _, amount in bars])
    y, places = rows_axis([shortened(name, 26) for name, _ in bars])
    low, high = (round_up(1.08 * end) if end else 0.0 for end in (-values.min(initial=0), values.max(initial=0)))

    def boxes(label: str, colour: Colour, some: Array) -> Series:
        at = places[some > 0]
        return Series(label, np.zeros(len(at)), at - 0.3, colour, "boxes", x2=values[some > 0], y2=at + 0.3)

    series = [boxes("Saves" if low else "", colour, values), *[boxes("Costs more", "warm", -values)] * bool(low)]
    return Chart(title, Axis(f"{currency or 'Cost'} a year", high or 0.1 * low or 1.0, -low), y, series)


def savings_sentence(totals: Totals) -> str:
    """How the bars add up."""
    savings = [totals.money(line)[2] for line in totals.lines]
    saved, spent = sum(each for each in savings if each > 0), -sum(each for each in savings if each < 0)
    money = f"{totals.plan.study.currency} a year".strip()
    if not (saved or spent):
        return "The plan costs the same as today." if totals.priced else "No part has yearly figures yet."
    if not (saved and spent):
        return f"The changes {'save' if saved else 'cost'} {exactly(saved or spent)} {money}."
    net = f"{'saves' if saved >= spent else 'costs'} {exactly(abs(totals.saving))}"
    return f"Some changes save {exactly(saved)} {money}, and others cost {exactly(spent)}. In all, that {net}."


def ranking_charts(totals: Totals) -> list[Chart]:
    rows, currency = totals.priced, totals.plan.study.currency
    savings = [(row.component.name, totals.money(row)[2]) for row in rows]
    savings += [(f"Set-up: {each.name}", totals.money(each)[2]) for each in totals.set_ups]
    unknown = [(row.component.name, row.regret or 0) for row in rows if (row.regret or 0) > totals.step / 10]
    return [
        _ranking("Where the saving is", savings, currency, "main"),
        _ranking("What a surer interval could save", unknown, currency, "good"),
    ]


def period_names(periods: Periods) -> list[str]:
    names = {
        "month": [f"{month_name(start)} ’{start.year % 100:02}" for start in periods.starts],
        "quarter": [f"Q{(start.month + 2) // 3} ’{start.year % 100:02}" for start in periods.starts],
    }
    return names.get(periods.name) or [str(start.year) for start in periods.starts]


def period_charts(totals: Totals) -> list[Chart]:
    (jobs, planned, failures), periods = totals.by_period, totals.periods
    places = floats(np.arange(len(jobs)))
    x = Axis("", len(jobs) - 0.5, -0.5, names=tuple(zip(places.tolist(), period_names(periods), strict=True)))

    def bars(label: str, low: Array, high: Array, colour: Colour) -> Series:
        return Series(label, places - 0.4, low, colour, "boxes", x2=places + 0.4, y2=high)

    none, money = np.zeros(len(jobs)), totals.plan.study.currency or "Cost"
    return [
        Chart(f"Planned jobs by {periods.name}", x, axis_over("Jobs", jobs), [bars("", none, jobs, "main")]),
        Chart(
            f"Budget by {periods.name}",
            x,
            axis_over(money, planned + failures),
            [bars("Planned work", none, planned, "main"), bars("Failures", planned, planned + failures, "warm")],
        ),
    ]
