"""Changes that touch several fields at once and must leave a study valid."""

from collections.abc import Collection, Iterable, Mapping
from hashlib import sha256
from string import ascii_uppercase
from typing import TypeVar, cast

from maintopt.study.base import require
from maintopt.study.experts.elicitation import Elicitation
from maintopt.study.experts.judgments import Judgment, Reply, Revision
from maintopt.study.experts.panel import Expert, Question
from maintopt.study.study import Component, Mode, Study
from maintopt.units import Units

T = TypeVar("T")
Owner = TypeVar("Owner", Component, Mode)
R = TypeVar("R", bound=Reply)


def replaced(items: tuple[T, ...], index: int, *new: T) -> tuple[T, ...]:
    """`items` with none, one or more in place of the one at `index`."""
    return (*items[:index], *new, *items[index + 1 :])


def with_component(study: Study, index: int, component: Component) -> Study:
    return study.but(components=replaced(study.components, index, component))


def with_group(study: Study, positions: Iterable[int], group: str) -> Study:
    moved = set(positions)
    parts = (part.but(group=group) if at in moved else part for at, part in enumerate(study.components))
    return study.but(components=tuple(parts))


def unused_name(wanted: str, taken: Collection[str]) -> str:
    name, suffix = wanted, 1
    while name in taken:
        suffix += 1
        name = f"{wanted} {suffix}"
    return name


def next_expert_name(taken: Collection[str]) -> str:
    names = (f"Expert {letter}" for letter in ascii_uppercase)
    return next((name for name in names if name not in taken), unused_name("Expert", taken))


def with_judgment(component: Component, judgment: Judgment) -> Component:
    """Add the expert's judgment, or put it in place of their earlier one."""
    if judgment.expert in component.experts:
        index = component.experts.index(judgment.expert)
        return component.but(judgments=replaced(component.judgments, index, judgment))
    pool = component.pool
    if isinstance(pool.weights, dict):
        typical = sum(pool.weights.values()) / max(len(pool.weights), 1) or 1.0
        pool = pool.but(weights={**pool.weights, judgment.expert: typical})
    return component.but(judgments=(*component.judgments, judgment), pool=pool)


def with_revision(judgment: R, date: str, confirmed: bool) -> R:
    """Enter the present numbers in the history, unless they already end it."""
    last = judgment.history[-1] if judgment.history else None
    if last and last.answer == judgment.bare() and last.confirmed >= confirmed:
        return judgment
    return cast("R", judgment.but(history=(*judgment.history, Revision(date, judgment.bare(), confirmed))))


def with_quantiles(question: Question, expert: str, quantiles: tuple[float, ...]) -> Question:
    """No quantiles withdraw the expert's answer."""
    answers = {**question.answers, expert: quantiles}
    return question.but(answers={name: values for name, values in answers.items() if values})


def with_questions(study: Study, questions: Iterable[Question]) -> Study:
    return study.but(calibration=study.calibration.but(questions=tuple(questions)))


def _mapped(by_expert: Mapping[str, T], names: Mapping[str, str | None]) -> dict[str, T]:
    return {new: value for old, value in by_expert.items() if (new := names.get(old, old)) is not None}


def signed(answer: R, expert: str) -> R:
    history = tuple(revision.but(answer=revision.answer.but(expert=expert)) for revision in answer.history)
    return cast("R", answer.but(expert=expert, history=history))


def _answers_with_names(owner: Owner, names: Mapping[str, str | None]) -> Owner:
    elicitation: Elicitation = owner.elicitation
    if not any(each in names for each in (*(each.expert for each in owner.judgments), *elicitation.experts)):
        return owner

    def renamed(answer: R) -> R | None:
        name = names.get(answer.expert, answer.expert)
        return None if name is None else signed(answer, name)

    def listed(experts: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(_mapped(dict.fromkeys(experts), names))

    pool = owner.pool.but(left_out=listed(owner.pool.left_out))
    if isinstance(pool.weights, dict):
        pool = pool.but(weights=_mapped(pool.weights, names))
    return owner.but(
        judgments=tuple(filter(None, map(renamed, owner.judgments))),
        pool=pool,
        elicitation=elicitation.with_each(renamed).but(left_out=listed(elicitation.left_out)),
    )


def component_with_names(component: Component, names: Mapping[str, str | None]) -> Component:
    """Rename experts; a new name of None removes that expert's answers."""
    modes = tuple(_answers_with_names(mode, names) for mode in component.modes)
    return _answers_with_names(component if modes == component.modes else component.but(modes=modes), names)


def _first_key(name: str) -> str:
    """Not the name itself, which a renamed expert may want forgotten."""
    return sha256(name.encode(errors="replace")).hexdigest()[:8]


def expert_keys(study: Study) -> dict[str, str]:
    """For each name, a key that survives renaming. Someone who takes over a name gets another."""
    keys = {expert.name: expert.key for expert in study.roster if expert.key}
    for name in study.expert_names:
        keys.setdefault(name, unused_name(_first_key(name), set(keys.values())))
    return keys


def with_names(study: Study, names: Mapping[str, str | None]) -> Study:
    """Rename or remove experts everywhere."""
    staying = set(study.expert_names) - set(names)
    for new in names.values():
        require(new not in staying, f"There is already an expert called '{new}'. Choose another name.")
    roster = _mapped({expert.name: expert for expert in study.roster}, names)
    keys = _mapped(expert_keys(study), names)
    interviews = _mapped({interview.expert: interview for interview in study.interviews}, names)
    questions = tuple(each.but(answers=_mapped(each.answers, names)) for each in study.calibration.questions)
    return study.but(
        components=tuple(component_with_names(component, names) for component in study.components),
        experts=tuple(
            expert.but(name=name, key="" if keys[name] == _first_key(name) else keys[name])
            for name, expert in roster.items()
        ),
        interviews=tuple(interview.but(expert=name) for name, interview in interviews.items()),
        calibration=study.calibration.but(questions=questions),
    )


def with_expert(study: Study, name: str) -> Study:
    if any(expert.name == name for expert in study.experts):
        return study
    roster = study.roster
    return study.but(experts=roster if name in study.expert_names else (*roster, Expert(name)))


def with_component_name(study: Study, index: int, name: str) -> Study:
    old = study.components[index].name
    taken = any(component.name == name for component in replaced(study.components, index))
    require(name == old or not taken, f"There is already a part called '{name}'. Choose another name.")
    interviews = tuple(
        interview.but(
            components=tuple(name if part == old else part for part in interview.components),
            subject=name if interview.subject == old else interview.subject,
        )
        for interview in study.interviews
    )
    questions = (each.but(about=name) if each.about == old else each for each in study.calibration.questions)
    return study.but(
        components=replaced(study.components, index, study.components[index].but(name=name)),
        interviews=interviews,
        plan=study.plan.with_part_names({old: name}),
        calibration=study.calibration.but(questions=tuple(questions)),
    )


def shown_interval(component: Component, time_unit: str) -> float | None:
    """Today's interval, in the unit that the part shows its intervals in."""
    factor = Units(component.time_unit or time_unit, shown_in=component.interval_unit).factor
    return component.current_interval and component.current_interval * factor


def with_shown_interval(component: Component, time_unit: str, shown: float | None) -> Component:
    factor = Units(component.time_unit or time_unit, shown_in=component.interval_unit).factor
    return component.but(current_interval=shown and shown / factor)
