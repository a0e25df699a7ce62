"""The words for each kind of task."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from maintopt.analysis import Analysis
from maintopt.models.wear.curves import WearCurves
from maintopt.policies import rule_of
from maintopt.policies.decision import Decision
from maintopt.policies.figures import action_level
from maintopt.study import Component
from maintopt.units import rough
from maintopt.views.answer.redundancy import asks_for_more, group_lines, one_more_in_words, time_out_of_action
from maintopt.views.wear.words import wear_lines


@dataclass(frozen=True)
class TaskWords:
    name: str
    action: str  # with a place for the interval
    inaction: str  # what to do instead when it does not pay
    baseline: str  # the name of having no interval
    doubt: str = "how many fail early"  # what the interval mostly turns on
    remark: Callable[[Analysis, Decision], str] = lambda *_: ""
    brief: str = "{verb} every {every}"  # as a line of the plan
    idle: str = "Run to failure"  # the same, with no interval
    lines: Callable[[Analysis], list[str]] = lambda _: []  # under the answer


def _rule_of_thumb(analysis: Analysis, decision: Decision) -> str:
    half = 0.5 / analysis.figures["delay_rate_mean"]
    excess = decision.curve(half) / decision.cost_rate - 1
    verdict = f"would cost {rough(100 * excess)}% more" if excess > 0.05 else "would do as well"
    return (
        f"The rule of thumb, half the time from first sign to failure, gives {analysis.interval_units.about(half)} "
        f"and {verdict if decision.allows(half) else 'would break the limit'}."
    )


def _testing(analysis: Analysis, decision: Decision) -> str:
    more = one_more_in_words(analysis) if decision is analysis.decision and not asks_for_more(analysis) else ""
    return f"{time_out_of_action(analysis, decision)} {more}".strip()


_RUN_ON = "run to failure. No planned replacement pays", "running to failure"
TASKS = {
    "age": TaskWords("Replace at an age", "replace at about {}", *_RUN_ON, brief="{verb} at {every}"),
    "block": TaskWords("Replace by the calendar", "replace every {} by the calendar", *_RUN_ON),
    "minimal_repair": TaskWords(
        "Renew, and patch between",
        "renew every {}, and patch failures between",
        "just repair failures. No planned renewal pays",
        "never renewing",
        "how fast failures speed up with age",
        idle="Just repair failures",
    ),
    "overhaul": TaskWords(
        "Overhaul periodically",
        "overhaul every {}",
        "just repair failures. No overhaul pays",
        "never overhauling",
        "how fast failures speed up with age",
        idle="Just repair failures",
    ),
    "inspection": TaskWords(
        "Inspect periodically",
        "inspect every {}",
        "run to failure. No inspection pays",
        "never inspecting",
        "how long a defect takes to become a failure",
        _rule_of_thumb,
    ),
    "age_cap": TaskWords(
        "On warning, with an age cap",
        "remove on warning, and at {} at the latest",
        "keep removing on warning. No age cap pays",
        "warnings alone",
        "how many fail with no warning",
        brief="On warning, or at {every}",
        idle="Remove on warning only",
    ),
    "test": TaskWords(
        "Test periodically",
        "test every {}",
        "do not test it. No test pays",
        "never testing",
        "how long it lasts",
        _testing,
        idle="Never test",
        lines=group_lines,
    ),
    "measure": TaskWords(
        "Measure the wear",
        "measure every {}",
        "run to failure. No measuring pays",
        "running to failure",
        "how fast and how evenly it wears",
        lines=wear_lines,
    ),
}


def words_of(decision: Decision) -> TaskWords:
    words, level = TASKS[decision.outlook.rule.task], action_level(decision)
    if level is None or not isinstance(curves := decision.outlook.belief.draws(), WearCurves):
        return words
    reading = curves.ruler.or_worse(level).replace("{", "(").replace("}", ")")
    return replace(words, action=f"{words.action}. Replace at {reading}")


def words_for(component: Component) -> TaskWords:
    return TASKS[rule_of(component).task]


def policy_name(component: Component) -> str:
    return words_for(component).name
