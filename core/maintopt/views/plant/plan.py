"""The plan's columns, for the window, the report and the workbook."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from operator import attrgetter

from maintopt.files.exports import Cell, Sheet
from maintopt.planning.rows import PlanRow
from maintopt.planning.totals import Totals
from maintopt.units import number, percent, rough
from maintopt.views.drawing.page import Grid
from maintopt.views.evidence.models import view_of
from maintopt.views.plant import plan_words as words
from maintopt.views.plant.plan_words import exactly, spread_text

TEXTS = ("name", "plan", "basis", "model", "change")
_FEW_COLUMNS = 5  # leave room for a range beside its mean
_RANGED = "The mean, and in brackets the likely range, which holds 9 outcomes in 10."
_FORECASTS = {
    "replacements": "renewals",
    "inspections": "inspections",
    "failures": "breakdowns",
    "demands": "failed_demands",
    "budget": "budget",
}


@dataclass(frozen=True)
class Column:
    header: str
    value: Callable[[PlanRow], Cell]  # for sorting
    words: Callable[[PlanRow], str] | None = None
    help: str = ""

    def text(self, row: PlanRow) -> str:
        if self.words:
            return self.words(row)
        value = self.value(row)
        return "" if value is None else number(value, 6) if isinstance(value, int | float) else str(value)


def _years(row: PlanRow, interval: float | None) -> float:
    return interval / (row.use or 1) if interval else math.inf


def plan_columns(totals: Totals) -> dict[str, Column]:
    study = totals.plan.study
    money, horizon = f"{study.currency} a year".strip(), f"in {words.horizon_text(study)}"

    def yearly(title: str, side: int, name: str, help: str = "") -> Column:
        value = attrgetter(name)
        return Column(
            f"{title}\n({money})",
            value,
            lambda row: "" if value(row) is None else exactly(totals.money(row)[side]),
            help,
        )

    def forecast(title: str, name: str, help: str = "") -> Column:
        spread = attrgetter(_FORECASTS[name])
        return Column(
            title if "\n" in title else f"{title}\n{horizon}",
            lambda row: spread(row) and spread(row).mean,
            lambda row: spread_text(spread(row)),
            f"{help} {_RANGED}".strip(),
        )

    return {
        "name": Column("Part", lambda row: row.component.name),
        "plan": Column("What to do", lambda row: _years(row, row.planned), lambda row: words.action(row, study)),
        "basis": Column("Basis", words.basis),
        "interval": Column("Advice", lambda row: _years(row, row.interval), words.advised),
        "window": Column(
            "As good",
            lambda row: row.window and _years(row, row.window[0]),
            words.leeway,
            "Any of these intervals costs at most 5% more than the best.",
        ),
        "today": Column(
            "Today's\ninterval",
            lambda row: _years(row, row.component.current_interval),
            words.today_text,
            "Type it here, in the unit that it shows. None means no planned work today.",
        ),
        "units": Column("Units", lambda row: row.fleet_size, help="How many are in service. Type it here."),
        "use": Column(
            "Use\na year",
            lambda row: row.component.use_per_year,
            help="Of one unit, in the part's own time unit; 8,760 hours is round the clock. Type it here.",
        ),
        "now": yearly("Cost today", 0, "cost_now", "The long-run cost of all units, failures included."),
        "then": yearly("As planned", 1, "cost_planned", "The long-run cost of all units, failures included."),
        "saving": yearly("Saving", 2, "saving"),
        "notices": Column("Notices", lambda row: len(row.notices) or None),
        "change": Column("Change", lambda row: "" if row.change == "same" else row.change.capitalize()),
        "replacements": forecast("Renewals", "replacements", "Planned ones, and what an inspection calls for."),
        "inspections": forecast("Inspections", "inspections", "Tests of hidden failures count here too."),
        "failures": forecast("Failures", "failures", "Hidden ones count when a test finds them."),
        "demands": forecast("Fails when\nneeded", "demands", "The times that a hidden failure meets a demand."),
        "budget": Column(
            f"Budget ({study.currency})\n{horizon}" if study.currency else f"Budget\n{horizon}",
            lambda row: row.budget.mean if row.budget else None,
            lambda row: spread_text(row.budget, exactly(totals.rounded(row.budget.mean))) if row.budget else "",
            _RANGED,
        ),
        "lead": Column(
            "Lead time\nof a spare",
            lambda row: row.component.lead_time,
            lambda row: "" if (lead := row.component.lead_time) is None else row.units.span(lead),
            "How long a spare takes to arrive, in the unit of today's interval. Type it here to see the stock.",
        ),
        "stock": Column(
            "Spares\nto hold",
            lambda row: row.stock,
            help=f"Covers the failures during the lead time {percent(study.plan.service_level)} of the time. "
            "Parts for planned jobs are ordered ahead.",
        ),
        "regret": Column(
            f"Worth of\nmore data\n({money})",
            lambda row: row.regret,
            lambda row: "" if row.regret is None else rough(totals.rounded(100 * row.regret) / 100),
            "The most that knowing the true life could save.",
        ),
        "model": Column("Model", lambda row: view_of(row.component).name),
    }


def plan_grid(totals: Totals, keys: Sequence[str]) -> Grid:
    """All parts, where the money is first. Empty columns are left out."""
    columns, rows = plan_columns(totals), totals.by_money

    def cell(key: str, row: PlanRow) -> str:
        return columns[key].text(row).replace(" (", " (" if key == "name" or len(used) <= _FEW_COLUMNS else "\n(")

    used = [key for key in keys if any(columns[key].text(row) for row in rows)]
    return Grid(
        [columns[key].header for key in used],
        [[cell(key, row) for key in used] for row in rows],
        [place for place, key in enumerate(used) if key not in TEXTS],
    )


def plan_sheet(totals: Totals) -> Sheet:
    """With every number unrounded in a cell of its own, and times in each part's unit."""
    columns = plan_columns(totals)
    fields: dict[str, Callable[[PlanRow], Cell]] = {
        "Part": columns["name"].value,
        "Recommended interval": lambda row: row.interval,
        "Leeway, from": lambda row: row.window and row.window[0],
        "Leeway, to": lambda row: row.window and row.window[1],
        "Planned interval": lambda row: row.planned,
        "Today's interval": lambda row: row.component.current_interval,
        "Time unit": lambda row: row.units.time,
        "What to do": columns["plan"].text,
        "Why": words.decided_by,
    }

    def add(key: str) -> None:
        header = columns[key].header.replace("\n", " ")
        fields[header] = columns[key].value
        if key in _FORECASTS:
            fields[f"{header}, 5%"], fields[f"{header}, 95%"] = _range_end(key, 0), _range_end(key, 1)

    forecasts = (key for key in _FORECASTS if key != "demands")
    for key in ("basis", "units", "use", "now", "then", "saving", *forecasts, "lead", "stock", "regret", "model"):
        add(key)
    fields["Open notices"] = lambda row: " ".join(notice.text for notice in row.notices)
    add("demands")
    fields |= {"Change": lambda row: row.change, "Limit": lambda row: row.limit.text if row.limit else None}
    rows = [[value(row) for value in fields.values()] for row in totals.plan.rows]
    for set_up in totals.set_ups:
        line: dict[str, Cell] = {"Part": f"Set-up: {set_up.name}"}
        amounts = set_up.cost_now, set_up.cost_planned, set_up.cost_now - set_up.cost_planned, set_up.by_period.sum()
        for key, amount in zip(("now", "then", "saving", "budget"), amounts, strict=True):
            line[columns[key].header.replace("\n", " ")] = float(amount)
        rows.append([line.get(header) for header in fields])
    return Sheet("Plan", list(fields), rows)


def _range_end(key: str, end: int) -> Callable[[PlanRow], Cell]:
    return lambda row: (spread := getattr(row, _FORECASTS[key])) and spread.range[end]
