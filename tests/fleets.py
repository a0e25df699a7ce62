"""Simulated fleets whose wear is read."""

import numpy as np

from maintopt import Component, Costs, Policy, Readings, Wear

STEPS = 100  # in a typical life, which is 1


def paths(random, units, dispersion=0.01, spread=0.25, speed_up=0.0, lives=4):
    """True wear on a fine clock, with the limit at 1. Wear that speeds up follows a clock that does."""
    ages = np.arange(lives * STEPS + 1) / STEPS
    clock = np.expm1(speed_up * ages) / np.expm1(speed_up) if speed_up else ages
    rates = np.exp(spread * random.standard_normal((units, 1)))
    steps = random.gamma(rates * np.diff(clock) / dispersion, dispersion)
    return ages[1:], np.cumsum(steps, axis=1)


def read(random, ages, wear, columns, gauge=0.0):
    values = wear[:, columns] + gauge * random.standard_normal((len(wear), len(columns)))
    names = tuple(f"U{unit}" for unit in range(len(wear)) for _ in columns)
    return Readings(names, tuple(ages[columns].tolist()) * len(wear), tuple(values.ravel().tolist()))


def fleet(units=12, count=8, until=0.6, gauge=0.01, seed=1, **process):
    """Readings at even steps up to that share of a typical life."""
    random = np.random.default_rng(seed)
    columns = np.linspace(0, until * STEPS, count + 1).round().astype(int)[1:] - 1
    return read(random, *paths(random, units, **process), columns, gauge)


def measured(readings=None, model=None, limit=None, **fields):
    policy = Policy("measure", Costs(50, 500, 1), limit=limit)
    return Component("Part", model=model or Wear(0, 1), readings=readings or Readings(), policy=policy, **fields)
