"""Writes the tutorial's two work-order exports. The plant is made up, and as untidy as a real one."""

import csv
from collections.abc import Iterator
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from maintopt_resources import EXPORTS

START, PLANNED, END = date(2018, 1, 1), date(2024, 12, 31), date(2025, 12, 31)
PUMPS = [f"P-10{number}" for number in range(1, 9)]
MONTH = 365 / 12
random = np.random.default_rng(27)


class Order(NamedTuple):
    day: date
    pump: str
    kind: str
    text: str
    cost: float


class Part(NamedTuple):
    wordings: tuple[str, ...]
    shape: float
    months: float  # the Weibull scale
    failure_cost: float
    planned_cost: float = 0.0
    planned_at: float = np.inf  # months, once the plan is in effect


SEAL = Part(
    ("Replace mechanical seal", "seal leaking - replaced seal", "C/O mech seal", "renew seal"), 3.2, 20, 1400, 1200, 8
)
BEARING = Part(("Replace bearing", "bearing noisy, changed bearing", "fit new bearing"), 0.95, 34, 800)
IMPELLER = Part(("Replace impeller", "impeller worn through, replaced impeller"), 3.0, 150, 3500)
REPAIRS = (
    "Adjust seal flush flow", "Replace seal water hose", "Grease bearing", "Check bearing vibration",
    "Clear blockage from impeller", "Repair oil leak at bearing", "Replace pressure gauge", "Tighten guard bolts",
)  # fmt: skip


def after(day: date, months: float) -> date:
    return day + timedelta(days=max(round(months * MONTH), 1))


def about(cost: float) -> float:
    return round(cost * random.lognormal(0, 0.15), 2)


def renewals(part: Part, pump: str, hard_from: date = END, hardship: float = 1.0) -> Iterator[Order]:
    """From `hard_from`, the pump uses up its parts `hardship` times as fast."""
    day = START
    while True:
        life = part.months * random.weibull(part.shape)
        easy = min(life, max((hard_from - day).days / MONTH, 0))
        fails = after(day, easy + (life - easy) / hardship)
        catching_up = after(PLANNED, random.uniform(0.1, 0.3))
        due = max(after(day, part.planned_at), catching_up) if part.planned_cost else date.max
        day = min(fails, due)
        if day > END:
            return
        if fails <= due:
            yield Order(day, pump, "Breakdown", str(random.choice(part.wordings)), about(part.failure_cost))
        else:
            yield Order(day, pump, "Preventive", part.wordings[0], about(part.planned_cost))


def upkeep(pump: str) -> Iterator[Order]:
    day = after(START, random.uniform(0, 0.5))
    while day <= END:
        text = str(random.choice(REPAIRS))
        yield Order(day, pump, "Preventive" if text.startswith(("Grease", "Check")) else "Breakdown", text, about(180))
        day = after(day, random.uniform(0.5, 3))


def orders() -> list[Order]:
    found: list[Order] = []
    for pump in PUMPS:
        found += [*renewals(SEAL, pump), *renewals(IMPELLER, pump), *upkeep(pump)]
        # One pump was always hard on its bearings, and in the last year all are.
        found += renewals(BEARING, pump, START if pump == "P-103" else PLANNED, 6 if pump == "P-103" else 4)
    return sorted(found)


def rows() -> Iterator[tuple[date, list[str]]]:
    for number, order in enumerate(orders(), 400_001):
        text = order.text.upper() if random.random() < 0.3 else order.text
        cells = [str(number), f"{order.day:%d.%m.%Y}", order.pump, order.kind, text]
        yield order.day, [*cells, "Closed", f"{order.cost:,.2f} EUR"]
        if random.random() < 0.02:  # entered twice
            yield order.day, [str(number + 100_000), *cells[1:], "Cancelled", ""]


def main() -> None:
    dated = list(rows())
    for export, first, last in zip(EXPORTS, (START, PLANNED - timedelta(60)), (PLANNED, END), strict=True):
        with export.path.open("w", encoding="utf-8", newline="") as file:
            table = csv.writer(file, delimiter=";", lineterminator="\n")
            table.writerows([["Work orders of a made-up pump station"], []])
            table.writerow(["Order", "Date", "Equipment", "Order type", "Short text", "Status", "Total cost"])
            table.writerows(cells for day, cells in dated if first <= day <= last)


if __name__ == "__main__":
    main()
