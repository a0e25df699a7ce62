"""A policy turns a belief into a cost curve, and one optimiser reads the curve."""

from collections.abc import Callable

from maintopt.policies.age import AgeReplacement
from maintopt.policies.base import Rule
from maintopt.policies.block import BlockReplacement
from maintopt.policies.inspection import Inspection
from maintopt.policies.minimal_repair import MinimalRepair, Overhaul
from maintopt.policies.testing import Testing
from maintopt.policies.warning import AgeCap
from maintopt.study import Component, Policy

__all__ = ["Rule", "life_rule", "rule_of"]

# By the policy's kind. These need only a life curve.
_LIFE_RULES: dict[str, Callable[[Policy], Rule]] = {
    "age": lambda policy: AgeReplacement(policy.discount_rate),
    "minimal_repair": lambda _: MinimalRepair(),
    "block": lambda _: BlockReplacement(),
    "test": lambda policy: Testing(policy.demand_rate or 0.0, policy.detection),
}
# By the model's kind, for those that bring their own.
_OWN_RULES: dict[str, Callable[[Policy], Rule]] = {
    "power_law": lambda _: Overhaul(),
    "random_sign": lambda policy: AgeCap(policy.discount_rate),
    "delay_time": lambda policy: Inspection(policy.detection),
}


def life_rule(component: Component) -> Rule:
    """The component's policy if a plain life curve can judge it, and otherwise age replacement."""
    return _LIFE_RULES.get(component.policy_kind, _LIFE_RULES["age"])(component.policy)


def rule_of(component: Component) -> Rule:
    own = _OWN_RULES.get(component.model.kind)
    return own(component.policy) if own else life_rule(component)
