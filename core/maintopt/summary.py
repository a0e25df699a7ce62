"""An analysis as plain data: what `maintopt analyze --json` prints."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from maintopt.analysis import Analysis, Opinion
from maintopt.lifetimes import Trapezoid
from maintopt.numerics import floats
from maintopt.policies.decision import Decision
from maintopt.policies.figures import own_figures
from maintopt.study.base import positive


def summarize(analysis: Analysis, at: Sequence[float] = ()) -> dict[str, Any]:
    """Strict JSON data, in which "never" and "infinite" are None. `at` lists ages to evaluate."""
    for age in at:
        positive(at=age or None)
    component, second = analysis.component, analysis.second_opinion
    result: dict[str, Any] = {
        "name": component.name,
        "notices": [notice.to_dict() for notice in analysis.notices],
        **_learnt(analysis),
        "policy": component.policy_kind,
        "decision": _decision(analysis, analysis.decision),
        "downtime_decision": _decision(analysis, analysis.downtime_decision),
        "second_opinion": second
        and {"model": second.model.kind, **_optimum(second.decision), "disagrees": second.disagrees},
    }
    if both := analysis.either_way:
        result["either_way"] = {"wears": _optimum(both.wears), "does_not": _optimum(both.does_not)}
    if analysis.modes:
        result["modes"] = [{"name": mode.component.name, **_learnt(mode)} for mode in analysis.modes]
    if len(at):
        result["at"] = _at(analysis, at)
    return dict(_strict(result))


def _strict(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [_strict(item) for item in value]
    if isinstance(value, float):
        if math.isnan(value):
            raise ArithmeticError("a result is not a number")
        return float(value) if math.isfinite(value) else None
    return value


def _optimum(decision: Decision | None) -> dict[str, Any]:
    return {"interval": decision and decision.interval, "cost_rate": decision and decision.cost_rate}


def _opinion(opinion: Opinion) -> dict[str, Any]:
    life, percents = opinion.life, range(10, 100, 10)
    return {
        "expert": opinion.expert,
        "parameters": life and life.parameters,
        "mean": life and life.mean,
        "percentiles": life and dict(zip(map(str, percents), life.quantile(floats(percents) / 100), strict=True)),
        **_optimum(opinion.decision),
    }


def _learnt(analysis: Analysis) -> dict[str, Any]:
    pool = analysis.pool
    life = pool and pool.life
    trapezoid = {"ratio": life.ratio, "m": life.m, "n": life.n} if isinstance(life, Trapezoid) else None
    return {
        "judgments": [_opinion(opinion) for opinion in analysis.opinions],
        "pool": pool and {"weights": pool.weights, "strength": pool.strength, "trapezoid": trapezoid},
        "model": {"kind": analysis.component.model.kind, **analysis.figures},
        **(analysis.belief.own_results if analysis.belief else {}),
    }


def _decision(analysis: Analysis, decision: Decision | None) -> dict[str, Any] | None:
    if decision is None:
        return None
    doubt, own = analysis.uncertainty_in(decision), own_figures(decision)
    result = _optimum(decision) | {
        "window": decision.window if decision.interval else None,
        "run_to_failure_cost_rate": decision.run_to_failure,
        "best_estimate": _optimum(decision.best_estimate) | own.pop("best_estimate", {}),
        "regret": {"mean": doubt.regret_mean if doubt else 0.0, "upper": doubt.regret_upper if doubt else 0.0},
        **own,
        "cost_ranges": doubt and {"50": doubt.cost_quartiles, "90": doubt.cost_range},
        "chance_it_pays": decision.chance_it_pays,
        "look_again": decision.look_again,
    }
    if decision.unlimited:
        result |= {"unlimited": _optimum(decision.unlimited), "chance_limit_met": doubt and doubt.chance_limit_met}
    return result


def _at(analysis: Analysis, times: Sequence[float]) -> dict[str, Any]:
    ages, belief, decision = floats(times), analysis.belief, analysis.decision
    result: dict[str, Any] = {"time": ages, "survival": None, "survival_quartiles": None, "cost_rate": None}
    if belief:
        result |= {"survival": belief.mean.survival(ages), "survival_quartiles": belief.survival_quartiles(ages).T}
    if decision:
        result["cost_rate"] = [decision.curve(float(age)) if age else None for age in ages]
    return result
