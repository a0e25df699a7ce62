"""A line of the plan in words."""

import datetime
import math
from contextlib import suppress

from maintopt.analysis.imported import lacks_number
from maintopt.errors import InputError
from maintopt.planning.adopting.decisions import hazard_of
from maintopt.planning.measured import replace_at
from maintopt.planning.rows import PlanRow, Spread, Status
from maintopt.planning.task_list import verb
from maintopt.planning.totals import Totals
from maintopt.study import Study
from maintopt.study.adopting import endangered
from maintopt.study.conversion import calendar_use
from maintopt.study.planning import date_of
from maintopt.units import Units, counted, number, rough
from maintopt.units.rounding import significant
from maintopt.views.answer.tasks import words_for

_SOURCES = {"advice": "Advice", "slot": "Slot", "package": "Package", "adopted": "Adopted", None: ""}
_ALARMS = {"limit_broken": "Breaks its limit", "limit_unreachable": "Breaks its limit", "review": "Needs review"}
STATUS_NAMES: dict[Status, str] = {
    "breaks_limit": "Breaks its limit",
    "review": "Needs review",
    "needs_input": "Needs input",
    "doubt": "To check",
    "advised": "Advised",
    "adopted": "Adopted",
}
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def month_name(date: datetime.date) -> str:
    return _MONTHS[date.month - 1]


def day_text(date: datetime.date) -> str:
    return f"{date.day} {month_name(date)} {date.year}"


def exactly(amount: float) -> str:
    """For money that is rounded already."""
    return rough(amount, 12) if amount else "0"


def likely_saving(totals: Totals) -> str:
    """Or the extra cost, if the plan costs more."""
    if not totals.saving_range:
        return ""
    low, high = sorted(math.copysign(1, totals.saving) * end for end in totals.saving_range)
    low, high = significant(low, 2, math.floor), significant(high, 2, math.ceil)
    if low < 0:
        return f"likely from {'a loss' if totals.saving >= 0 else 'a saving'} of {rough(-low)} up to {rough(high)}"
    return f"likely {rough(low)} to {rough(high)}"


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
    if lacks_number(part):
        return "Say how many each machine has"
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
    if row.every:
        is_step = row.has("age_exploration") and row.source != "adopted"
        more = replace_at(row.component, row.action_level) or "a cautious step" * is_step
        return words.brief.format(verb=verb(row), every=interval_text(row)) + f" ({more})" * bool(more)
    return f"{words.idle} (endangers {whom})" if (whom := endangered(row.component)) else words.idle


def alarm(row: PlanRow) -> str:
    return next((words for code, words in _ALARMS.items() if row.has(code)), "")


def basis(row: PlanRow) -> str:
    return alarm(row) or _SOURCES[row.source]


def advised(row: PlanRow) -> str:
    return row.advised.text if row.advised else "no planned work" if row.decided else ""


def leeway(row: PlanRow) -> str:
    return row.units.leeway(*row.window, (row.advised.count, row.advised.unit)) if row.window and row.advised else ""


def today_text(row: PlanRow) -> str:
    return row.units.span(today) if (today := row.component.current_interval) else "none"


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


def dated(text: str) -> str:
    """A decision's date may have been written by hand, in any form."""
    with suppress(InputError):
        if date := date_of(text):
            return day_text(date)
    return text


def decided_by(row: PlanRow) -> str:
    """A sentence on where the planned interval comes from, unless that is the advice."""
    if adopted := row.component.adopted:
        on = f" on {dated(adopted.date)}" if adopted.date else ""
        unsaid = ", with no reason on record." if hazard_of(row) else "."
        return f"Adopted{on}" + (f": {adopted.reason.rstrip('.')}." if adopted.reason else unsaid)
    if row.source == "package":
        return f"It follows the stops of the package '{row.package}'."
    return "That is the cheapest choice that the site's slots leave." if row.source == "slot" else ""
