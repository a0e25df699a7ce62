"""Rates as amounts that people can picture: for all units and a year, where the use is known."""

import math
from dataclasses import dataclass

from maintopt.analysis import Analysis
from maintopt.planning.rows import fleet_size_of
from maintopt.policies.decision import Decision
from maintopt.study.conversion import use_per_year
from maintopt.units import Units, counted, rough


@dataclass(frozen=True)
class Yardstick:
    factor: float  # from one unit's rate
    measure: str  # a currency, or downtime
    period: str
    units: int = 1

    @classmethod
    def of(cls, analysis: Analysis, decision: Decision | None) -> "Yardstick":
        part, units = analysis.component, analysis.context.units
        is_downtime = decision is not None and decision is analysis.downtime_decision
        measure = f"{analysis.context.downtime_unit} of downtime" if is_downtime else units.currency
        if use := use_per_year(part, units.time):
            size = fleet_size_of(part) or 1
            return cls(use * size, measure, "a year", size)
        rate = decision.cost_rate if decision and 0 < decision.cost_rate < math.inf else 1.0
        span = 1000.0 ** max(math.ceil(-math.log10(rate) / 3), 0)
        return cls(span, measure, f"per {rough(span)} {Units(units.time).times}" if span > 1 else f"per {units.time}")

    @property
    def label(self) -> str:
        return f"{self.measure or 'Cost'} {self.period}"

    @property
    def axis(self) -> str:
        return f"{self.label}, for {counted(self.units, 'unit')}"

    def number(self, rate: float, digits: int = 2) -> str:
        return rough(rate * self.factor, digits)

    def amount(self, rate: float, digits: int = 2) -> str:
        return " ".join(filter(None, [self.number(rate, digits), self.measure, self.period]))

    def between(self, low: float, high: float) -> str:
        if not math.isfinite(high):
            return f"{self.number(low)} or more"
        if low >= 0:
            digits = next((each for each in (2, 3) if self.number(low, each) != self.number(high, each)), 2)
            return f"{self.number(low, digits)} to {self.number(high, digits)}"
        if high <= 0:
            return f"a loss of {self.number(-high)} to {self.number(-low)}"
        return f"a loss of {self.number(-low)} to a saving of {self.number(high)}"
