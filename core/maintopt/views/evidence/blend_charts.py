"""The blend's life curve against the records, and the probability plot of the two fits."""

import numpy as np

from maintopt.analysis import Analysis
from maintopt.models.blend import BlendBelief
from maintopt.models.blend.fits import CONFIDENCE, Fit
from maintopt.models.blend.turnbull import Estimate, turnbull
from maintopt.numerics import Array, floats
from maintopt.numerics.binning import thinned
from maintopt.progress import Watch
from maintopt.units import percent
from maintopt.views.drawing.chart import Axis, Chart, Colour, Series, band, round_up, steps
from maintopt.views.drawing.page import Panel

_MOST_POINTS = 300
_LEAST_DROP = 1e-3  # of the share failed so far; less is what the estimate's iteration leaves over


def life_panel(analysis: Analysis, watch: Watch) -> Panel:
    belief, records, pool = analysis.belief, analysis.component.records, analysis.pool
    assert belief is not None
    oldest = float(records.time.max(initial=0))
    end = round_up(max(min(belief.mean.percentile(96), np.inf if pool else 3 * oldest), 1.05 * oldest))
    ages = np.linspace(0, end, 160)
    ranges = np.quantile(belief.draws().survival(ages), [0.05, 0.95], axis=0)
    series = [band("Likely range", ages, 100 * ranges)]
    if pool:
        series.append(Series("Experts alone", ages, 100 * pool.life.survival(ages), "warm", dash="dashed"))
    series.append(Series("Life curve", ages, 100 * belief.mean.survival(ages), bold=True))
    watch(0.4)
    estimate, note = turnbull(records, watch), ""
    if len(estimate.ages):
        at_start = 100 * float(belief.mean.survival(floats([estimate.start]))[0])
        if records.has_last_good:
            # Between two looks the records say nothing, so no line joins them.
            series.append(Series("Records alone", estimate.ages, at_start * estimate.alive, "ink", "points"))
        else:
            shown = np.union1d(_drops(estimate, 0), [len(estimate.ages) - 1])
            times, alive = np.r_[estimate.start, estimate.ages[shown]], np.r_[1, estimate.alive[shown]]
            series.append(steps("Records alone", times, at_start * alive))
        note = _late_start(analysis, estimate, "the life curve")
    x, y = Axis(analysis.context.units.age_axis, end), Axis("Parts of 100", 100)
    return Panel([Chart("Parts still working at each age", x, y, series)], note)


def _drops(estimate: Estimate, least: float) -> np.typing.NDArray[np.intp]:
    falls = -np.diff(estimate.alive, prepend=1.0) > least * (1 - estimate.alive)
    return thinned(floats(np.flatnonzero(falls)), _MOST_POINTS).astype(np.intp)


def _late_start(analysis: Analysis, estimate: Estimate, curve: str) -> str:
    if not estimate.start:
        return ""
    age = analysis.context.units.span(estimate.start)
    return f"Too few parts were watched before the age of {age}, so the records start from {curve} there."


def probability_panel(analysis: Analysis, watch: Watch) -> Panel:
    belief, records = analysis.belief, analysis.component.records
    assert isinstance(belief, BlendBelief)
    weibull, lognormal = belief.fits.weibull, belief.fits.lognormal
    estimate = turnbull(records, watch)
    start = floats([estimate.start])
    at_start = float((1 - weibull.failed_by(start)[1] if weibull else belief.mean.survival(start))[0])
    shown = _drops(estimate, _LEAST_DROP if records.has_last_good else 0)
    # A failure of known age is drawn at the middle of its step, and one found later where it was found.
    alive = estimate.alive if records.has_last_good else (estimate.alive + np.r_[1, estimate.alive[:-1]]) / 2
    times, shares = estimate.ages[shown], 100 * (1 - at_start * alive[shown])
    times, shares = times[shares < 99.999], shares[shares < 99.999]
    lowest = float(np.clip(shares.min(initial=2) / 2, 1e-4, 1))
    y = Axis("Failed (%)", float(max(99, 50 + shares.max(initial=0) / 2)), lowest, "weibull")
    x = _age_axis(analysis, times if len(times) else records.time[records.failed], weibull or lognormal, y)
    series = [*_fitted("Weibull", weibull, "main", x), *_fitted("Lognormal", lognormal, "warm", x)]
    series.sort(key=lambda each: each.kind != "band")
    method = "Turnbull" if records.has_last_good else "Kaplan–Meier"
    series.append(Series(f"Records ({method})", times, shares, "ink", "points"))
    if weibull or lognormal:
        note = f"The fits use the records alone, with {percent(CONFIDENCE)} bounds. A straight line is a Weibull life."
    else:
        note = "The records alone fix no curve yet."
    late = _late_start(analysis, estimate, "the Weibull fit" if weibull else "the life curve")
    return Panel([Chart("Probability plot", x, y, series)], f"{note} {late}".strip())


def _age_axis(analysis: Analysis, times: Array, fit: Fit | None, y: Axis) -> Axis:
    """Over the failures, and some way along the fit."""
    first, last = np.log([times.min(), times.max()])
    if fit:
        low, high = fit.log_ages(floats([y.low, y.high]) / 100)
        first, last = np.clip(low, first - 1, first), np.clip(high, last, last + 1.5)
    return Axis(analysis.context.units.age_axis, float(np.exp(last + 0.2)), float(np.exp(first - 0.2)), "log")


def _fitted(name: str, fit: Fit | None, colour: Colour, x: Axis) -> list[Series]:
    if fit is None:
        return []
    ages = np.geomspace(x.low, x.high, 80)
    low, middle, high = np.clip(100 * fit.failed_by(ages), 1e-12, 100 - 1e-9)
    line = Series(f"{name} fit", ages, middle, colour, bold=True, dash="solid" if colour == "main" else "dashed")
    return [band("", ages, floats([low, high]), colour), line]
