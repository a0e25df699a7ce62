"""What else could help a part that is left to fail."""

from collections.abc import Callable

from maintopt.analysis import Analysis
from maintopt.planning.prospects import Remedies, remedies_of
from maintopt.policies.decision import Decision
from maintopt.views.answer.yardstick import Yardstick


def remedies_in_words(remedies: Remedies, amount: Callable[[float], str]) -> str:
    text = f"Halving its failures is worth about {amount(remedies.halving)}."
    if remedies.inspecting:
        text += f" Inspections that catch half of them in time pay if they cost under {amount(remedies.inspecting)}."
    return text


def other_help(analysis: Analysis, decision: Decision) -> str:
    part = analysis.component
    remedies = None if (part.adopted or decision).interval else remedies_of(part, decision)
    return remedies_in_words(remedies, Yardstick.of(analysis, decision).amount) if remedies else ""
