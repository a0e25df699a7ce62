"""Evidence in, belief out: one module a model."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from maintopt.models import blend, delay_time, dirichlet, power_law, random_sign, wear, weibull
from maintopt.models.belief import Belief, Certain, Evidence
from maintopt.study import Component, Dirichlet, Model, Weibull

__all__ = ["Belief", "Certain", "Evidence", "believe", "rival_of"]


@dataclass(frozen=True)
class _Pieces:
    believe: Callable[[Any, Evidence], Belief]
    rival: type[Model] | None = None  # gives the second opinion


_MODELS = {
    "blend": _Pieces(blend.believe),
    "dirichlet": _Pieces(dirichlet.believe, Weibull),
    "weibull": _Pieces(weibull.believe, Dirichlet),
    "power_law": _Pieces(power_law.believe),
    "random_sign": _Pieces(random_sign.believe),
    "delay_time": _Pieces(delay_time.believe),
    "wear": _Pieces(wear.believe),
}


def believe(model: Model, evidence: Evidence) -> Belief:
    """Raises `NeedsInformation` when the evidence leads nowhere yet."""
    return _MODELS[model.kind].believe(model, evidence)


def rival_of(component: Component) -> Model | None:
    """With any inputs that the part has shelved for it."""
    kind = _MODELS[component.model.kind].rival
    if kind is None or not component.model.uses_lives:
        return None
    return next((shelved for shelved in component.shelf.models if isinstance(shelved, kind)), kind())
