"""The blend: several smooth forms of life, weighed by the evidence."""

import math

from maintopt.models.belief import Evidence
from maintopt.models.blend.belief import BlendBelief
from maintopt.models.blend.doubts import contradiction, lack_of_wear
from maintopt.models.blend.posterior import Posterior
from maintopt.models.blend.prior import USUAL_STRENGTH, Panel, vague_prior
from maintopt.models.blend.tally import Tally
from maintopt.models.record_checks import check_lives
from maintopt.notices import NeedsInformation
from maintopt.numerics import floats
from maintopt.study import Blend, Records

__all__ = ["BlendBelief", "believe"]


def believe(model: Blend, evidence: Evidence) -> BlendBelief:
    records, pool, notices = evidence.records, evidence.pool, evidence.notices
    notices.extend(check_lives(records))
    tally = Tally.of(records)
    counted = _with_arrival(tally, records)
    if pool is None:
        if not tally.failure_count:
            lack = "No part has failed yet" if len(records) else "There are no answers or records yet"
            remedy = "Ask an expert, or add failure records."
            raise NeedsInformation(f"{lack}, so nothing tells how long this part lasts.", remedy, "judgment")
        belief = BlendBelief(Posterior(vague_prior(tally, model.form), counted, evidence.watch), tally)
    else:
        panel, strength = Panel(pool), pool.strength if pool.strength_is_stated else USUAL_STRENGTH
        belief = BlendBelief(Posterior(panel.prior(strength, tally, model.form), counted, evidence.watch), tally)
        if len(tally.points):
            # Great trust holds the curve with the experts, and would hide that the records disagree.
            open_minded = belief.curves, belief.weights
            if strength > USUAL_STRENGTH:
                open_minded = Posterior(panel.prior(USUAL_STRENGTH, tally, model.form), counted, evidence.watch).nodes()
            notices.extend(contradiction(panel, *open_minded))
    notices.extend(lack_of_wear(belief))
    return belief


def _with_arrival(tally: Tally, records: Records) -> Tally:
    """One more part, which lived from new to the mean age of entry.

    Late entries alone fit a life that nearly no part survives as well as any, though the fleet plainly got that far.
    """
    if not records.entry.any():
        return tally
    counts = floats(records.count)
    return tally.with_survivor(math.log(records.entry @ counts / counts.sum()))
