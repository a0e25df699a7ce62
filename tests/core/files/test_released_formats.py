"""The saved samples hold the two promises: a study opens whole, and gives the results that it gave."""

import json

import msgspec
import numpy as np
from pytest import approx

from maintopt import analyze, load_study, plan_study, summarize
from maintopt.study.base import Frozen
from studies import SAMPLES

ALWAYS_WRITTEN = {("time_unit", "Study")}


def keys_in(value):
    """Each struct's name with the fields that differ from their defaults."""
    if isinstance(value, Frozen):
        for field in msgspec.structs.fields(value):
            held = getattr(value, field.name)
            default = field.default if field.default_factory is msgspec.NODEFAULT else field.default_factory()
            if field.required or held != default:
                yield field.name, declaring(type(value), field.name)
                yield from keys_in(held)
    elif isinstance(value, tuple | dict):
        for each in value.values() if isinstance(value, dict) else value:
            yield from keys_in(each)


def declaring(kind, name):
    bases = (each for each in reversed(kind.__mro__) if issubclass(each, Frozen))
    return next(each.__name__ for each in bases if name in each.__struct_fields__)


def all_keys(kind=Frozen):
    for child in kind.__subclasses__():
        if child.__module__.startswith("maintopt.study"):
            yield from ((name, declaring(child, name)) for name in child.__struct_fields__)
            yield from all_keys(child)


def test_the_samples_use_every_key():
    studies = [load_study(path) for path in SAMPLES.glob("format-*.maintopt")]
    assert set(all_keys()) - {key for study in studies for key in keys_in(study)} == ALWAYS_WRITTEN
    assert {"last_good", "mode"} <= {
        name for study in studies for part in study.components for name in part.records.used_columns()
    }


def numbers(value):
    return np.array(value, dtype=float)


def test_format_1_gives_the_results_of_its_release():
    study, released = (
        load_study(SAMPLES / "format-1.maintopt"),
        json.loads((SAMPLES / "format-1-results.json").read_bytes()),
    )
    for part in study.components:
        decision = summarize(analyze(part, study))["decision"]
        for key, value in released[part.name].items():
            assert numbers(decision[key]) == approx(numbers(value), rel=1e-3, nan_ok=True), (part.name, key)


def test_format_2_can_be_planned():
    plan = plan_study(load_study(SAMPLES / "format-2.maintopt"))
    assert plan["parts"][0]["interval"] == 3000 and all(part["cost_per_year"] for part in plan["parts"])
