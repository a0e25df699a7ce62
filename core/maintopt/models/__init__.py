"""Evidence in, belief out: one module a model."""

from collections.abc import Callable
from typing import Any

from maintopt.models import blend, delay_time, dirichlet, power_law, random_sign, weibull
from maintopt.models.belief import Belief, Certain, Evidence
from maintopt.study import Blend, DelayTime, Dirichlet, Model, PowerLaw, RandomSign, Weibull

__all__ = ["Belief", "Certain", "Evidence", "believe"]

_MODELS: dict[type, Callable[[Any, Evidence], Belief]] = {
    Blend: blend.believe,
    Dirichlet: dirichlet.believe,
    Weibull: weibull.believe,
    PowerLaw: power_law.believe,
    RandomSign: random_sign.believe,
    DelayTime: delay_time.believe,
}


def believe(model: Model, evidence: Evidence) -> Belief:
    """Raises `NeedsInformation` when the evidence leads nowhere yet."""
    return _MODELS[type(model)](model, evidence)
