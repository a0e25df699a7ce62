"""What a part still lacks for a recommendation, and the one next step."""

from dataclasses import dataclass

from maintopt.analysis import Analysis
from maintopt.analysis.imported import lacks_number
from maintopt.notices import Notice, Topic
from maintopt.policies import rule_of
from maintopt.pooling.informed import settings_of
from maintopt.study import Component, Wear
from maintopt.study.experts.replies import is_worth_asking, replies, takes_counts, topic_of
from maintopt.study.modes import mode_as_part
from maintopt.study.recorded.records import NO_RECORDS

INTERVIEW = "interview"  # in place of a tab's title


@dataclass(frozen=True)
class Lack:
    what: str
    step: str
    where: str  # a tab's title, or INTERVIEW


_ANSWERS = Lack("an expert's answer or records", "Ask an expert…", INTERVIEW)
_SETTINGS = Lack("an expert's answer", "Ask an expert…", INTERVIEW)
_DRAFT = Lack("a confirmed answer", "Look at the draft", "Answers")
_RECORDS = Lack("records", "Add records", "Data")
_NUMBER = Lack("the number on each machine", "Say how many", "Data")
_LIMITS = Lack("the readings when new and at the limit", "Enter them", "Model")
_READINGS = Lack("readings or an expert's answer", "Add readings", "Data")
_COSTS = Lack("costs", "Enter the costs", "Cost optimization")
_BY_TOPIC: dict[Topic, Lack] = {
    "data": _RECORDS,
    "model": Lack("the model's inputs", "Complete the model", "Model"),
    "pool": Lack("an included expert", "Include an expert", "Pooling"),
    "cost": Lack("the policy's inputs", "Complete the costs", "Cost optimization"),
}
_WANT_AN_EXPERT = ("thin_evidence", "counts_only", "age_exploration", "few_records", "few_readings", "beyond_readings")
TABS: dict[Topic, str] = {
    "judgment": "Answers",
    "pool": "Pooling",
    "data": "Data",
    "model": "Model",
    "cost": "Cost optimization",
}


def where_to_settle(doubt: Notice) -> tuple[str, str]:
    """A button's text, and where it leads."""
    if doubt.code in _WANT_AN_EXPERT:
        return _ANSWERS.step, INTERVIEW
    return f"Go to {TABS[doubt.topic].split()[0]}", TABS[doubt.topic]


def _needs_experts(part: Component) -> bool:
    if not is_worth_asking(part) or replies(part, topic_of(part)) or part.model.holds_histories:
        return False
    if part.model.is_life:
        is_counted = takes_counts(part) and bool(part.counts or replies(part, "count"))
        is_explored = takes_counts(part) and bool(part.current_interval and len(part.records))
        return not (part.records.failed.any() or is_counted or is_explored)
    if part.model.uses_lives and part.judgments:
        return False
    return not all(each.is_typed(part.model) for each in settings_of(part.model)[1] if each.is_essential)


def lacks(part: Component) -> list[Lack]:
    """From the inputs alone, so that a list of parts can show it at once. The first is the next step."""
    found = [_NUMBER] if lacks_number(part) else []
    askable = [mode_as_part(part, mode, NO_RECORDS) for mode in part.modes] or [part]
    if all(map(_needs_experts, askable)) and not (part.modes and part.records.failed.any()):
        has_draft = any(each.elicitation.drafts for each in askable)
        found.append(_DRAFT if has_draft else _ANSWERS if part.model.is_life else _SETTINGS)
    if part.model.holds_histories and not part.records.failed.any():
        found.append(_RECORDS)
    if isinstance(wear := part.model, Wear):
        found += [_LIMITS] * (None in (wear.new, wear.limit))
        found += [_READINGS] * (not (len(part.readings) or part.judgments or wear.rate or part.records.failed.any()))
    if rule_of(part).missing(part.policy.cost):
        found.append(_COSTS)
    return found


def lacks_after(analysis: Analysis) -> list[Lack]:
    """Also what only the analysis could find out."""
    lack = next((each for each in analysis.notices if each.code == "needs_information"), None)
    if lack is None:
        return []
    found = lacks(analysis.component)
    if lack.topic == "cost":
        return [_COSTS if _COSTS in found else _BY_TOPIC["cost"]]
    if any(each.code == "all_left_out" for each in analysis.notices) and analysis.component.model.uses_lives:
        return [_BY_TOPIC["pool"], *found]
    return found if found and found[0] != _COSTS else [_BY_TOPIC.get(lack.topic, _ANSWERS), *found]
