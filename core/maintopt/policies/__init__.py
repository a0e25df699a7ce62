"""A policy turns a belief into a cost curve, and one optimiser reads the curve."""

from collections.abc import Callable

from maintopt.policies.base import Rule
from maintopt.policies.rules.age import AgeReplacement
from maintopt.policies.rules.block import BlockReplacement
from maintopt.policies.rules.inspection import Inspection
from maintopt.policies.rules.measure import Measuring
from maintopt.policies.rules.minimal_repair import MinimalRepair, Overhaul
from maintopt.policies.rules.testing import Testing
from maintopt.policies.rules.warning import AgeCap
from maintopt.study import Component, Policy

__all__ = ["Rule", "life_rule", "rule_of"]

# By the policy's kind. These need only a life curve.
_LIFE_RULES: dict[str, Callable[[Policy], Rule]] = {
    "age": lambda policy: AgeReplacement(policy.discount_rate),
    "minimal_repair": lambda _: MinimalRepair(),
    "block": lambda _: BlockReplacement(),
    "test": Testing.of,
}
# By the model's kind and the policy's, where the model brings its own.
_OWN_RULES: dict[tuple[str, str], Callable[[Policy], Rule]] = {
    ("power_law", "minimal_repair"): lambda _: Overhaul(),
    ("random_sign", "age"): lambda policy: AgeCap(policy.discount_rate),
    ("delay_time", "inspection"): lambda policy: Inspection(policy.detection),
    ("wear", "measure"): lambda policy: Measuring(policy.action_level, policy.action_level is not None),
}


def life_rule(component: Component) -> Rule:
    """The component's policy if a plain life curve can judge it, and otherwise age replacement."""
    return _LIFE_RULES.get(component.policy_kind, _LIFE_RULES["age"])(component.policy)


def rule_of(component: Component) -> Rule:
    own = _OWN_RULES.get((component.model.kind, component.policy_kind))
    return own(component.policy) if own else life_rule(component)
