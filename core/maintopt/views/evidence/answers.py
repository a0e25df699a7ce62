"""The experts' answers as a table, and where each stands."""

from maintopt.analysis import Analysis
from maintopt.pooling.informed import shares_of
from maintopt.pooling.usage import why_unused
from maintopt.study import Calibration, Component
from maintopt.study.experts.elicitation import Draft
from maintopt.study.experts.judgments import Reply
from maintopt.study.experts.replies import replies, reply_of, topic_of
from maintopt.units import Units, counted, percent
from maintopt.views.drawing.page import Grid
from maintopt.views.evidence.answer_kinds import KINDS, answer_in_words


def confirmation(answer: Reply) -> str:
    return f"Confirmed on {answer.history[-1].date}." if answer.is_confirmed else ""


def draft_in_words(draft: Draft, units: Units) -> str:
    if draft.unasked:
        return f"Unfinished: {counted(len(draft.unasked), 'interval')} not yet asked."
    return answer_in_words(draft.answer, units)


def standing(part: Component, expert: str, calibration: Calibration) -> tuple[str, str]:
    """A few words for a table's cell, and their explanation."""
    own = [each for each in replies(part) if each.expert == expert]
    answer = reply_of(part, expert, topic_of(part)) or next(iter(own), None)
    has_draft = any(each.expert == expert for each in part.elicitation.drafted)
    draft = "A draft is kept. It does not count until it is confirmed." * has_draft
    if answer is None:
        return "draft" if has_draft else "–", draft
    unused = why_unused(part, answer, calibration)
    text = unused.split(":")[0].lower() if unused else f"✓ {KINDS[type(answer)].name}"
    notes = [", round 2"] * bool(part.elicitation.first_answer_of(expert, answer.topic)) + [", draft"] * has_draft
    return text + "".join(notes), " ".join(filter(None, (confirmation(answer), unused, draft)))


def judgments_grid(analysis: Analysis, roles: dict[str, str]) -> Grid:
    part, context = analysis.component, analysis.context
    lives, shares = analysis.pool.weights if analysis.pool else {}, shares_of(part, context.calibration, [])
    rows = []

    def add(answer: Reply, weight: str, *words: str) -> None:
        who = f"{answer.expert}\n{roles.get(answer.expert, '')}".strip()
        rows.append([who, weight, " ".join(filter(None, words)), answer.rationale or "–"])

    for each in replies(part):
        unused, share = (
            why_unused(part, each, context.calibration),
            (lives if each.topic == "life" else shares).get(each.expert),
        )
        weight = "not used" if unused.startswith("Not") else percent(share) if share else "left out"
        weight = "counted once" if each.topic == "count" and not unused else weight
        add(each, weight, answer_in_words(each, context.units), confirmation(each), unused)
    for draft in part.elicitation.drafts:
        add(draft.answer, "draft", draft_in_words(draft, context.units), "Not confirmed, so not used.")
    return Grid(["Expert", "Weight", "Answer", "Reason"], rows)
