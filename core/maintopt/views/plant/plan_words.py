"""A line of the plan in words."""

import datetime
import math

from maintopt.planning.rows import PlanRow, Spread
from maintopt.planning.tasks import verb
from maintopt.policies.optimiser import WINDOW
from maintopt.study import Study
from maintopt.study.conversion import calendar_use
from maintopt.units import Units, counted, number, percent, rough
from maintopt.views.answer.tasks import words_for

_SOURCES = {"advice": "Advice", "slot": "Slot", "package": "Package", "adopted": "Adopted", None: ""}
_ALARMS = {"limit_broken": "Breaks its limit", "limit_unreachable": "Limit not met", "review": "Review"}
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def month_name(date: datetime.date) -> str:
    return _MONTHS[date.month - 1]


def day_text(date: datetime.date) -> str:
    return f"{date.day} {month_name(date)} {date.year}"


def exactly(amount: float) -> str:
    """For money that is rounded already."""
    return rough(amount, 12) if amount else "0"


def interval_text(row: PlanRow) -> str:
    """An adopted interval is said as it was adopted, even where a maintenance system needs a whole number."""
    if not (row.every and row.planned):
        return ""
    is_inexact = row.source == "adopted" and not math.isclose(row.every.length, row.planned, rel_tol=1e-6)
    if is_inexact:
        return row.units.span(row.planned)
    is_foreign = calendar_use(row.every.unit) and not calendar_use(row.units.time)
    return f"{row.every.text} ({Units(row.units.time).about(row.every.length)})" if is_foreign else row.every.text


def what_to_ask(row: PlanRow, study: Study) -> str:
    """For a part with no advice."""
    part = row.component
    if row.has("limit_unreachable"):
        return "No interval meets the limit"
    topics = {notice.topic for notice in row.notices if notice.code == "needs_information"}
    if "cost" in topics:
        if part.policy.cost.failure is not None and part.policy.cost.preventive is None:
            return "Ask a planner what its planned work costs"
        return "Ask what its work and failures cost"
    if not part.model.uses_lives and not part.model.holds_histories:
        return "Answer the Model tab's questions"
    if part.model.holds_histories:
        return "Ask for the units' repair histories"
    unasked = (each for each in study.experts if each.name not in part.experts)
    return f"Ask {next((each.name for each in unasked), 'an expert')} how long it lasts"


def action(row: PlanRow, study: Study) -> str:
    if row.source is None:
        return what_to_ask(row, study)
    words = words_for(row.component)
    return words.brief.format(verb=verb(row), every=interval_text(row)) if row.every else words.idle


def alarm(row: PlanRow) -> str:
    return next((words for code, words in _ALARMS.items() if row.has(code)), "")


def basis(row: PlanRow) -> str:
    return alarm(row) or _SOURCES[row.source]


def advised(row: PlanRow) -> str:
    return row.advised.text if row.advised else "none" if row.decided else ""


def leeway(row: PlanRow) -> str:
    return row.units.leeway(*row.window, (row.advised.count, row.advised.unit)) if row.window and row.advised else ""


def today_text(row: PlanRow) -> str:
    return row.units.span(today) if (today := row.component.current_interval) else "none"


def decided_by(row: PlanRow) -> str:
    """A sentence on where the planned interval comes from, unless that is the advice."""
    if adopted := row.component.adopted:
        on = f" on {adopted.date}" if adopted.date else ""
        return f"Adopted{on}" + (f": {adopted.reason.rstrip('.')}." if adopted.reason else ".")
    if row.source == "package":
        return f"It follows the stops of the package '{row.package}'."
    return "That is the cheapest choice that the site's slots leave." if row.source == "slot" else ""


def adoption_words(row: PlanRow) -> str:
    """What an adopted interval comes to."""
    if row.has("limit_broken"):
        return "That breaks the limit."
    if row.excess is None:
        return "Its cost cannot be told yet, since the part has no advice."
    cost = "" if row.cost_planned is None else f"It costs about {row.units.amount(row.cost_planned, 3)} a year. "
    whose, more = "Its package then costs" if row.package else "That is", percent(min(row.excess, 10))
    if row.package and row.planned and row.stop is None:
        cost += "It misses the stops, so it pays its own set-up. "
    if row.excess < 0.005:
        return f"{cost}{whose} about the {'least' if row.package else 'best'}."
    verdict = "within" if row.excess <= WINDOW else "outside"
    return f"{cost}{whose} {more if row.excess < 10 else 'many times'} more than the best: {verdict} the leeway."


def count_text(count: float) -> str:
    return number(round(count), 12) if count >= 9.95 else number(round(count, 1)) if count >= 0.095 else rough(count, 1)


def spread_text(spread: Spread | None, mean: str = "") -> str:
    if spread is None:
        return ""
    low, high = (rough(end, 3 if mean else 4) if mean else count_text(round(end)) for end in spread.range)
    shown = mean or count_text(spread.mean)
    return shown if low == high else f"{shown} ({low} to {high})"


def horizon_text(study: Study) -> str:
    return counted(study.plan.horizon_years, "year")
