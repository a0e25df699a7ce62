"""From a part's answers and records to a belief about its life."""

from dataclasses import replace

import numpy as np

from maintopt.analysis.deciding import AT_RISK
from maintopt.analysis.results import Analysis, Context, Opinion
from maintopt.lifetimes import life_of
from maintopt.models import Evidence, believe
from maintopt.models.competing import CompetingBelief
from maintopt.notices import NeedsInformation, Notice
from maintopt.policies import life_rule
from maintopt.pooling.informed import informed
from maintopt.pooling.opinions import second_looks
from maintopt.pooling.pool import pool_of
from maintopt.progress import Watch
from maintopt.study import Blend, Component, Event, Judgment, Mode, Records
from maintopt.study.edits import unused_name
from maintopt.study.modes import in_modes, mode_as_part, seen_by

OTHER_FAILURES = "Other failures"
_A_PRACTICE = 5  # planned removals; fewer do not show that parts are changed at an interval


def opinion_of(judgment: Judgment, component: Component) -> Opinion:
    life = life_of(judgment)
    return Opinion(judgment.expert, life, second_looks(judgment, life), life_rule(component), component.policy.cost)


def evidence_of(analysis: Analysis, watch: Watch) -> Evidence:
    part = analysis.component
    return Evidence(
        part.records,
        analysis.pool,
        analysis.context.units,
        watch,
        detection=part.policy.detection,
        counts=part.counts,
        changed_at=_changed_at(part),
        readings=part.readings,
    )


def _changed_at(part: Component) -> float | None:
    """A longer interval is not simply tried where more than money is at stake."""
    if part.consequence in AT_RISK or (part.policy.limit and part.policy.limit.stated):
        return None
    if part.current_interval or len(part.records):
        return part.current_interval or _evident_interval(part.records)
    changes = sum(each.exposure / each.interval for each in part.counts if each.interval)
    return max(each.interval or 0 for each in part.counts) if changes >= _A_PRACTICE else None


def _evident_interval(records: Records) -> float | None:
    """A few removals at odd ages are no practice. Most must have come at about the greatest age on record."""
    if not np.count_nonzero(planned := records.event == Event.PREVENTIVE):
        return None
    oldest = float(records.time.max())
    at_the_end = records.count[planned & (records.time >= 0.8 * oldest)].sum()
    return oldest if at_the_end >= max(_A_PRACTICE, 0.6 * records.total(Event.PREVENTIVE)) else None


def _unused_counts(part: Component) -> list[Notice]:
    if not part.counts or (isinstance(part.model, Blend) and not part.modes):
        return []
    if part.modes:
        message = "The counted failures are not used, since they do not say which mode failed."
        return [Notice("counts_unused", message, "Remove the modes to use them, or enter each failure.", "data")]
    message = "The counted failures are not used by this model."
    return [Notice("counts_unused", message, "Choose the blend in the Model tab.", "model")]


def learn(component: Component, context: Context, watch: Watch) -> Analysis:
    """An analysis up to its belief. With none, its first notice says what is lacking."""
    opinions = []
    for judgment in component.judgments:
        opinions.append(opinion_of(judgment, component))
        watch.check()
    notices = [notice for opinion in opinions for notice in opinion.notices]
    component = informed(component, context.calibration, notices)
    if component.modes:
        return _from_modes(Analysis(component, context, tuple(opinions), None, None, {}), watch)
    notices += _unused_counts(component)
    lives = {each.expert: each.life for each in opinions}
    pool = pool_of(lives, component.pool, context.calibration, notices, component.model)
    asked = Analysis(component, context, tuple(opinions), pool, None, {})
    try:
        belief = believe(component.model, replace(evidence_of(asked, watch), notices=notices))
    except NeedsInformation as lack:
        return replace(asked, known_anyway=lack.figures, notices=(lack.notice, *notices))
    return replace(asked, belief=belief, notices=tuple(notices))


def modes_of(component: Component) -> list[Mode]:
    """Failures with no mode, or with an unlisted one, form one more."""
    records, names = component.records, [mode.name for mode in component.modes]
    has_others = (records.failed & ~in_modes(records, *names)).any()
    return [*component.modes, *([Mode(unused_name(OTHER_FAILURES, names))] if has_others else [])]


def _from_modes(whole: Analysis, watch: Watch) -> Analysis:
    part, found = whole.component, []
    records, modes = part.records, modes_of(part)
    lacks: list[Notice] = []
    notices = _unused_counts(part)
    if part.judgments:
        message = "The answers about the whole part are not used, since it is judged by its failure modes."
        notices.append(Notice("evidence_unused", message, "Ask about each mode.", "pool"))
    for index, mode in enumerate(modes):
        watch(index / len(modes))
        own = (
            in_modes(records, mode.name)
            if mode in part.modes
            else ~in_modes(records, *(each.name for each in part.modes))
        )
        seen = mode_as_part(part, mode, seen_by(records, own)).but(name=mode.name)
        learnt = learn(seen, whole.context, watch)
        # That a mode has not struck yet gives it no life curve.
        found.append(learnt := replace(learnt, belief=None) if learnt.belief and learnt.belief.proven else learnt)
        if learnt.belief:
            continue
        if mode.judgments or seen.records.total(Event.FAILURE) or not seen.model.uses_lives:
            lacks.append(learnt.notices[0].about(mode.name))
        else:
            message = f"The mode '{mode.name}' has no failure and no answer, so it is left out."
            notices.append(Notice("mode_left_out", message, "Ask an expert about it.", "model"))
    active = [(each.belief, mode.failure_cost) for each, mode in zip(found, modes, strict=True) if each.belief]
    if not active and not lacks:
        message = "Nothing says yet when this part fails."
        lacks.append(
            Notice("needs_information", message, "Ask an expert about each mode, or add failure records.", "judgment")
        )
    belief = None if lacks else CompetingBelief(*zip(*active, strict=True))
    return replace(
        whole,
        belief=belief,
        notices=(*lacks, *notices, *_doubts_of([each for each in found if each.belief])),
        modes=tuple(found),
    )


def _doubts_of(modes: list[Analysis]) -> list[Notice]:
    """One that all modes have is said once. That a mode does not wear is no doubt about the whole part."""
    told = (
        notice
        if len(modes) > 1 and all(notice in other.notices for other in modes)
        else notice.about(mode.component.name)
        for mode in modes
        for notice in mode.notices
        if notice.code not in ("no_wear_out", "thin_evidence")
    )
    return list(dict.fromkeys(told))
