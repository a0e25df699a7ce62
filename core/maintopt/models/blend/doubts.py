"""What the user should know about a blend."""

import math

import numpy as np

from maintopt.models.blend.belief import BlendBelief
from maintopt.models.blend.curves import BlendCurves
from maintopt.models.blend.likelihood import Seen
from maintopt.models.blend.prior import Panel
from maintopt.notices import Notice
from maintopt.numerics import Array
from maintopt.study import Blend
from maintopt.units import counted, only, percent

WEAR_IS_LIKELY = 0.8
_HANDFUL = 5
_SURE = 0.9
_LIFE_FACTOR, _SPAN_FACTOR = 1.6, 2.2  # experts are commonly wrong by less


def contradiction(panel: Panel, curves: BlendCurves, weights: Array) -> list[Notice]:
    """Whether the records have surely moved the typical life, or its spread, far from what the experts said."""
    shifts = np.array([curves.medians, np.log(curves.spans)]) - panel.centres[:, None]
    limits = np.hypot([math.log(_LIFE_FACTOR), math.log(_SPAN_FACTOR)], panel.scatter)[:, None]
    (longer, wider), (shorter, narrower) = (shifts > limits) @ weights, (shifts < -limits) @ weights
    findings = {
        "last much longer": longer,
        "fail much sooner": shorter,
        "differ much more in their lives": wider,
        "differ much less in their lives": narrower,
    }
    found = next((words for words, chance in findings.items() if chance > _SURE), None)
    if found is None:
        return []
    message = f"The records contradict the experts: the parts {found} than they said."
    remedy = "Check that both mean the same part, the same kind of failure and the same unit of time."
    return [Notice("experts_contradicted", message, remedy, "data")]


def thinness(model: Blend, seen: Seen) -> list[Notice]:
    """With no expert."""
    failures, remedy = round(seen.tally.failure_count), "Ask a fitter who knows this part how long it lasts."
    if seen.counted.failures.any() and not failures:
        grounds = (
            "nothing says yet whether it wears" if model.wears is None else "the advice rests on the answer about wear"
        )
        message = f"Counted failures tell how often this part fails, but not at what age, so {grounds}."
        if (total := float(seen.counted.failures.sum())) <= _HANDFUL:
            message = (
                f"With only {counted(total, 'counted failure')} of unknown age and no expert, this is a first guess."
            )
        return [Notice("counts_only", message, remedy, "judgment")]
    if 0 < failures <= _HANDFUL:
        message = f"With only {counted(failures, 'failure')} of known age and no expert, this is a first guess."
        return [Notice("thin_evidence", message, remedy, "judgment")]
    return []


def lack_of_wear(belief: BlendBelief) -> list[Notice]:
    if belief.wear_probability >= WEAR_IS_LIKELY:
        return []
    message = f"The chance that these parts wear out with age is {only(percent(belief.wear_probability))}."
    return [Notice("no_wear_out", message, "Without wear, planned work gains nothing.")]
