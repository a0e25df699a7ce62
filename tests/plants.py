"""Made-up plants of work orders, for the review."""

import datetime

import numpy as np

from maintopt import Study
from maintopt.files.importing import Mapping, convert, table_from_text
from maintopt.files.importing.updating.adoption import Choices, adopt
from maintopt.study import Component
from maintopt.study.recorded.imports import Asset, ImportRecipe, Orders, Origin

START = datetime.date(2020, 1, 1)


def date(day):
    return (START + datetime.timedelta(int(day))).isoformat()


def export(orders):
    """Of orders such as (day, machine, part, "CM", cost)."""
    rows = (f"{date(day)},{machine},{part},{kind},{cost},{part} job" for day, machine, part, kind, cost in orders)
    return "\n".join(["date,asset,item,type,cost,text", *rows])


def study_of(orders, until):
    result = convert(table_from_text(export(orders)), Mapping(columns={"group": "item"}, until=date(until)))
    return adopt(Study((), time_unit="day", currency="EUR"), result, Choices("orders.csv")).study


def steady(part, machines, every, until, kind="CM", cost=100):
    return [(day, f"P{machine}", part, kind, cost) for machine in machines for day in range(machine, until, every)]


def plant_of_chance(draw, parts=200, years=5):
    """Each part has 2 to 30 like machines that fail at random, 0.05 to 12 times a year."""
    first, last, components = START.toordinal(), START.toordinal() + 365 * years, []
    for number in range(parts):
        machines, rate = draw.integers(2, 31), np.exp(draw.uniform(np.log(0.05), np.log(12)))
        owners = np.repeat(np.arange(machines), draw.poisson(rate * years, machines))
        days = draw.integers(first + 1, last + 1, len(owners))
        orders = Orders(tuple(days.tolist()), tuple(f"M{each}" for each in owners), (1,) * len(owners))
        components.append(Component(f"Part {number}", origin=Origin("log", f"Part {number}", orders=orders)))
    assets = {f"M{machine}": Asset(last, 365, first_order=first) for machine in range(30)}
    return Study(tuple(components), imports=(ImportRecipe("log", assets=assets, until=last),))
