"""A policy turns a belief into a cost curve, and one optimiser reads the curve."""

from maintopt.policies.age import AgeReplacement
from maintopt.policies.base import Rule
from maintopt.policies.block import BlockReplacement
from maintopt.policies.inspection import Inspection
from maintopt.policies.minimal_repair import MinimalRepair
from maintopt.policies.warning import AgeCap
from maintopt.study import Component, RandomSign

__all__ = ["Rule", "life_rule", "rule_of"]


def life_rule(component: Component) -> Rule:
    """The component's policy if a plain life curve can judge it, and otherwise age replacement."""
    if component.policy_kind == "minimal_repair":
        return MinimalRepair()
    return BlockReplacement() if component.policy_kind == "block" else AgeReplacement(component.policy.discount_rate)


def rule_of(component: Component) -> Rule:
    if isinstance(component.model, RandomSign):
        return AgeCap(component.policy.discount_rate)
    return Inspection() if component.policy_kind == "inspection" else life_rule(component)
