"""What stands out: a sentence and a plot for each finding."""

import datetime

import numpy as np
from numpy.typing import NDArray

from maintopt.numerics import Array, floats
from maintopt.review.findings import SOON, Finding
from maintopt.review.jobs import YEAR, Jobs
from maintopt.review.plant import PartReview, Review, clear_findings
from maintopt.study import Component, Study
from maintopt.units import Units, counted, rough
from maintopt.views.drawing.chart import Axis, Chart, Colour, Series, axis_over, rows_axis, steps
from maintopt.views.drawing.page import shortened

_MOST_BARS, _MOST_STEPS, _WEEKS = 10, 400, 8


def finding_sentence(jobs: Jobs, finding: Finding, units: Units) -> str:
    """With its money, and the next step."""
    found, usual = finding.figures

    def money(form: str) -> str:
        return form.format(f"{units.amount(finding.money)} a year") if finding.money > 0 else ""

    if finding.kind == "bad_actor":
        how = f" {rough(found / usual)} times as often as the others" if usual else ""
        name = jobs.history.machines[finding.machine] + " alone" * (not usual)
        if (end := int(jobs.end[finding.machine])) < jobs.end.max() - YEAR:
            year = datetime.date.fromordinal(end).year
            return f"Until {year}, {name} failed{how}{money(', {}')}. See that no other machine shares the cause."
        return f"{name} fails{how}{money(', {}')}. Look at its duty and installation."
    if finding.kind == "repeats":
        return (
            f"{counted(found, 'failure')} came within {SOON} days of the last job, where chance gives "
            f"{rough(usual) if usual >= 1 else 'under 1'}{money('; the rest cost {}')}. Check workmanship and spares."
        )
    rates = f"from {rough(usual)} to {rough(found)} a year on each machine"
    if finding.kind == "rising":
        return f"Failures are rising, {rates}{money(', {} more')}. Ask what has changed: age, duty or supplier."
    return f"Failures are falling, {rates}{money(', {} less')}. Find out what helped, and that all are still booked."


def finding_subject(review: Review, each: PartReview, finding: Finding) -> str:
    return each.part.name + " (could be chance)" * (not review.is_clear(finding))


def finding_for(study: Study, part: Component) -> str:
    """The one that could help a part most; empty if there is none."""
    found = (pair for pair in clear_findings(study, part) if pair[1].kind != "falling")
    return next((finding_sentence(*pair, study.labels) for pair in found), "")


def findings_headline(review: Review) -> str:
    clear = sum(review.is_clear(finding) for _, finding in review.findings)
    weak, parts = len(review.findings) - clear, counted(len(review.parts), "part")
    if not review.findings:
        return f"Nothing stands out in {parts}: no machine, no trend, and no failures that come back."
    first = f"{counted(clear, 'thing stands', 'things stand')} out" if clear else "nothing stands out clearly"
    return f"Among {parts}, {first}." + (f" {counted(weak, 'weaker sign')} could be chance." if weak else "")


def finding_chart(name: str, jobs: Jobs, finding: Finding) -> Chart:
    draw = {"bad_actor": _machines, "repeats": _gaps}.get(finding.kind, _cumulative)
    return draw(shortened(name, 30), jobs, finding)


def bars(title: str, label: str, names: list[str], values: Array, marked: int = -1) -> Chart:
    y, places = rows_axis([shortened(name, 22) for name in names])
    groups: dict[Colour, NDArray[np.bool_]] = {
        "main": np.arange(len(names)) != marked,
        "warm": np.arange(len(names)) == marked,
    }
    series = [
        Series("", np.zeros(some.sum()), places[some] - 0.3, colour, "boxes", x2=values[some], y2=places[some] + 0.3)
        for colour, some in groups.items()
    ]
    return Chart(title, axis_over(label, values), y, series)


def _machines(name: str, jobs: Jobs, finding: Finding) -> Chart:
    rates = YEAR * jobs.by_machine(jobs.counted) / np.maximum(jobs.watched, 1)
    others = [at for at in np.argsort(-rates).tolist() if jobs.watched[at] and at != finding.machine]
    shown = others if len(others) < _MOST_BARS else others[: _MOST_BARS - 2]
    names, values = [jobs.history.machines[at] for at in (finding.machine, *shown)], rates[[finding.machine, *shown]]
    if len(shown) < len(others):
        names, values = [*names, "Mean of the others"], np.r_[values, finding.figures[1]]
    return bars(f"{name}: failures by machine", "Failures a year", names, floats(values), 0)


def _gaps(name: str, jobs: Jobs, finding: Finding) -> Chart:
    weeks, gaps = floats(np.arange(_WEEKS)), jobs.gaps[jobs.counted]
    counts = floats(np.histogram(gaps[np.isfinite(gaps)], SOON * np.arange(_WEEKS + 1) + 0.5)[0])
    rates = (jobs.by_machine(jobs.counted) / np.maximum(jobs.watched, 1))[jobs.machine]
    by_chance = -np.diff(np.exp(-SOON * np.outer(np.arange(_WEEKS + 1), rates)).sum(axis=1))
    series = [
        Series("Failures", weeks + 0.6, 0 * weeks, "main", "boxes", x2=weeks + 1.4, y2=counts),
        Series("By chance", weeks + 1, floats(by_chance), "ink", dash="dashed"),
    ]
    x = Axis("Week after the last job", _WEEKS + 0.5, 0.5, names=tuple((at, str(at)) for at in range(1, _WEEKS + 1)))
    return Chart(f"{name}: how soon it fails again", x, axis_over("Failures", counts, by_chance), series)


def _cumulative(name: str, jobs: Jobs, finding: Finding) -> Chart:
    some, days = jobs.watched > 0, np.sort(jobs.day[jobs.counted])
    first, last = int(jobs.start[some].min()), int(jobs.end[some].max())
    at = np.unique(np.r_[first, days[:: len(days) // _MOST_STEPS + 1], last])
    grid, rates = np.linspace(first, last, 60), jobs.by_machine(jobs.counted) / np.maximum(jobs.watched, 1)
    steady = np.clip(grid[:, None] - jobs.start, 0, jobs.watched) @ rates
    series = [
        steps("Failures so far", floats(at), floats(np.searchsorted(days, at, "right")), "main"),
        Series("At a steady rate", floats(grid), floats(steady), "ink", dash="dashed"),
    ]
    return Chart(f"{name}: failures over time", _calendar(first, last), axis_over("Failures", steady), series)


def _calendar(first: int, last: int) -> Axis:
    start, end = map(datetime.date.fromordinal, (first, last))
    months = (1,) if last - first > 1000 else range(1, 13, 3 if last - first > 300 else 1)
    dates = (datetime.date(year, month, 1) for year in range(start.year, end.year + 1) for month in months)
    names = tuple(
        (each.toordinal(), each.isoformat()[: 4 if len(months) == 1 else 7]) for each in dates if start <= each <= end
    )
    return Axis("Date", last, first, names=names)
