"""Switching a part's model or policy. What no longer applies is shelved, and comes back with its choice."""

from maintopt.study.models import Blend, Model, PolicyKind, Wear
from maintopt.study.settings import OWN_KEYS, TRAITS, Limit, Policy
from maintopt.study.study import Component


def life_model_of(component: Component) -> type[Model]:
    """The present life model, or the one that was last in use."""
    return next((type(each) for each in (component.model, *reversed(component.shelf.models)) if each.is_life), Blend)


def with_model_kind(component: Component, kind: type[Model]) -> Component:
    if isinstance(component.model, kind):
        return component
    shelf = component.shelf
    model = next((shelved for shelved in shelf.models if isinstance(shelved, kind)), kind())
    others = tuple(shelved for shelved in shelf.models if not isinstance(shelved, kind | type(component.model)))
    # A life model other than the usual one is remembered even with no inputs, for the way back.
    if component.model != type(component.model)() or (
        not model.is_life and component.model.is_life and component.model != Blend()
    ):
        others = (*others, component.model)
    chosen = component.policy_kind if component.model.is_life else shelf.policy
    policy = chosen if chosen is not None and model.is_life and chosen in model.policies else model.policies[0]
    shelved = component.but(shelf=shelf.but(models=others, policy=None if model.is_life else chosen))
    return _with_choices(shelved, model, policy)


def with_policy_kind(component: Component, kind: PolicyKind, shelve_discount: bool = False) -> Component:
    return _with_choices(component, component.model, kind, shelve_discount)


def _with_choices(component: Component, model: Model, kind: PolicyKind, shelve_discount: bool = False) -> Component:
    policy, shelf, unset = component.policy, component.shelf, Policy()
    for key in OWN_KEYS:
        is_used = key in TRAITS[kind].keys and not (shelve_discount and key == "discount_rate")
        default = getattr(unset, key)
        value = getattr(shelf if getattr(policy, key) == default else policy, key)
        policy, shelf = (
            policy.but(**{key: value if is_used else default}),
            shelf.but(**{key: default if is_used else value}),
        )
    if isinstance(model, Wear) and not model.spans(policy.action_level):  # the limit moved while it was shelved
        policy = policy.but(action_level=None)
    limits = (shelf.limit or Limit()).stated | (policy.limit or Limit()).stated
    used = {key: limits.pop(key) for key in TRAITS[kind].limits if key in limits}
    confidence = (policy.limit or shelf.limit or Limit()).confidence
    return component.but(
        model=model,
        policy=policy.but(kind=kind, limit=Limit(**used, confidence=confidence) if used else None),
        shelf=shelf.but(limit=Limit(**limits, confidence=confidence) if limits else None),
    )
