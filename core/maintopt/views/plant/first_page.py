"""What a manager signs: the decisions and their money, the budget, and what to know before signing."""

import math
from collections.abc import Callable, Iterator, Sequence

from maintopt.planning.rows import PlanRow
from maintopt.planning.totals import SetUp, Totals
from maintopt.policies.limit_words import in_words
from maintopt.rounding import significant
from maintopt.study import Limit
from maintopt.units import Units, counted, rough
from maintopt.views.drawing.page import Fact, Grid, shortened
from maintopt.views.plant import plan_words as words
from maintopt.views.plant.plan import plan_grid
from maintopt.views.plant.plan_charts import package_words
from maintopt.views.plant.plan_words import day_text, exactly, spread_text

MOST_LISTED = 12
_MOST_NAMED = 3


def _money(totals: Totals, amount: float) -> str:
    return f"{exactly(amount)} {totals.plan.study.currency}".strip()


def plan_headline(totals: Totals) -> str:
    if not totals.priced:
        return "No part has yearly figures yet."
    units, saving, cost = totals.plan.study.labels, totals.saving, _money(totals, totals.planned)
    if all(row.saving is None for row in totals.priced):
        return f"The plan costs {cost} a year. Enter today's intervals to see what it saves."
    if abs(saving) < 0.005 * totals.planned:
        return f"The plan costs {cost} a year, about the same as today."
    sign, likely = math.copysign(1, saving), ""
    if ends := totals.saving_range:
        low, high = sorted(sign * end for end in ends)
        low, high = significant(low, 2, math.floor), significant(high, 2, math.ceil)
        likely = f" (9 in 10: {rough(low)} to {rough(high)})"
    if saving < 0:
        return f"The plan costs about {units.amount(-saving)} a year more than today{likely}."
    return f"The plan saves about {units.amount(saving)} a year against today{likely}."


def cost_sentence(totals: Totals) -> str:
    if not totals.priced:
        return ""
    count, priced = len(totals.plan.rows), len(totals.priced)
    scope = f" ({priced:,} of {count:,} parts)" if priced < count else ""
    planned, today = _money(totals, totals.planned), exactly(totals.today)
    set_ups = sum(totals.money(each)[1] for each in totals.set_ups)
    stops = f" with {exactly(set_ups)} of set-ups" if set_ups else ""
    return f"It costs {planned} a year{stops}, against {today} today{scope}."


def decisions_grid(totals: Totals, most: int | None = MOST_LISTED) -> Grid:
    """Beyond `most` parts, the smallest share one line."""
    study, rows = totals.plan.study, totals.by_money
    listed = rows if most is None or len(rows) <= most else rows[: most - 1]

    def amounts(lines: Sequence[PlanRow | SetUp]) -> list[str]:
        known = [totals.money(line) for line in lines if line.cost_planned is not None]
        return [exactly(sum(side)) for side in zip(*known, strict=True)] or ["", "", ""]

    lines = [
        [
            shortened(row.component.name, 32) if most else row.component.name,
            words.today_text(row),
            words.action(row, study).replace(" (", "\n("),
            words.basis(row),
            *amounts([row]),
        ]
        for row in listed
    ]
    if rest := rows[len(listed) :]:
        lines.append([counted(len(rest), "other part"), "", "See the full table", "", *amounts(rest)])
    if len(totals.set_ups) > 2 and most:
        lines.append([f"Set-ups of {len(totals.set_ups)} packages", "", "", "Package", *amounts(totals.set_ups)])
    else:
        lines += [
            [f"Set-up: {shortened(each.name, 40)}", "", "", "Package", *amounts([each])] for each in totals.set_ups
        ]
    has_total = bool(totals.priced) and len(lines) > 1
    if has_total:
        lines.append(["Total", "", "", "", *map(exactly, (totals.today, totals.planned, totals.saving))])
    money = f"{study.currency} a year".strip()
    headers = [
        "Part",
        "Today",
        "Decided",
        "Basis",
        *(f"{title}\n({money})" for title in ("Cost today", "As planned", "Saving")),
    ]
    return Grid(headers, lines, (4, 5, 6), has_total)


def budget_title(totals: Totals) -> str:
    return f"Budget for {words.horizon_text(totals.plan.study)} from {day_text(totals.plan.date)}"


def budget_grid(totals: Totals) -> Grid:
    """From the cost a year to the budget, line by line."""
    if not totals.budget:
        return Grid((), ())
    study, (steady, overdue, shifted) = totals.plan.study, totals.bridge
    lines = [(f"{words.horizon_text(study)} at the long-run cost of {exactly(totals.planned)} a year", exactly(steady))]
    if totals.overdue:
        lines.append((f"Catching up on {counted(totals.overdue, 'overdue job')}", exactly(overdue)))
    if shifted:
        size, when = ("More", "sooner") if shifted > 0 else ("Less", "later")
        why = f"{'after that, ' * bool(totals.overdue)}the units' ages bring jobs and failures {when} than on average"
        if any(row.component.policy.discount_rate for row in totals.forecast):
            why = "the units' ages shift jobs and failures, and a budget is not discounted"
        lines.append((f"{size}: {why}", exactly(shifted)))
    low, high = (rough(end, 3) for end in totals.budget.range)
    likely = f" (9 in 10: {low} to {high})" if low != high else ""
    lines.append(
        (
            f"Budget{f' in {study.currency}' if study.currency else ''}, failures included{likely}",
            exactly(totals.budget.mean),
        )
    )
    return Grid((), lines, (1,), has_total=True)


def work_sentence(totals: Totals) -> str:
    kinds = {"replacements": "renewals", "inspections": "inspections and tests", "failures": "failures"}
    counts = [f"{spread_text(spread)} {kind}" for name, kind in kinds.items() if (spread := totals.count(name))]
    return f"It pays for about {', '.join(counts[:-1])} and {counts[-1]}." if counts else ""


def _named(rows: Sequence[PlanRow], more: Callable[[PlanRow], str] = lambda _: "") -> str:
    names = [shortened(row.component.name, 40) + more(row) for row in rows[:_MOST_NAMED]]
    rest = f" and {len(rows) - _MOST_NAMED:,} more" if len(rows) > _MOST_NAMED else ""
    return ", ".join(names) + rest


def overdue_sentence(totals: Totals) -> str:
    rows, months = totals.plan.rows, totals.plan.study.plan.catch_up_months
    late = sorted((row for row in rows if row.due and row.due.overdue), key=lambda row: -_overdue(row))
    unknown = sum(max(row.fleet_size - row.due.known, 0) for row in rows if row.due and row.every)
    blind = f" The age of {counted(unknown, 'unit')} is not recorded, so they are not counted here." if unknown else ""
    if not late:
        return f"Nothing is known to be overdue.{blind}"
    when = f"within {counted(months, 'month')}" if months else "at once"
    if months and any(row.component.policy.limit for row in late):
        when += ", and at once where there is a limit"
    if any(row.stop for row in late):
        when += ", or at their package's next stop"
    which = _named(late, lambda row: f" ({_overdue(row):,})")
    return f"{counted(totals.overdue, 'job is', 'jobs are')} overdue, and planned {when}: {which}.{blind}"


def _overdue(row: PlanRow) -> int:
    return row.due.overdue if row.due else 0


def limit_lines(totals: Totals, most: int = 4) -> list[str]:
    """Those that are not met come first, and are never left out of the count."""

    def is_met(row: PlanRow) -> bool:
        return row.decided and not row.has("limit_broken")

    lines, limited = [], sorted((row for row in totals.plan.rows if row.component.policy.limit), key=is_met)
    for row in limited[:most]:
        verdict = "The plan meets it." if is_met(row) else "It cannot be judged yet."
        if row.has("limit_broken") or row.has("limit_unreachable"):
            verdict = "The plan BREAKS it." if row.source else "NO interval meets it."
        elif row.has("stop_too_late"):
            verdict = "The plan meets it, but only from its package's next stop."
        elif is_met(row) and row.cost_planned is not None and (extra := -totals.money(row)[2]) > 0:
            verdict = f"The plan meets it, for {exactly(extra)} a year more than today."
        limit = in_words((row.component.policy.limit or Limit()).stated, Units(row.units.time))
        lines.append(f"{shortened(row.component.name, 40)}: at most {limit}. {verdict}")
    if rest := limited[most:]:
        lines.append(f"Of {counted(len(rest), 'more limit')}, the plan meets {sum(map(is_met, rest)):,}.")
    return lines


def signer_notes(totals: Totals) -> Iterator[str]:
    rows = totals.by_money
    exposed = [row for row in rows if row.component.consequence in ("people", "environment")]
    notes: dict[str, list[PlanRow]] = {
        "A failure endangers people or the environment, yet only money decided": [
            row for row in exposed if not row.component.policy.limit
        ],
        "Adopted, but no longer within 5% of the best, so due for review": [row for row in rows if row.has("review")],
        "Adopted although known to cost more than the best": [
            row for row in rows if (row.excess or 0) > 0.05 and not row.has("review")
        ],
        "Not in these totals, for lack of advice or of the use a year": [
            row for row in rows if row.cost_planned is None
        ],
        "No interval is entered for today, which is taken as no planned work": [
            row for row in rows if row.saving and not row.component.current_interval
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


def attention(totals: Totals) -> str:
    """One line for the window."""
    rows = totals.plan.rows
    counts: list[tuple[int, str, str]] = [
        (
            sum(row.has("limit_broken") or row.has("limit_unreachable") for row in rows),
            "limit is not met",
            "limits are not met",
        ),
        (sum(row.has("review") for row in rows), "part needs review", "parts need review"),
        (totals.overdue, "job is overdue", "jobs are overdue"),
    ]
    return " ".join(f"{counted(*each)}." for each in counts if each[0])


def forecast_grid(totals: Totals) -> Grid:
    grid = plan_grid(totals, ("name", "units", "replacements", "inspections", "failures", "budget", "lead", "stock"))
    if not totals.budget:
        return grid
    at = next(place for place, header in enumerate(grid.headers) if header.startswith("Budget"))

    def line(name: str, amount: float) -> list[str]:
        return [name, *[""] * (at - 1), exactly(amount), *[""] * (len(grid.headers) - at - 1)]

    more = [line(f"Set-up: {each.name}", totals.rounded(each.by_period.sum())) for each in totals.set_ups]
    return Grid(grid.headers, [*grid.rows, *more, line("Total", totals.budget.mean)], grid.numeric, has_total=True)


def _aligned(grid: Grid) -> Iterator[str]:
    lines = [[cell.replace("\n", " ") for cell in cells] for cells in (grid.headers, *grid.rows) if cells]
    widths = [max(map(len, cells)) for cells in zip(*lines, strict=True)]
    for cells in lines:
        padded = (
            cell.rjust(widths[at]) if at in grid.numeric else cell.ljust(widths[at]) for at, cell in enumerate(cells)
        )
        yield "  ".join(padded).rstrip()


def plan_in_lines(totals: Totals) -> list[str]:
    """For `maintopt plan`."""
    plan = totals.plan
    facts: list[Fact] = [(each.package.name, " ".join(package_words(each, plan))) for each in plan.packages]
    facts += [
        (row.component.name, f"hold {counted(row.stock, 'spare')}.") for row in plan.rows if row.stock is not None
    ]
    facts += [(each.package.name, notice.text) for each in plan.packages for notice in each.notices]
    facts += [(row.component.name, notice.text) for row in plan.rows for notice in row.notices]
    budget = [budget_title(totals), *_aligned(budget_grid(totals)), work_sentence(totals)] if totals.budget else []
    paragraphs = [
        [plan_headline(totals)],
        list(_aligned(decisions_grid(totals, None))),
        budget,
        [overdue_sentence(totals), *limit_lines(totals, len(plan.rows)), *signer_notes(totals)],
        [f"{name}: {fact}" for name, fact in facts],
    ]
    return [line for paragraph in paragraphs if paragraph for line in ("", *paragraph)][1:]
