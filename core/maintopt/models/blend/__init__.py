"""The blend: several smooth forms of life, weighed by the evidence."""

import math

import numpy as np

from maintopt.models.belief import Evidence
from maintopt.models.blend.belief import BlendBelief
from maintopt.models.blend.doubts import contradiction, lack_of_wear, thinness
from maintopt.models.blend.likelihood import Counted, Seen
from maintopt.models.blend.posterior import Posterior
from maintopt.models.blend.prior import USUAL_STRENGTH, Panel, vague_prior
from maintopt.models.fit_check import misfit
from maintopt.models.record_checks import check_lives
from maintopt.models.rounded_ages import Rounding
from maintopt.models.tally import Tally
from maintopt.notices import NeedsInformation
from maintopt.numerics import floats
from maintopt.pooling.pool import Pooled
from maintopt.study import Blend, Records

__all__ = ["BlendBelief", "believe"]

_REACH = 2.0  # with no expert, advice goes to at most this many times the oldest record
# With no failure yet, a step is sized so that about 1 part in `_PROOF` would fail, were the wear of this Weibull shape.
_STEEP, _PROOF = 4.0, 16
_LEAST_STEP, _LEAST_PROOF = 1.1, 2.5
_FALLING = 8.0  # with records alone, a failure rate may go on falling up to this many times the oldest
_IF_MISFIT = "Check for mixed kinds of part or of failure, and for wrong ages. Failure modes can tell kinds apart."


def believe(model: Blend, evidence: Evidence) -> BlendBelief:
    records, notices = evidence.records, evidence.notices
    notices.extend(check_lives(records))
    rounding = Rounding.of(records)
    tally = Tally.of(records, rounding)
    seen = Seen(_with_arrival(tally, records), Counted.of(evidence.counts))
    watched = tally.oldest if tally.failure_count else None
    if evidence.pool:
        posterior = _with_experts(model, evidence, evidence.pool, seen, watched)
    else:
        posterior = _without_experts(model, evidence, seen, watched)
    belief = BlendBelief(posterior, Tally.of(records) if rounding else tally)
    if not evidence.pool:
        belief.reach = _REACH * math.exp(seen.oldest)
        if not seen.failure_count:
            belief.proven, belief.reach = evidence.changed_at or 0.0, _step(seen, evidence.changed_at) or 0.0
        notices.extend(thinness(model, seen))
    notices.extend(misfit(belief.mean, tally, evidence.counts, evidence.units, _IF_MISFIT))
    if evidence.pool or tally.failure_count:
        notices.extend(lack_of_wear(belief))
    return belief


def _with_experts(model: Blend, evidence: Evidence, pool: Pooled, seen: Seen, watched: float | None) -> Posterior:
    panel, strength = Panel(pool), pool.strength if pool.strength_is_stated else USUAL_STRENGTH
    posterior = open_minded = Posterior.of(panel.prior(model, strength, watched), seen, evidence.watch)
    if seen:
        # Great trust holds the curve with the experts, and would hide that the records disagree.
        if strength > USUAL_STRENGTH:
            open_minded = Posterior.of(panel.prior(model, USUAL_STRENGTH, watched), seen, evidence.watch)
        evidence.notices.extend(contradiction(panel, *open_minded.nodes))
    return posterior


def _without_experts(model: Blend, evidence: Evidence, seen: Seen, watched: float | None) -> Posterior:
    counted = seen.counted
    if not seen.failure_count and not _step(seen, evidence.changed_at):
        lack = "No part has failed yet" if seen or len(evidence.records) else "There are no answers or records yet"
        remedy = "Ask an expert, or add failure records."
        raise NeedsInformation(f"{lack}, so nothing tells how long this part lasts.", remedy, "judgment")
    typical = seen.oldest if watched is None else watched
    if watched is None and counted.failures.any():
        typical = min(typical, math.log(counted.exposures.sum() / counted.failures.sum()))
    falls_until = math.inf if evidence.counts else _FALLING * math.exp(seen.oldest)
    return Posterior.of(vague_prior(model, typical, watched, falls_until), seen, evidence.watch)


def _step(seen: Seen, today: float | None) -> float | None:
    """With no failure yet, the longest interval to try next. None until a few parts have reached today's."""
    if not (seen and today) or math.isinf(seen.oldest):
        return None
    tally, counted = seen.tally, seen.counted
    ages = np.r_[np.exp(tally.knots), counted.intervals]
    parts = np.r_[tally.leaving, counted.exposures / counted.intervals]
    proof = float(parts @ np.minimum(ages / today, _REACH) ** _STEEP)  # in parts that reached today's interval
    if proof < _LEAST_PROOF or ages.max() * _REACH < today * _LEAST_STEP:
        return None
    factor = min(max(math.pow(proof / _PROOF, 1 / _STEEP), _LEAST_STEP), _REACH)
    return min(today * factor, _REACH * float(ages.max()))


def _with_arrival(tally: Tally, records: Records) -> Tally:
    """One more part, which lived from new to the mean age of entry.

    Late entries alone fit a life that nearly no part survives as well as any, though the fleet plainly got that far.
    """
    if not records.entry.any():
        return tally
    counts = floats(records.count)
    return tally.with_survivor(math.log(records.entry @ counts / counts.sum()))
