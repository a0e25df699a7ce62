"""Putting imported records into a study."""

from maintopt.files.importing.convert import Imported
from maintopt.files.importing.mapping import Mapping
from maintopt.study import Component, Dirichlet, PowerLaw, Study
from maintopt.study.choices import with_model_kind
from maintopt.study.edits import with_component
from maintopt.study.records import NO_RECORDS


def holds_times(study: Study) -> bool:
    """Whether another time unit would change the meaning of something that was entered."""
    return bool(study.plan.slots) or any(
        part.judgments
        or len(part.records)
        or part.current_interval
        or part.use_per_year
        or part.policy.discount_rate
        or part.shelf.models
        or part.model != type(part.model)()
        for part in study.components
    )


def target_unit(study: Study) -> str | None:
    """None while the study is free to take the file's own unit."""
    return study.time_unit if holds_times(study) or study.time_unit != Study(()).time_unit else None


def unit_of(result: Imported, mapping: Mapping, study: Study) -> str:
    """Of the imported records. Spans between dates are days, whatever was said of the file's numbers."""
    stated = None if result.structure.layout in ("dates", "orders") else mapping.source_unit
    return mapping.time_unit or stated or result.source_unit or study.time_unit


def with_import(
    study: Study, index: int, part: Component, result: Imported, mapping: Mapping, replace: bool, take_costs: bool
) -> Study:
    layout = result.structure.layout
    part = part.but(records=(NO_RECORDS if replace else part.records).appended(result.records))
    if take_costs:
        part = part.but(policy=part.policy.but(cost=part.policy.cost.but(**result.costs)))
    repaired = {"units": True, "orders": mapping.histories, "ages": mapping.gaps}.get(layout, False)
    if repaired and isinstance(part.model, Dirichlet):
        part = with_model_kind(part, PowerLaw)
    return with_component(study, index, part).but(time_unit=unit_of(result, mapping, study))
