"""The results that only one kind of task has, by their keys in `maintopt analyze --json`."""

from collections.abc import Callable
from typing import Any

from maintopt.models.power_law import FleetBelief
from maintopt.policies.decision import Decision
from maintopt.policies.fleet_optimum import best_interval_confidence, best_interval_posterior
from maintopt.policies.imprecise import imprecise_answer
from maintopt.policies.rules.measure import Measuring

Figures = dict[str, Any]


def _overhaul(decision: Decision) -> Figures:
    belief, ratio = decision.outlook.belief, float(decision.prices[0] / decision.prices[1])
    assert isinstance(belief, FleetBelief)
    posterior = best_interval_posterior(belief, ratio)
    return {
        "best_estimate": {"confidence": best_interval_confidence(belief, ratio)},
        "optimum": {"mode": posterior.mode, "hpd": posterior.shortest_95},
    }


def _inspection(decision: Decision) -> Figures:
    answer = imprecise_answer(decision)
    return {
        "range": answer.span,
        "least_worst_regret": {"interval": answer.safest_interval, "regret": answer.worst_regret},
    }


def unavailability(decision: Decision) -> float:
    return float(decision.outlook.mean_rates(decision.interval)[3])


def action_level(decision: Decision) -> float | None:
    rule = decision.outlook.rule
    return rule.action_level if isinstance(rule, Measuring) else None


_FIGURES: dict[str, Callable[[Decision], Figures]] = {
    "overhaul": _overhaul,
    "inspection": _inspection,
    "age_cap": lambda decision: {"current_practice_cost_rate": decision.curve.never},
    "test": lambda decision: {"unavailability": unavailability(decision)},
    "measure": lambda decision: {"action_level": action_level(decision) if decision.interval else None},
}


def own_figures(decision: Decision) -> Figures:
    figures = _FIGURES.get(decision.outlook.rule.task)
    return figures(decision) if figures else {}
