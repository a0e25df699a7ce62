"""Age exploration: with no expert, advice stays near the ages that parts have reached, and says when to look again."""

import math

from maintopt.models import Belief
from maintopt.numerics import floats
from maintopt.policies.base import Rule

_MOSTLY = 0.5


def plans_an_age(rule: Rule) -> bool:
    """The interval between looks at a part says nothing of how old it gets."""
    return "inspection" not in rule.events


def explored(rule: Rule, belief: Belief, cheapest: float | None) -> tuple[float | None, float | None]:
    """The interval to advise in place of the cheapest, and the age at which to look again if that is only for now."""
    if math.isinf(belief.reach) or not plans_an_age(rule):
        return cheapest, None
    if belief.proven:
        step = min(max(cheapest or math.inf, belief.proven), belief.reach)
        return step, step
    if cheapest is None:
        lives_are_unseen = belief.mean.survival(floats([belief.reach]))[0] > _MOSTLY
        return None, belief.reach if lives_are_unseen else None
    return (None, belief.reach) if cheapest > belief.reach else (cheapest, None)
