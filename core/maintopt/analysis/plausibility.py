"""Inputs that are valid, but probably not what was meant."""

import numpy as np

from maintopt.analysis.results import Analysis
from maintopt.notices import Notice
from maintopt.units import DAYS_IN, rough

_OLDEST_YEARS = 300


def oversights(analysis: Analysis) -> list[Notice]:
    part, units, found = analysis.component, analysis.context.units, []
    records = part.records
    years = float(records.time.max(initial=0)) * DAYS_IN.get(units.time, 0) / DAYS_IN["year"]
    if years > _OLDEST_YEARS:
        message = f"The oldest record is {rough(years)} years old, so its ages may not be in {units.times}."
        found.append(Notice("unit_doubtful", message, "Give the part its own time unit under Describe….", "cost"))
    if part.model.is_life and not part.modes and records.has_modes:
        named = [name for code in np.unique(records.mode[records.failed]) if (name := records.mode_names[code])]
        if len(named) > 1:
            message = f"The records name {len(named):,} failure modes, which are judged as one. That can hide wear."
            found.append(Notice("modes_unused", message, "Add them in the Model tab.", "cost"))
    return found
