"""An expert's answer about a part on its way from draft to pool, whichever question it answers."""

from collections.abc import Callable
from typing import Any, cast

from maintopt.study.edits import component_with_names, with_judgment, with_revision
from maintopt.study.experts.elicitation import Draft
from maintopt.study.experts.judgments import Judgment, Reply, Topic
from maintopt.study.study import Component

_TOPICS: dict[str, Callable[[Any], Topic]] = {
    "delay_time": lambda _: "defects",
    "power_law": lambda _: "trend",
    "random_sign": lambda model: "life" if model.from_judgments else "warnings",
}


def topic_of(part: Component) -> Topic:
    """What the part's model needs to be told."""
    return _TOPICS.get(part.model.kind, lambda _: "life")(part.model)


def is_worth_asking(part: Component) -> bool:
    return topic_of(part) != "life" or part.model.uses_lives


def takes_counts(part: Component) -> bool:
    """Whether its model can learn from failures that were only counted."""
    return part.model.kind == "blend" and not part.modes and not part.traits.is_hidden


def knows_its_failures(part: Component) -> bool:
    """Then those that an expert remembers would be the same ones again."""
    return bool(part.counts or part.records.failed.any())


def is_worth_counting(part: Component) -> bool:
    return takes_counts(part) and not knows_its_failures(part)


def replies(part: Component, topic: Topic | None = None) -> list[Reply]:
    """The answers that are not drafts."""
    given: tuple[Reply, ...] = (*part.judgments, *part.elicitation.answers)
    return [each for each in given if topic in (None, each.topic)]


def reply_of(part: Component, expert: str, topic: Topic) -> Reply | None:
    return next((each for each in replies(part) if each.is_by(expert, topic)), None)


def latest_of(part: Component, expert: str, topic: Topic) -> Reply | None:
    """The draft if there is one, and otherwise the answer."""
    draft = part.elicitation.draft_of(expert, topic)
    return draft.answer if draft else reply_of(part, expert, topic)


def _with_elicitation(part: Component, **changes: object) -> Component:
    return part.but(elicitation=part.elicitation.but(**changes))


def with_reply(part: Component, reply: Reply) -> Component:
    """Add an answer that counts, or put it in place of the expert's earlier one."""
    if reply.topic == "life":
        return with_judgment(part, cast("Judgment", reply))
    answers = {(each.expert, each.topic): each for each in (*part.elicitation.answers, reply)}
    return _with_elicitation(part, answers=tuple(answers.values()))


def without_reply(part: Component, expert: str, topic: Topic) -> Component:
    """The expert's answer goes, with its draft and its first round."""
    kept = part.elicitation.with_each(lambda each: None if each.is_by(expert, topic) else each)
    if topic == "life":
        return component_with_names(part, {expert: None}).but(elicitation=kept)
    return part.but(elicitation=kept.but(left_out=tuple(name for name in kept.left_out if name != expert)))


def _following(earlier: Reply | None, answer: Reply, date: str, keeps_earlier: bool) -> Reply:
    if earlier is None:
        return answer
    if keeps_earlier or type(earlier) is not type(answer):
        earlier = with_revision(earlier, date, confirmed=False)
    return answer.but(rationale=answer.rationale or earlier.rationale, history=earlier.history)


def with_numbers(part: Component, answer: Reply, date: str) -> Component:
    """New numbers that count at once. The reason and history stay; an answer of another kind joins the latter."""
    return with_reply(part, _following(reply_of(part, answer.expert, answer.topic), answer, date, False))


def with_draft(part: Component, draft: Draft, date: str) -> Component:
    """New numbers that do not count yet. An earlier answer goes on counting, and begins the draft's history."""
    answer = draft.answer
    earlier = part.elicitation.draft_of(answer.expert, answer.topic)
    counted = reply_of(part, answer.expert, answer.topic)
    if earlier:
        answer = answer.but(rationale=answer.rationale or earlier.answer.rationale, history=earlier.answer.history)
    else:
        answer = _following(counted, answer, date, True)
    return _with_stored_draft(part, draft.but(answer=answer))


def _with_stored_draft(part: Component, draft: Draft) -> Component:
    drafts = {(each.answer.expert, each.answer.topic): each for each in (*part.elicitation.drafts, draft)}
    return _with_elicitation(part, drafts=tuple(drafts.values()))


def without_draft(part: Component, expert: str, topic: Topic) -> Component:
    drafts = part.elicitation.drafts
    return _with_elicitation(part, drafts=tuple(each for each in drafts if not each.answer.is_by(expert, topic)))


def with_latest(part: Component, expert: str, topic: Topic, change: Callable[[Reply], Reply]) -> Component:
    """Change the draft if there is one, and otherwise the answer."""
    if draft := part.elicitation.draft_of(expert, topic):
        return _with_stored_draft(part, draft.but(answer=change(draft.answer)))
    reply = reply_of(part, expert, topic)
    return with_reply(part, change(reply)) if reply else part


def with_first_thought(part: Component, expert: str, topic: Topic, date: str) -> Component:
    """The first whole answer is kept, whatever the read-back then does to it."""
    return with_latest(part, expert, topic, lambda each: each if each.history else with_revision(each, date, False))


def confirmed(part: Component, expert: str, topic: Topic, date: str, second_round: bool = False) -> Component:
    """The only way from a draft into a pool. A draft with intervals that were never asked stays a draft."""
    draft, earlier = part.elicitation.draft_of(expert, topic), reply_of(part, expert, topic)
    answer = draft.answer if draft else earlier
    if answer is None or (draft and draft.unasked):
        return part
    if second_round and earlier and not part.elicitation.first_answer_of(expert, topic):
        part = _with_elicitation(part, first_round=(*part.elicitation.first_round, earlier.but(history=())))
    if earlier and earlier.bare() != answer.bare():
        kept = with_revision(earlier, date, confirmed=False).history
        answer = answer.but(history=(*kept, *(step for step in answer.history if step not in kept)))
    return with_reply(without_draft(part, expert, topic), with_revision(answer, date, confirmed=True))


def with_written_answer(part: Component, answer: Reply, date: str) -> Component:
    """From a sheet or a file, where the expert has had the last word. An earlier answer stays in the history."""
    return confirmed(with_draft(part, Draft(answer), date), answer.expert, answer.topic, date)


def first_answers(part: Component, topic: Topic) -> list[Reply]:
    """Everyone's answer as it was before they saw the others'."""
    return [part.elicitation.first_answer_of(each.expert, topic) or each for each in replies(part, topic)]


def is_ready_for_second_round(part: Component, expert: str) -> bool:
    answered = [each.expert for each in replies(part, topic_of(part))]
    return expert in answered and len(answered) > 1
