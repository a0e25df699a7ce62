"""A part that is kept in days or weeks is plotted in the unit in which its answer is said."""

from dataclasses import replace
from functools import partial

from maintopt.analysis import Analysis
from maintopt.numerics import floats
from maintopt.progress import Watch
from maintopt.units import Units
from maintopt.views.drawing.chart import Chart
from maintopt.views.drawing.page import Panel, Sections


def plot_units(analysis: Analysis) -> Units:
    """Their `factor` leads from the part's own unit to the plots'. A chosen unit for intervals is left alone."""
    own = analysis.context.units
    if own.time not in ("day", "week") or analysis.component.interval_unit or analysis.belief is None:
        return own
    interval = analysis.decision.interval if analysis.decision else None
    said = replace(
        own, shown_in=own.rounded(interval or float(analysis.belief.mean.rough_quantile(floats([0.5]))[0]))[1]
    )
    return said if said.factor < 1 else own


def in_plot_units(chart: Chart, analysis: Analysis) -> Chart:
    """Only an axis of ages or intervals changes."""
    own, units = analysis.context.units, plot_units(analysis)
    name, _, unit = chart.x.label.partition(" (")
    if units.factor == 1 or name not in ("Age", "Interval") or unit != f"{own.times})" or chart.x.names:
        return chart
    factor = units.factor
    x = replace(chart.x, label=f"{name} ({units.times})", low=chart.x.low * factor, high=chart.x.high * factor)
    series = [
        replace(
            each,
            label="Advice" if each.label.startswith("Advice: ") else each.label,
            x=each.x * factor,
            x2=None if each.x2 is None else each.x2 * factor,
        )
        for each in chart.series
    ]
    return replace(chart, x=x, series=series)


def sections_in_plot_units(sections: Sections, analysis: Analysis) -> Sections:
    def build(title: str, watch: Watch) -> Panel:
        panel = sections[title](watch)
        return replace(panel, charts=[in_plot_units(chart, analysis) for chart in panel.charts])

    return {title: partial(build, title) for title in sections}
