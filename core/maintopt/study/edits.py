"""Changes that touch several fields at once and must leave a study valid."""

from collections.abc import Collection, Iterable, Mapping
from string import ascii_uppercase
from typing import TypeVar

from maintopt.study.base import require
from maintopt.study.judgments import Judgment, Revision
from maintopt.study.panel import Expert, Question
from maintopt.study.study import Component, Study
from maintopt.units import Units

T = TypeVar("T")


def replaced(items: tuple[T, ...], index: int, *new: T) -> tuple[T, ...]:
    """`items` with none, one or more in place of the one at `index`."""
    return (*items[:index], *new, *items[index + 1 :])


def with_component(study: Study, index: int, component: Component) -> Study:
    return study.but(components=replaced(study.components, index, component))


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


def with_answer(component: Component, answer: Judgment, date: str) -> Component:
    """Give an expert new numbers. Their reason and history stay; an answer of the other kind joins the latter."""
    earlier = component.judgment_of(answer.expert)
    if earlier:
        if type(earlier) is not type(answer):
            earlier = with_revision(earlier, date, confirmed=False)
        answer = answer.but(rationale=earlier.rationale, history=earlier.history)
    return with_judgment(component, answer)


def with_revision(judgment: Judgment, date: str, confirmed: bool) -> Judgment:
    """Enter the present numbers in the history, unless they already end it."""
    last = judgment.history[-1] if judgment.history else None
    if last and last.answer == judgment.bare() and last.confirmed >= confirmed:
        return judgment
    return judgment.but(history=(*judgment.history, Revision(date, judgment.bare(), confirmed)))


def with_quantiles(question: Question, expert: str, quantiles: tuple[float, ...]) -> Question:
    """No quantiles withdraw the expert's answer."""
    answers = {**question.answers, expert: quantiles}
    return question.but(answers={name: values for name, values in answers.items() if values})


def with_questions(study: Study, questions: Iterable[Question]) -> Study:
    return study.but(calibration=study.calibration.but(questions=tuple(questions)))


def _mapped(by_expert: Mapping[str, T], names: Mapping[str, str | None]) -> dict[str, T]:
    return {new: value for old, value in by_expert.items() if (new := names.get(old, old)) is not None}


def _signed(judgment: Judgment, expert: str) -> Judgment:
    history = tuple(revision.but(answer=revision.answer.but(expert=expert)) for revision in judgment.history)
    return judgment.but(expert=expert, history=history)


def component_with_names(component: Component, names: Mapping[str, str | None]) -> Component:
    """Rename experts; a new name of None removes that expert's judgment."""
    if not any(expert in names for expert in component.experts):
        return component
    judgments = _mapped({judgment.expert: judgment for judgment in component.judgments}, names)
    pool = component.pool.but(left_out=tuple(_mapped(dict.fromkeys(component.pool.left_out), names)))
    if isinstance(pool.weights, dict):
        pool = pool.but(weights=_mapped(pool.weights, names))
    return component.but(judgments=tuple(_signed(old, name) for name, old in judgments.items()), pool=pool)


def with_names(study: Study, names: Mapping[str, str | None]) -> Study:
    """Rename or remove experts everywhere."""
    staying = set(study.expert_names) - set(names)
    for new in names.values():
        require(new not in staying, f"There is already an expert called '{new}'. Choose another name.")
    roster = _mapped({expert.name: expert for expert in study.roster}, names)
    interviews = _mapped({interview.expert: interview for interview in study.interviews}, names)
    questions = tuple(each.but(answers=_mapped(each.answers, names)) for each in study.calibration.questions)
    return study.but(
        components=tuple(component_with_names(component, names) for component in study.components),
        experts=tuple(expert.but(name=name) for name, expert in roster.items()),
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
        interview.but(components=tuple(name if part == old else part for part in interview.components))
        for interview in study.interviews
    )
    packages = tuple(
        package.but(parts=tuple(name if part == old else part for part in package.parts))
        for package in study.plan.packages
    )
    return study.but(
        components=replaced(study.components, index, study.components[index].but(name=name)),
        interviews=interviews,
        plan=study.plan.but(packages=packages),
    )


def shown_interval(component: Component, time_unit: str) -> float | None:
    """Today's interval, in the unit that the part shows its intervals in."""
    factor = Units(component.time_unit or time_unit, shown_in=component.interval_unit).factor
    return component.current_interval and component.current_interval * factor


def with_shown_interval(component: Component, time_unit: str, shown: float | None) -> Component:
    factor = Units(component.time_unit or time_unit, shown_in=component.interval_unit).factor
    return component.but(current_interval=shown and shown / factor)
