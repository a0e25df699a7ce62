"""Studies and shorthand that several test files use. All records are made up or simulated."""

from pathlib import Path

import numpy as np

from maintopt import Component, Costs, Histogram, Policy, Records, ThreePoint, analyze, load_study, summarize
from maintopt_resources import EXAMPLES

SAMPLES = Path(__file__).parent / "samples"
OPTIMIST = Histogram(expert="A", width=6, counts=(2, 2, 4, 8, 84))
PESSIMIST = Histogram(expert="B", width=6, counts=(4, 4, 12, 16, 64))


def three_points(expert, low, mode, high, maximum=30):
    return ThreePoint(expert=expert, low=low, mode=mode, high=high, maximum=maximum)


PANEL = (three_points("A", 5, 8, 15), three_points("B", 2, 4, 7), three_points("C", 6, 9, 12))


def example_path(name):
    return next(each.path for each in EXAMPLES if each.file == name)


def example(name):
    return load_study(example_path(name))


def part(preventive=1, failure=10, kind=None, inspection=None, **fields):
    return Component("Part", policy=Policy(kind, Costs(preventive, failure, inspection)), **fields)


def results(component, at=()):
    return summarize(analyze(component), at)


def notices(component):
    return {notice.code for notice in analyze(component).notices}


def censored_lives(count, shape=2.5, scale=100, seed=0):
    random = np.random.default_rng(seed)
    lives, stops = scale * random.weibull(shape, count), random.uniform(0.1, 1.6, count) * scale
    return Records.from_codes(np.minimum(lives, stops), np.where(lives < stops, 0, 2))


def fleet(ends, shape=2.0, scale=24.0, seed=0):
    random, ends = np.random.default_rng(seed), np.asarray(ends, dtype=float)
    units = np.repeat(np.arange(len(ends)), random.poisson((ends / scale) ** shape))
    times = np.r_[ends[units] * random.random(len(units)) ** (1 / shape), ends]
    events = np.r_[np.zeros(len(units)), np.full(len(ends), 2)]
    names = tuple(f"U{unit}" for unit in range(len(ends)))
    return Records.from_codes(times, events, unit=np.r_[units, np.arange(len(ends))], unit_names=names)


def write_panel(folder, answers, truths, ending="\n"):
    """Excalibur's two files. `answers` holds, for each expert, three quantiles a question."""
    rows = ["* CLASS ASCII OUTPUT FILE. NQ=   3   QU=   5  50  95"]
    for number, (expert, given) in enumerate(answers.items(), 1):
        for item, quantiles in enumerate(given, 1):
            values = " ".join(f"{value: .5E}" for value in quantiles)
            rows.append(f"{number:5} {expert:>8}{item:5} {f'item {item}':>14} UNI {values} größer als 3")
    known = [f"{item:5} {f'item {item}':>14} {truth: .5E} UNI" for item, truth in enumerate(truths, 1)]
    for name, lines in (("panel.DTT", rows), ("panel.rls", known)):
        (folder / name).write_bytes((ending.join(lines) + ending).encode("latin-1"))
    return folder / "panel.DTT"
