"""Measured wear beside the blend, and beside SurPyval's gamma process."""

import warnings
from pathlib import Path

import numpy as np

from benchmarks import blend
from benchmarks.measuring import in_turns, median_seconds, ms, show, show_multiple
from fleets import fleet, measured
from maintopt import Blend, Wear, analyze, summarize
from maintopt.files.importing import Mapping, read_table
from maintopt.files.importing.readings import Target, read_readings
from maintopt.models import Evidence, believe
from maintopt.study.recorded.records import NO_RECORDS
from studies import censored_lives


def full_analysis(readings):
    component = measured(readings)
    return lambda: summarize(analyze(component))


def wear(peers, lasers=None):
    few, more_units, more_often = (full_analysis(fleet(*size, 0.75)) for size in ((20, 15), (200, 15), (40, 75)))
    usual = blend.full_analysis(Blend(), censored_lives(200, scale=40))
    few, more_units, more_often, usual = in_turns(few, more_units, more_often, usual, turns=3, repeats=3)
    show_multiple("Wear, 20 units with 15 readings each", few, "the blend", usual, 10)
    show_multiple("Wear, 200 units with 15 readings each", more_units, "20 units with 15", few, 12)
    show_multiple("Wear, 40 units with 75 readings each", more_often, "20 units with 15", few, 12)
    if lasers:
        readings, limit = read_readings(read_table(Path(lasers)), Mapping(), Target()).readings, 10
    else:
        readings, limit = fleet(15, 16, 0.8, gauge=0, dispersion=0.007, spread=0.2), 1
    ours = median_seconds(lambda: believe(Wear(0, limit), Evidence(NO_RECORDS, readings=readings)), 5)
    theirs = "needs --peers"
    if peers:
        from surpyval.degradation import GammaProcess

        columns = np.array(readings.time), np.array(readings.value), np.unique(readings.unit, return_inverse=True)[1]
        with warnings.catch_warnings(action="ignore"):
            seconds = median_seconds(lambda: GammaProcess.fit(*columns, threshold=limit), 5)
        theirs = f"SurPyval's likelihood fit of one common rate, {ms(seconds)}"
    show(f"Wear's posterior for {'the lasers' if lasers else '15 made-up lasers'}", ms(ours), theirs)
