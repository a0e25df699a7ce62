"""The linear pool of a component's judgments, and its strength."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from maintopt.lifetimes import Lifetime, Mixture, ThreePointLife, Trapezoid
from maintopt.notices import Notice
from maintopt.numerics import Array, floats
from maintopt.numerics.search import lowest_between
from maintopt.pooling.classical import performance_weights
from maintopt.study import Calibration, Model, Pool

STRENGTHS = (1.0, 50.0)
LONE_EXPERT_STRENGTH = 5.0


@dataclass(frozen=True)
class Pooled:
    weights: dict[str, float]  # of all who answered; they sum to 1
    mixture: Mixture
    life: Lifetime  # the mixture, or the trapezoid that stands in for it
    given_strength: float | None  # None: measured when it is asked for, which a plan of blends never does
    strength_is_assumed: bool
    strength_is_stated: bool = False

    @cached_property
    def strength(self) -> float:
        return _strength(self.mixture, self.life, []) if self.given_strength is None else self.given_strength

    def trusted(self, strength: float) -> "Pooled":
        """As if that strength were stated."""
        return Pooled(self.weights, self.mixture, self.life, strength, False, True)

    def disagreement(self, ages: Array) -> Array:
        return _variance(self.mixture, self.life, ages)


def uses_strength(model: Model) -> bool:
    """These judge for themselves how far the experts may be out, and read only a stated strength, as trust."""
    return model.kind not in ("blend", "wear")


def pool_of(
    lives: Mapping[str, Lifetime | None],
    settings: Pool,
    calibration: Calibration,
    notices: list[Notice],
    model: Model | None = None,
) -> Pooled | None:
    """With a `model`, no notice speaks of a strength that it does not use."""
    usable = {expert: life for expert, life in lives.items() if life and expert not in settings.left_out}
    stated = _stated_weights(list(usable), settings, calibration, notices)
    members = {expert: life for expert, life in usable.items() if stated[expert] > 0}
    if not members:
        if any(lives.values()):
            notices.append(Notice("all_left_out", "Every expert is left out.", "Include at least one.", "pool"))
        return None
    mixture = Mixture(list(members.values()), [stated[expert] for expert in members])
    life = _smoothed(mixture, notices) if settings.smoothing else mixture
    weights = dict.fromkeys(lives, 0.0) | dict(zip(members, mixture.weights.tolist(), strict=True))
    alone = float(mixture.weights.max()) > 1 - 1e-12
    if settings.strength is not None:
        return Pooled(weights, mixture, life, settings.strength, False, True)
    if model and not uses_strength(model):
        return Pooled(weights, mixture, life, LONE_EXPERT_STRENGTH if alone else None, alone)
    if alone:
        message = "With one expert, no disagreement shows how sure the answer is. It is taken to be worth 5 lives."
        notices.append(Notice("single_expert", message, "Ask a second expert, or state the strength.", "pool"))
    return Pooled(weights, mixture, life, LONE_EXPERT_STRENGTH if alone else _strength(mixture, life, notices), alone)


def _stated_weights(
    experts: list[str], settings: Pool, calibration: Calibration, notices: list[Notice]
) -> Mapping[str, float]:
    if isinstance(settings.weights, dict):
        return settings.weights
    if settings.weights == "performance" and experts:
        earned = performance_weights(calibration, experts, notices)
        if earned:
            return earned
    return dict.fromkeys(experts, 1.0)


def _smoothed(mixture: Mixture, notices: list[Notice]) -> Lifetime:
    lives = [life for life in mixture.lives if isinstance(life, ThreePointLife)]
    if len(lives) == len(mixture.lives):
        return Trapezoid.fit(mixture, lives)
    message = "Smoothing needs three-point answers only, so this pool is not smoothed."
    notices.append(Notice("smoothing_unavailable", message, "Switch it off, or leave the other kinds out.", "pool"))
    return mixture


def _variance(mixture: Mixture, life: Lifetime, ages: Array) -> Array:
    gaps = floats([member.survival(ages) for member in mixture.lives]) - life.survival(ages)
    return floats(mixture.weights @ gaps**2 / max(1 - float(mixture.weights @ mixture.weights), 1e-12))


def _strength(mixture: Mixture, life: Lifetime, notices: list[Notice]) -> float:
    ages = np.union1d(mixture.landmarks, life.landmarks)
    peak = int(np.argmax(_variance(mixture, life, ages)))
    # Each side on its own, since the peak may be a corner.
    sides = (ages[max(peak - 1, 0)], ages[peak]), (ages[peak], ages[min(peak + 1, len(ages) - 1)])
    peaks = [lowest_between(lambda x: -_variance(mixture, life, x), *side, rounds=3) for side in sides]
    age, lowest = min(peaks, key=lambda found: found[1])
    alive = float(life.survival(floats([age]))[0])
    strength = alive * (1 - alive) / -lowest - 1 if lowest < -1e-14 else np.inf
    limited = min(max(strength, STRENGTHS[0]), STRENGTHS[1])
    if limited != strength:
        message = (
            "The experts agree so closely that their worth is capped at 50 observed lives."
            if strength > limited
            else "The experts disagree so much that together they are worth only 1 observed life."
        )
        remedy = "Check that they answered the same question independently, or state the strength."
        notices.append(Notice("strength_limited", message, remedy, "pool"))
    return limited
