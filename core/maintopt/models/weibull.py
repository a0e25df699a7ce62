"""Weibull lives, with the experts' pool as virtual failures."""

import numpy as np

from maintopt.lifetimes import WeibullLife
from maintopt.models.belief import Belief, Certain, Evidence
from maintopt.models.fit_check import misfit
from maintopt.models.power_likelihood import JEFFREYS, SHAPES, PowerBelief, PowerLikelihood, PowerPrior
from maintopt.models.record_checks import check_lives, check_rounding
from maintopt.models.rounded_ages import Rounding
from maintopt.models.tally import Tally
from maintopt.notices import NeedsInformation, Notice
from maintopt.numerics import floats
from maintopt.pooling.pool import Pooled
from maintopt.study import Records, Weibull

VIRTUAL_LIVES = 200
# With only late entries the likelihood stays level as the shape goes to 0, where Jeffreys' prior has endless weight.
_YOUNG_UNSEEN = PowerPrior(fading=3.0)


def likelihood_of(records: Records, pool: Pooled | None = None) -> PowerLikelihood | None:
    failed, counts = records.failed, floats(records.count)
    columns = [records.time[failed], counts[failed], records.time, records.entry, counts]
    if pool:
        lives = np.maximum(pool.life.quantile((np.arange(VIRTUAL_LIVES) + 0.5) / VIRTUAL_LIVES), 1e-100)
        weights = np.full(VIRTUAL_LIVES, pool.strength / VIRTUAL_LIVES)
        virtual = (lives, weights, lives, np.zeros(VIRTUAL_LIVES), weights)
        columns = [np.concatenate(pair) for pair in zip(columns, virtual, strict=True)]
    return PowerLikelihood(*columns) if (columns[2] > columns[3]).any() else None


def _least_shape(likelihood: PowerLikelihood, youngest: float) -> float:
    """Where no part was watched from new, the likelihood cannot tell that hardly any would have lived to be watched.

    That these parts exist does. Shapes below 1 are ruled out if under 1 part in 20 would reach the `youngest` entry.
    """
    if not youngest:
        return SHAPES[0]
    shapes = np.geomspace(SHAPES[0], 1, 60)
    log_hazards = (
        np.log(likelihood.failures) + shapes * np.log(youngest / likelihood.unit) - likelihood.log_exposure(shapes)
    )
    return float(np.interp(-np.log(np.log(20)), -log_hazards, shapes))


def _misfit(belief: Belief, evidence: Evidence) -> list[Notice]:
    records, remedy = evidence.records, "Choose the blend in the Model tab: it is not bound to one form."
    if not len(records):
        return []
    rounding = Rounding.of(records)
    return check_rounding(rounding, evidence.units) or misfit(
        belief.mean, Tally.of(records, rounding), (), evidence.units, remedy
    )


def believe(model: Weibull, evidence: Evidence) -> Belief:
    if model.scale and not model.shape:
        raise NeedsInformation("A stated scale needs a stated shape.", "Enter the shape, or clear the scale.", "model")
    if model.shape and model.scale:
        if evidence.pool or len(evidence.records):
            message = "The life is stated as known, so the answers and records are not used."
            evidence.notices.append(Notice("evidence_unused", message, "Clear the scale to learn from them."))
        figures = {"shape": model.shape, "scale": model.scale, "shape_mean": model.shape}
        return Certain(WeibullLife(model.shape, model.scale), figures)
    evidence.require_exact_ages()
    evidence.notices.extend(check_lives(evidence.records))
    likelihood = likelihood_of(evidence.records, evidence.pool)
    if likelihood and model.shape and not likelihood.failures:
        bound = likelihood.scale(model.shape, -np.log(0.1))
        raise NeedsInformation(
            f"No part has failed yet. With 90% confidence, the scale is above {evidence.units.span(bound)}.",
            "Ask an expert to get an interval.",
            "judgment",
            {"shape": model.shape, "scale_lower_bound": bound},
        )
    if not likelihood or not (model.shape or likelihood.has_estimate):
        raise NeedsInformation(
            "A smooth life curve needs at least one failure before the latest record.",
            "Ask an expert, add failure records, or state the shape.",
            "judgment",
        )
    records = evidence.records
    youngest = 0.0 if evidence.pool else float(records.entry[records.time > records.entry].min())
    prior = _YOUNG_UNSEEN if youngest else JEFFREYS
    belief = PowerBelief(likelihood, prior, _least_shape(likelihood, youngest), model.shape)
    belief.certain = not evidence.measures_uncertainty
    evidence.notices.extend(_misfit(belief, evidence))
    if belief.shape_posterior and not belief.certain:
        evidence.notices.extend(belief.doubts(1 - belief.shape_posterior.cdf(1.0)))
    return belief
