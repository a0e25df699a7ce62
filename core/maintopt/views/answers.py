"""The experts' answers, as a table."""

from maintopt.analysis import Analysis
from maintopt.units import percent
from maintopt.views.answer_kinds import answer_in_words
from maintopt.views.page import Grid


def judgments_grid(analysis: Analysis, roles: dict[str, str]) -> Grid:
    weights, rows = analysis.pool.weights if analysis.pool else {}, []
    for each in analysis.component.judgments:
        confirmed = [step.date for step in each.history[-1:] if step.confirmed and step.answer == each.bare()]
        answer = " ".join(
            [answer_in_words(each, analysis.context.units), *(f"Confirmed on {day}." for day in confirmed)]
        )
        weight = percent(weights[each.expert]) if weights.get(each.expert) else "left out"
        rows.append([f"{each.expert}\n{roles.get(each.expert, '')}".strip(), weight, answer, each.rationale or "–"])
    return Grid(["Expert", "Weight", "Answer", "Reason"], rows)
