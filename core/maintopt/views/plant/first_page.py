"""What a manager signs: the decisions and their money."""

from collections import Counter
from collections.abc import Iterator, Sequence

from maintopt.planning.pieces import Plan
from maintopt.planning.rows import PlanRow
from maintopt.planning.totals import SetUp, Totals
from maintopt.units import counted
from maintopt.views.drawing.page import Fact, Grid, shortened
from maintopt.views.plant import plan_words as words
from maintopt.views.plant.budget import budget_grid, budget_title, work_sentence
from maintopt.views.plant.cautions import cautions, stale_ages
from maintopt.views.plant.decision_words import other_help_words
from maintopt.views.plant.packages import package_words
from maintopt.views.plant.plan_words import exactly

MOST_LISTED = 12
FEW_PARTS = 3  # up to which a report has the details unasked


def _money(totals: Totals, amount: float) -> str:
    return f"{exactly(amount)} {totals.plan.study.currency}".strip()


def plan_headline(totals: Totals) -> str:
    if not totals.priced:
        return "No part has yearly figures yet."
    units, saving, cost = totals.plan.study.labels, totals.saving, _money(totals, totals.planned)
    if all(row.saving is None for row in totals.priced):
        return f"The plan costs {cost} a year. Enter today's intervals to see what it saves."
    if totals.is_as_today:
        return f"The plan costs {cost} a year, about the same as today."
    likely = f" ({text})" if (text := words.likely_saving(totals)) else ""
    if saving < 0:
        return f"The plan costs about {units.amount(-saving)} a year more than today{likely}."
    return f"The plan saves about {units.amount(saving)} a year against today{likely}."


def decisions_grid(totals: Totals, most: int | None = MOST_LISTED) -> Grid:
    """Beyond `most` parts, the smallest share one line."""
    study, rows = totals.plan.study, totals.by_money
    if most and len(rows) > most:  # a broken limit is never among "the others"
        shown = set(map(id, sorted(rows, key=lambda row: not row.breaks_limit)[: most - 1]))
        listed, rest = ([row for row in rows if (id(row) in shown) == side] for side in (True, False))
    else:
        listed, rest = rows, []

    def amounts(lines: Sequence[PlanRow | SetUp]) -> list[str]:
        known = [totals.money(line) for line in lines if line.cost_planned is not None]
        return [exactly(sum(side)) for side in zip(*known, strict=True)] or ["", "", ""]

    lines = [
        [
            shortened(row.component.name, 32) if most else row.component.name,
            words.today_text(row),
            words.action(row, study).replace(" (", "\n("),
            words.STATUS_NAMES[row.status],
            *amounts([row]),
        ]
        for row in listed
    ]
    if rest:
        lines.append([counted(len(rest), "other part"), "", "See the full table", "", *amounts(rest)])
    if len(totals.set_ups) > 2 and most:
        lines.append([f"Set-ups of {len(totals.set_ups)} packages", "", "", "", *amounts(totals.set_ups)])
    else:
        lines += [[f"Set-up: {shortened(each.name, 40)}", "", "", "", *amounts([each])] for each in totals.set_ups]
    has_total = bool(totals.priced) and len(lines) > 1
    if has_total:
        lines.append(["Total", "", "", "", *map(exactly, (totals.today, totals.planned, totals.saving))])
    money = f"{study.currency} a year".strip()
    headers = [
        "Part",
        "Today",
        "What to do",
        "Status",
        *(f"{title}\n({money})" for title in ("Cost today", "As planned", "Saving")),
    ]
    return Grid(headers, lines, (4, 5, 6), has_total)


def changes_sentence(plan: Plan) -> str:
    counts = Counter(row.change for row in plan.rows)
    changes = [f"{change} {counts[change]:,}" for change in ("start", "stop", "shorten", "lengthen") if counts[change]]
    return f"Tasks to change: {', '.join(changes)}." if changes else "No task changes."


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
    for row in plan.rows:
        stock = "" if row.stock is None else f"hold {counted(row.stock, 'spare')}."
        facts += [(row.component.name, text)] if (text := other_help_words(row, plan.study) or stock) else []
    facts += [(each.package.name, notice.text) for each in plan.packages for notice in each.notices]
    told: dict[str, list[str]] = {}
    for row in totals.by_money:
        for notice in row.notices:
            told.setdefault(notice.text, []).append(row.component.name)
    facts += [(", ".join(names), text) for text, names in told.items()]
    budget = [budget_title(totals), *_aligned(budget_grid(totals)), work_sentence(totals)] if totals.budget else []
    paragraphs = [
        [plan_headline(totals), changes_sentence(plan), *filter(None, [stale_ages(plan)])],
        list(_aligned(decisions_grid(totals, None))),
        budget,
        cautions(totals, len(plan.rows)),
        [f"{name}: {fact}" for name, fact in facts],
    ]
    return [line for paragraph in paragraphs if paragraph for line in ("", *paragraph)][1:]
