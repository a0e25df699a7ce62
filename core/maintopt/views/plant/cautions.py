"""What to know before signing a plan: how old its ages are, what is overdue, its limits and its doubts."""

import datetime
from collections.abc import Callable, Iterator, Sequence

from maintopt.planning.clocks import implied_date
from maintopt.planning.pieces import Plan
from maintopt.planning.rows import PlanRow
from maintopt.planning.totals import Totals
from maintopt.policies.limit_words import in_words
from maintopt.study import Limit
from maintopt.study.adopting import endangered
from maintopt.units import Units, counted
from maintopt.views.drawing.page import shortened
from maintopt.views.plant.plan_words import day_text, decided_by, exactly

_MOST_NAMED = 3


def _named(rows: Sequence[PlanRow], more: Callable[[PlanRow], str] = lambda _: "") -> str:
    names = [shortened(row.component.name, 40) + more(row) for row in rows[:_MOST_NAMED]]
    rest = f" and {len(rows) - _MOST_NAMED:,} more" if len(rows) > _MOST_NAMED else ""
    return ", ".join(names) + rest


def _years_between(first: datetime.date, last: datetime.date) -> str:
    """Empty for less than a year."""
    years = (last - first).days / 365
    return f"about {counted(round(years), 'year')}" if years >= 1 else ""


def stale_ages(plan: Plan, today: datetime.date | None = None) -> str:
    """Empty unless the running units' ages are a year old or more."""
    if not any(row.due and row.due.known for row in plan.rows):
        return ""
    recorded, has_exports = implied_date(plan.study), any(each.latest for each in plan.study.imports)
    if has_exports and (gap := _years_between(recorded, plan.date)):
        return (
            f"The records end on {day_text(recorded)}, but their ages are taken for those of {day_text(plan.date)}, "
            f"{gap} later. Import a newer export before you rely on the due dates."
        )
    if gap := _years_between(plan.date, today or datetime.date.today()):
        return (
            f"The units' ages are those of {day_text(plan.date)}, {gap} ago, and every date counts "
            "from then. Bring the records up to date before you rely on the due dates."
        )
    return ""


def overdue_sentence(totals: Totals) -> str:
    rows, months = totals.plan.rows, totals.plan.study.plan.catch_up_months
    late = sorted((row for row in rows if _overdue(row)), key=lambda row: (not _is_guarded(row), -_overdue(row)))
    untested = [row for row in rows if row.untested]
    unknown = sum(max(row.fleet_size - row.due.known, 0) - row.untested for row in rows if row.due and row.every)
    said = []
    if late:
        when = f"within {counted(months, 'month')}" if months else "at once"
        if months and any(row.component.policy.limit for row in late):
            when += ", and at once where there is a limit"
        if any(row.stop for row in late):
            when += ", or at their package's next stop"
        which = _named(
            late, lambda row: f" ({_overdue(row):,}{', never tested' * bool(row.due and row.due.is_untested)})"
        )
        said.append(f"{counted(totals.overdue, 'job is', 'jobs are')} overdue, and planned {when}: {which}.")
    if untested:
        devices = counted(sum(row.untested for row in untested), "device has", "devices have")
        said.append(f"{devices} never been tested, so a test is due now: {_named(untested)}.")
    blind = f" The age of {counted(unknown, 'unit')} is not recorded, so they are not counted here." if unknown else ""
    return (" ".join(said) or "Nothing is known to be overdue.") + blind


def _overdue(row: PlanRow) -> int:
    return row.due.overdue if row.due else 0


def _is_guarded(row: PlanRow) -> bool:
    return bool(row.component.policy.limit or endangered(row.component))


def _verdict(row: PlanRow, totals: Totals) -> str:
    if row.breaks_limit:
        return f"The plan BREAKS it. {decided_by(row)}" if row.source else "NO interval meets it."
    if not row.limit:
        return "It cannot be judged yet."
    if row.has("stop_too_late"):
        return f"From its package's next stop, but not before, it is {row.limit.text}."
    extra = -totals.money(row)[2] if row.breaks_limit_today else 0
    return f"It is {row.limit.text}." + f" That costs {exactly(extra)} a year more than today." * (extra > 0)


def limit_lines(totals: Totals, most: int = 4) -> list[str]:
    """Every broken one is named. Then come the least sure."""

    def sureness(row: PlanRow) -> float:
        return -2 if row.breaks_limit else -1 if not row.limit else row.limit.chance or 1

    lines, limited = [], sorted((row for row in totals.plan.rows if row.component.policy.limit), key=sureness)
    most = max(most, sum(row.breaks_limit for row in limited))
    for row in limited[:most]:
        limit = in_words((row.component.policy.limit or Limit()).stated, Units(row.units.time))
        lines.append(f"{shortened(row.component.name, 40)}: at most {limit}. {_verdict(row, totals)}")
    if rest := limited[most:]:
        met = [row.limit for row in rest if row.limit]
        least = f" The least sure is {met[0].text}." if met else ""
        lines.append(f"Of {counted(len(rest), 'more limit')}, {len(met):,} can be judged, and none is broken.{least}")
    return lines


def signer_notes(totals: Totals) -> Iterator[str]:
    rows = totals.by_money
    exposed = [row for row in rows if endangered(row.component)]
    notes: dict[str, list[PlanRow]] = {
        "A failure endangers people or the environment, yet only money decided": [
            row for row in exposed if not row.component.policy.limit
        ],
        "With a thing to check": [row for row in rows if row.status == "doubt"],
        "Adopted with a thing to check still open": [row for row in rows if row.status == "adopted" and row.doubts],
        "Adopted, but in need of review": [row for row in rows if row.has("review")],
        "Adopted although known to cost more than the best": [
            row for row in rows if row.component.adopted and (row.excess or 0) > 0.05 and not row.has("review")
        ],
        "Not in these totals, for lack of advice or of the use a year": [
            row for row in rows if row.cost_planned is None
        ],
        "No interval is entered for today, which is taken as no planned work": [
            row for row in rows if row.saving and row.planned and not row.component.current_interval
        ],
        "Today's cost is not known, so it is put at the planned cost": [
            row for row in totals.priced if row.cost_now is None
        ],
        "The life is taken as certain, so the range allows nothing for": [
            row for row in rows if row.saving and not row.savings
        ],
    }
    top = max(totals.priced, key=lambda row: row.saving or 0, default=None)
    if top and len(totals.priced) > 2 and 0 < 0.4 * totals.saving < (top.saving or 0):
        yield f"The saving rests most on {shortened(top.component.name, 40)}: {exactly(totals.money(top)[2])} a year."
    for note, named in notes.items():
        if named:
            yield f"{note}: {_named(named)}."


def cautions(totals: Totals, most_limits: int = 4) -> list[str]:
    return [overdue_sentence(totals), *limit_lines(totals, most_limits), *signer_notes(totals)]


def list_cautions(plan: Plan) -> str:
    """For whoever takes the task list away."""
    broken = [row for row in plan.rows if row.breaks_limit]
    unsure = [row for row in plan.rows if row.status in ("doubt", "review") and row.change != "same"]
    lines = [
        f"The limit is broken for {_named(broken)}." if broken else "",
        f"It changes tasks that still have a thing to check: {_named(unsure)}." if unsure else "",
        stale_ages(plan),
    ]
    return " ".join(filter(None, lines))
