"""The budget over the horizon, and the work that it pays for."""

from maintopt.planning.totals import Totals
from maintopt.units import counted, rough
from maintopt.views.answer.tiles import Tile
from maintopt.views.drawing.page import Grid
from maintopt.views.plant import plan_words as words
from maintopt.views.plant.plan import plan_grid
from maintopt.views.plant.plan_words import count_text, day_text, exactly, spread_text

FORECAST_KEYS = ("replacements", "inspections", "failures", "demands", "budget", "lead", "stock")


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
    likely = f" (likely {low} to {high})" if low != high else ""
    lines.append(
        (
            f"Budget{f' in {study.currency}' if study.currency else ''}, failures included{likely}",
            exactly(totals.budget.mean),
        )
    )
    return Grid((), lines, (1,), has_total=True)


def work_sentence(totals: Totals) -> str:
    kinds = {"renewals": "renewals", "inspections": "inspections and tests", "breakdowns": "failures"}
    counts = [
        f"{spread_text(spread)} {kind}"
        for name, kind in kinds.items()
        if (spread := totals.count(name)) and spread.mean
    ]
    listed = " and ".join(filter(None, [", ".join(counts[:-1]), *counts[-1:]]))
    return listed and f"It pays for about {listed}."


def budget_tiles(totals: Totals) -> tuple[Tile, Tile, Tile]:
    study, horizon = totals.plan.study, f"in {words.horizon_text(totals.plan.study)}"
    if not totals.budget:
        return Tile(f"Budget {horizon}", "–", "no advice yet"), Tile("Planned jobs", "–"), Tile("Failures", "–")
    low, high = (rough(end, 3) for end in totals.budget.range)
    likely = f"likely {low} to {high}, failures included" if low != high else "failures included"
    kinds = {"renewals": totals.count("renewals"), "inspections and tests": totals.count("inspections")}
    jobs = {kind: spread.mean for kind, spread in kinds.items() if spread and spread.mean}
    failures = totals.count("breakdowns")
    least, most = (count_text(round(end)) for end in failures.range) if failures else ("", "")
    return (
        Tile(f"Budget {horizon}", f"{exactly(totals.budget.mean)} {study.currency}".strip(), likely),
        Tile(
            f"Planned jobs {horizon}",
            count_text(sum(jobs.values())),
            ", ".join(f"{count_text(count)} {kind}" for kind, count in jobs.items()),
        ),
        Tile(
            f"Failures {horizon}",
            count_text(failures.mean) if failures else "–",
            f"likely {least} to {most}" * (least != most),
        ),
    )


def forecast_grid(totals: Totals) -> Grid:
    grid = plan_grid(totals, ("name", *(key for key in FORECAST_KEYS if key != "lead")))
    if not totals.budget:
        return grid
    at = next(place for place, header in enumerate(grid.headers) if header.startswith("Budget"))

    def line(name: str, amount: float) -> list[str]:
        return [name, *[""] * (at - 1), exactly(amount), *[""] * (len(grid.headers) - at - 1)]

    more = [line(f"Set-up: {each.name}", totals.rounded(each.by_period.sum())) for each in totals.set_ups]
    return Grid(grid.headers, [*grid.rows, *more, line("Total", totals.budget.mean)], grid.numeric, has_total=True)
