"""One record for each model, with all its words and plots."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial

from maintopt.analysis import Analysis
from maintopt.models import Belief
from maintopt.models.blend.prior import USUAL_STRENGTH
from maintopt.policies.decision import Decision
from maintopt.pooling.pool import Pooled
from maintopt.progress import Watch
from maintopt.study import Component
from maintopt.views.answer.explaining import modes
from maintopt.views.answer.explaining.sensitivity import stages_panel
from maintopt.views.drawing.page import Fact, Panel, Sections
from maintopt.views.evidence import blend, fleet, inspection, lives, warning
from maintopt.views.wear.charts import wear_panel
from maintopt.views.wear.words import units_panel, wear_details, wear_facts

WEAR, UNITS = "Wear", "Each unit"
Facts = Callable[[Analysis, Belief], list[Fact]]
Comparison = tuple[Callable[[Analysis], bool], Callable[[Analysis, Decision, bool, Watch], Panel]]  # when, and what


@dataclass(frozen=True)
class ModelView:
    name: str
    assumptions: str
    sketch: str  # the key of its picture
    facts: Facts  # in plain words, the chief one first
    details: Facts  # for analysts
    sections: Callable[[Analysis], Sections]
    comparisons: Mapping[str, Comparison] = field(default_factory=dict)  # behind a decision's details
    estimate: str = "the likelihood estimate"
    strength: Callable[[Pooled], float | None] = lambda _: None  # what the experts are worth, where it asks that
    outdone_by_blend: bool = False
    plain_sections: int = 1  # how many of its first sections are for everyone


def _always(_: Analysis) -> bool:
    return True


def _is_uncertain(analysis: Analysis) -> bool:
    return analysis.belief is not None and not analysis.belief.certain


_STAGES: dict[str, Comparison] = {
    "Three stages": (
        lambda each: bool(each.component.model.uses_lives and each.pool and len(each.component.records)),
        stages_panel,
    )
}
VIEWS = {
    "blend": ModelView(
        "Blended life",
        "A replaced part is as good as new. The evidence chooses among wear, random and early failures, and the "
        "experts may all be wrong together. A removal says only that the part had not yet failed.",
        "renewed",
        blend.blend_facts,
        blend.blend_details,
        blend.blend_sections,
        _STAGES,
        "the typical life curve",
        lambda pool: pool.strength if pool.strength_is_stated else USUAL_STRENGTH,
    ),
    "dirichlet": ModelView(
        "Free-form life",
        "A replaced part is as good as new. The life curve can have any shape: it starts from the experts' pool and "
        "moves to the records as they come in. A removal says only that the part had not yet failed.",
        "renewed",
        lives.life_facts,
        lives.dirichlet_details,
        lives.life_sections,
        _STAGES,
        "the mean life curve",
        lambda pool: pool.strength,
        outdone_by_blend=True,
    ),
    "weibull": ModelView(
        "Weibull life",
        "A replaced part is as good as new. The failure rate rises or falls smoothly with age, and the experts "
        "count as a few extra lives. A removal says only that the part had not yet failed.",
        "renewed",
        lives.weibull_facts,
        lives.shape_facts,
        lives.weibull_sections,
        _STAGES,
        strength=lambda pool: pool.strength,
        outdone_by_blend=True,
    ),
    "power_law": ModelView(
        "Repaired units",
        "A repair leaves the unit as old as it was, and only an overhaul makes it new. All units follow one "
        "smooth trend in how often they fail.",
        "repaired",
        fleet.fleet_facts,
        fleet.fleet_details,
        fleet.fleet_sections,
        {"Best interval": (_always, fleet.best_interval_panel)},
    ),
    "random_sign": ModelView(
        "Removal on warning",
        "Some parts give a warning before they fail and are then removed, so a removed part was near its end. "
        "The chance of a warning does not depend on the life, and lives scatter widely.",
        "warned",
        warning.warning_facts,
        lambda *_: [],
        warning.warning_sections,
        {"Choices": (_always, warning.choices_panel)},
    ),
    "delay_time": ModelView(
        "Inspection",
        "A defect appears at random, and some time later turns into a failure. An inspection has a stated chance of "
        "finding it, and fixing it or a failure leaves the part as good as new.",
        "inspected",
        inspection.inspection_facts,
        inspection.inspection_details,
        inspection.inspection_sections,
        {
            "Three answers": (_always, inspection.answers_panel),
            "As records came in": (_is_uncertain, inspection.narrowing_panel),
        },
    ),
    "wear": ModelView(
        "Measured wear",
        "Wear grows in random steps and never goes back, and a unit fails when its worst point reaches the limit. "
        "The gauge's error, each unit's own rate and any speeding up are learned from the readings.",
        "measured",
        wear_facts,
        wear_details,
        lambda analysis: (
            {WEAR: partial(wear_panel, analysis), UNITS: partial(units_panel, analysis)} | lives.life_sections(analysis)
        ),
        estimate="the typical wear",
        plain_sections=2,
    ),
}
_BY_MODES = ModelView(
    "Several failure modes",
    "Each mode has a life of its own, and whichever comes first fails the part. A failure of any mode renews it.",
    "renewed",
    lambda analysis, belief: [*modes.mode_facts(analysis, belief), *lives.life_facts(analysis, belief)],
    lambda *_: [],
    lambda analysis: {"Failures by mode": partial(modes.modes_by_age, analysis)} | lives.life_sections(analysis),
    estimate="each mode's own estimate",
)


def view_of(part: Component) -> ModelView:
    return _BY_MODES if part.modes else VIEWS[part.model.kind]


def offers_blend(part: Component) -> bool:
    return view_of(part).outdone_by_blend and part.model.uses_lives


def model_facts(analysis: Analysis, detailed: bool = False) -> list[Fact]:
    view, belief = view_of(analysis.component), analysis.belief
    return [*view.facts(analysis, belief), *(view.details(analysis, belief) if detailed else ())] if belief else []


def model_sections(analysis: Analysis) -> Sections:
    if analysis.belief is None:
        return {"Life curve": lambda _: Panel(note=analysis.lack)}
    return view_of(analysis.component).sections(analysis)
