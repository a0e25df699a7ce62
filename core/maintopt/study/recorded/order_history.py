"""A part's work orders as the study keeps them, with the time for which each machine was watched."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from maintopt.study.recorded.imports import ImportRecipe, Role
from maintopt.study.recorded.records import Labels
from maintopt.study.study import Component, Study


@dataclass(frozen=True)
class OrderHistory:
    """Days count from 1 January of the year 1, as `date.toordinal` does. The orders are in the study's order."""

    # One value an order:
    day: NDArray[np.int64]
    machine: NDArray[np.int32]  # indexes `machines`
    position: tuple[str, ...]  # "" where none is told
    text: tuple[str, ...]
    cost: NDArray[np.float64]  # 0 where none is known
    role: NDArray[np.int8]
    failed: NDArray[np.bool_]  # False for planned work
    # One value a machine that has the part:
    machines: tuple[str, ...]
    start: NDArray[np.int64]  # its first order of any kind
    end: NDArray[np.int64]
    fitted: int  # on each machine
    positions: tuple[str, ...]  # of a machine's units; empty if it has one, or the orders do not say which

    @property
    def renewed(self) -> NDArray[np.bool_]:
        return np.equal(self.role, np.int8(Role.RENEWAL))

    def units_of(self, order: int) -> list[str]:
        """Such as "C left" and "C right"; the machine alone if the order does not say which."""
        machine = self.machines[self.machine[order]]
        told = [each for each in self.position[order].split(", ") if each in self.positions]
        return [f"{machine} {each}".strip() for each in told] or [machine]


def recipe_of(study: Study, part: Component) -> ImportRecipe | None:
    return next((each for each in study.imports if part.origin and each.name == part.origin.recipe), None)


def order_history(study: Study, part: Component) -> OrderHistory | None:
    """None for a part that did not come from dated work orders."""
    return history_of(part, recipe_of(study, part))


def history_of(part: Component, recipe: ImportRecipe | None) -> OrderHistory | None:
    origin, recipe = part.origin, recipe or ImportRecipe()
    if origin is None or (orders := origin.orders) is None or not orders.day:
        return None
    labels, size = Labels(sorted(set(orders.asset), key=str.casefold)), len(orders.day)
    labels.encode(origin.unnamed)
    day, machine, machines = np.array(orders.day, np.int64), labels.encode(orders.asset), labels.names
    start, end = np.full(len(machines), day.max()), np.full(len(machines), day.min())
    np.minimum.at(start, machine, day)
    np.maximum.at(end, machine, day)
    for code, name in enumerate(machines):
        if asset := recipe.assets.get(name):
            until = recipe.until or recipe.latest or asset.last_order
            stops = recipe.mapping.end_at_last_order or recipe.mapping.retired.get(name)
            start[code] = min(start[code], asset.first_order or asset.last_order)
            end[code] = max(end[code], min(asset.last_order, until) if stops else until)
    return OrderHistory(
        day,
        machine,
        orders.position or ("",) * size,
        orders.text or ("",) * size,
        np.nan_to_num(np.array(orders.cost or np.zeros(size), dtype=float)),
        np.array(orders.role or np.zeros(size), np.int8),
        np.array(orders.failed, dtype=bool),
        machines,
        start,
        end,
        origin.fitted or 1,
        origin.positions,
    )
