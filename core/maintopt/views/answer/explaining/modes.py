"""A part's failure modes side by side."""

import numpy as np

from maintopt.analysis import Analysis
from maintopt.models import Belief
from maintopt.numerics import floats
from maintopt.planning.what_if.mode_shares import mode_shares
from maintopt.policies.decision import Decision
from maintopt.progress import Watch
from maintopt.units import percent
from maintopt.views.answer.wording import interval_text
from maintopt.views.answer.yardstick import Yardstick
from maintopt.views.drawing.chart import DASHES, Axis, Chart, Series, round_up, rows_axis
from maintopt.views.drawing.page import Fact, Grid, Panel, shortened


def modes_panel(analysis: Analysis, decision: Decision, watch: Watch) -> Panel:
    shares, scale = mode_shares(analysis, decision, watch), Yardstick.of(analysis, decision)
    y, places = rows_axis([shortened(each.name, 22) for each in shares])
    failures, costs = 100 * floats([(each.of_failures, each.of_cost) for each in shares]).T
    series = [
        Series("Of the failures", 0 * places, places + 0.02, "main", "boxes", x2=failures, y2=places + 0.34),
        Series("Of the whole cost", 0 * places, places - 0.34, "warm", "boxes", x2=costs, y2=places - 0.02),
    ]
    rows = [
        [
            each.name,
            percent(each.of_failures),
            percent(each.of_cost),
            scale.amount(each.worth_removing),
            interval_text(each.without, analysis.interval_units) if each.without else "–",
        ]
        for each in shares
    ]
    rest = 1 - float(costs.sum()) / 100
    return Panel(
        [Chart("Each mode's share, if the advice is followed", Axis("Per cent", 100), y, series)],
        f"The other {percent(rest)} of the cost is planned work." if rest > 0.005 else "",
        Grid(["Mode", "Failures", "Cost", "Removing it is worth", "Interval then"], rows),
    )


def mode_facts(analysis: Analysis, belief: Belief) -> list[Fact]:
    assert belief.mean.by_mode is not None
    shares = belief.mean.by_mode.survival(np.zeros(1))[:, 0]
    commonest = analysis.active_modes[int(shares.argmax())].component.name
    return [("Left to fail, the commonest mode", f"{shortened(commonest, 40)} ({percent(float(shares.max()))})")]


def modes_by_age(analysis: Analysis, watch: Watch) -> Panel:
    assert analysis.belief is not None
    life = analysis.belief.mean
    end = round_up(float(life.rough_quantile(floats([0.9]))[0]))
    ages, by_mode = np.linspace(0, min(end, analysis.belief.known_until), 160), life.by_mode
    assert by_mode is not None
    failed = 100 * (by_mode.survival(np.zeros(1)) - by_mode.survival(ages))
    series = [
        Series(shortened(mode.component.name, 30), ages, failed[index], index, dash=DASHES[1 + index % 3])
        for index, mode in enumerate(analysis.active_modes)
    ]
    series.append(Series("All modes", ages, 100 * life.cdf(ages), "ink", bold=True))
    chart = Chart("Failed by each age", Axis(analysis.context.units.age_axis, end), Axis("Parts of 100", 100), series)
    return Panel([chart], "Choose a mode in the list of parts to see its own answers and model.")
