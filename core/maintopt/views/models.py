"""Which facts and plots explain each model."""

from collections.abc import Callable

from maintopt.analysis import Analysis
from maintopt.models import Belief
from maintopt.views import fleet, inspection, lives, warning
from maintopt.views.page import Fact, Panel, Sections

_VIEWS: dict[str, tuple[Callable[[Analysis, Belief], list[Fact]], Callable[[Analysis], Sections]]] = {
    "dirichlet": (lives.dirichlet_facts, lives.life_sections),
    "weibull": (lives.weibull_facts, lives.life_sections),
    "power_law": (fleet.fleet_facts, fleet.fleet_sections),
    "random_sign": (warning.warning_facts, warning.warning_sections),
    "delay_time": (inspection.inspection_facts, inspection.inspection_sections),
}
ASSUMPTIONS = {
    "dirichlet": "A replaced part is as good as new. The life curve can have any shape: "
    "it starts from the experts' pool "
    "and moves to the records as they come in. A removal says only that the part had not yet failed.",
    "weibull": "A replaced part is as good as new. The failure rate rises or falls smoothly with age, and the experts "
    "count as a few extra lives. A removal says only that the part had not yet failed.",
    "power_law": "A repair leaves the unit as old as it was, and only an overhaul makes it new. All units follow one "
    "smooth trend in how often they fail.",
    "random_sign": "Some parts give a warning before they fail and are then removed, "
    "so a removed part was near its end. "
    "The chance of a warning does not depend on the life, and lives scatter widely.",
    "delay_time": "A defect appears at random, and some time later turns into a failure. An inspection finds every "
    "defect, and both an inspection and a failure leave the part as good as new.",
}


def model_facts(analysis: Analysis) -> list[Fact]:
    return _VIEWS[analysis.component.model.kind][0](analysis, analysis.belief) if analysis.belief else []


def model_sections(analysis: Analysis) -> Sections:
    if analysis.belief is None:
        return {"Life curve": lambda _: Panel(note=analysis.lack)}
    return _VIEWS[analysis.component.model.kind][1](analysis)
