"""A failure mode seen as a part of its own, so that the same questions, pools and models serve it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from maintopt.study.base import require
from maintopt.study.edits import replaced, unused_name, with_component
from maintopt.study.models import Blend, Model
from maintopt.study.recorded.records import Event, Labels, Records
from maintopt.study.settings import Policy
from maintopt.study.study import Component, Mode, Study


class Place(NamedTuple):
    """A part, or one of its modes."""

    part: int
    mode: int | None = None


def places(study: Study) -> list[Place]:
    """What experts are asked about: a part's modes if it has any, and otherwise the part."""
    return [
        Place(index, mode) for index, part in enumerate(study.components) for mode in range(len(part.modes)) or [None]
    ]


def part_at(study: Study, place: Place) -> Component:
    part = study.components[place.part]
    return part if place.mode is None else mode_as_part(part, part.modes[place.mode])


def with_part_at(study: Study, place: Place, changed: Component) -> Study:
    """Store a changed `part_at`. A mode takes what is its own: its definition, answers, pool and model."""
    if place.mode is not None:
        part = study.components[place.part]
        mode = part.modes[place.mode]
        mode = mode.but(
            failure_definition=changed.failure_definition,
            judgments=changed.judgments,
            pool=changed.pool,
            model=mode.model if changed.model == model_of(part, mode) else changed.model,
            elicitation=changed.elicitation,
        )
        changed = part.but(modes=replaced(part.modes, place.mode, mode))
    return with_component(study, place.part, changed)


def model_of(part: Component, mode: Mode) -> Model:
    """Unless it has its own, a mode has the part's kind of model, and the part's answer about wear."""
    return mode.model or (Blend(wears=part.model.wears) if isinstance(part.model, Blend) else type(part.model)())


def in_modes(records: Records, *names: str) -> NDArray[np.bool_]:
    return np.array([name in names for name in records.mode_names])[records.mode]


def seen_by(records: Records, own: NDArray[np.bool_]) -> Records:
    """For one mode, a failure of another is a removal. One found later was last known to be free of both."""
    others = records.failed & ~own
    if not others.any():
        return records
    changes = {"event": np.where(others, np.uint8(Event.PREVENTIVE), records.event)}
    if records.has_last_good:
        changes["time"] = np.where(others & ~np.isnan(records.last_good), records.last_good, records.time)
        changes["last_good"] = np.where(others, np.nan, records.last_good)
    return records.but(**changes)


def mode_as_part(part: Component, mode: Mode, records: Records | None = None) -> Component:
    cost = part.policy.cost if mode.failure_cost is None else part.policy.cost.but(failure=mode.failure_cost)
    policy: Policy = part.policy.but(cost=cost, limit=None)
    records = seen_by(part.records, in_modes(part.records, mode.name)) if records is None else records
    return part.but(
        name=f"{part.name}: {mode.name}",
        failure_definition=mode.failure_definition,
        judgments=mode.judgments,
        pool=mode.pool,
        records=records.but(mode=None),
        model=model_of(part, mode),
        policy=policy,
        modes=(),
        counts=(),
        adopted=None,
        elicitation=mode.elicitation,
    )


def with_mode_name(part: Component, index: int, name: str) -> Component:
    """The records follow the new name."""
    mode, records, labels = part.modes[index], part.records, Labels()
    if mode.name in records.mode_names:
        codes = labels.encode(name if each == mode.name else each for each in records.mode_names)
        records = records.but(mode=codes[records.mode], mode_names=labels.names)
    return part.but(modes=replaced(part.modes, index, mode.but(name=name)), records=records)


def with_new_mode(part: Component) -> Component:
    """Named after a mode in the records that has none yet, if there is one."""
    require(
        part.model.is_life, "Failure modes need a part that is replaced, with no signs acted on. See the Model tab."
    )
    names, records = [mode.name for mode in part.modes], part.records
    recorded = (records.mode_names[code] for code in np.unique(records.mode[records.failed]))
    name = next((each for each in recorded if each.strip() and each not in names), f"Mode {len(names) + 1}")
    return part.but(modes=(*part.modes, Mode(unused_name(name, names))))
