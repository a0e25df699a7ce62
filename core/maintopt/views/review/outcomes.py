"""Forecast against actual."""

from maintopt.review.outcomes import Outcome
from maintopt.review.plant import PartReview, Review
from maintopt.units import Units, counted, rough
from maintopt.views.drawing.page import Grid
from maintopt.views.plant.plan_words import day_text

_VERDICTS = {"worse": "Worse", "better": "Better", "as_expected": "As expected"}
OUTCOMES_NOTE = (
    "Only failures that ended a life count here, at the part's own costs. By chance, up to 1 part in 10 falls outside "
    "its likely range."
)


def outcomes_headline(review: Review) -> str:
    outcomes, units = [outcome for _, outcome in review.outcomes], review.study.labels
    if not outcomes:
        if any(each.part.adopted for each in review.parts):
            return "No decision can be judged yet. That takes a forecast in yearly figures, and orders from after it."
        return "Adopt the plan, and import a newer export later. Each part is then held against its forecast."
    outside = sum(bool(outcome.alarm) for outcome in outcomes)
    held = f"{len(outcomes) - outside:,} of {counted(len(outcomes), 'decision')} went as forecast"
    held += f"; {counted(outside, 'needs', 'need')} review." if outside else "."
    if dropped := sum(not outcome.is_kept_to for outcome in outcomes):
        held += f" For {counted(dropped, 'part')}, most of the planned work was late or not done."
    if review.saving is None:
        return f"{held} No change of practice was followed, so there is no saving to measure."
    made, expected = review.saving
    what = f"saved {units.amount(made)}" if made >= 0 else f"cost {units.amount(-made)} more"
    hoped = f"a saving of {units.amount(expected)}" if expected >= 0 else f"{units.amount(-expected)} more"
    return f"{held} Where a change was followed, it {what} so far; {hoped} was expected."


def _likely(outcome: Outcome) -> str:
    low, high = outcome.range
    return f"{low:,} to {high:,}" if high > low else f"{low:,}"


def _planned_in_brief(outcome: Outcome) -> str:
    if (jobs := outcome.punctuality) and jobs.due:
        return f"{jobs.on_time:,} of {jobs.due:,} on time"
    return (
        f"{outcome.planned:,} done"
        if outcome.planned
        else "None due"
        if jobs
        else "None"
        if outcome.is_kept_to
        else "Not done"
    )


def outcomes_grid(review: Review) -> Grid:
    def money(amount: float | None) -> str:
        return "" if amount is None else rough(amount)

    rows = [
        [
            each.part.name, _VERDICTS[outcome.verdict], f"{outcome.failures:,}", _likely(outcome), money(outcome.cost),
            money(outcome.expected_cost), _planned_in_brief(outcome),
        ]
        for each, outcome in review.outcomes
    ]  # fmt: skip
    cost = f"Cost ({review.study.currency})" if review.study.currency else "Cost"
    return Grid(["Part", "Outcome", "Failures", "Likely", cost, "Expected", "Planned work"], rows, (2, 3, 4, 5))


def outcome_sentence(each: PartReview, outcome: Outcome, units: Units) -> str:
    expected = f"about {rough(outcome.expected)}" if outcome.expected >= 0.1 else "hardly any"
    text = (
        f"{counted(outcome.failures, 'failure')} since {day_text(outcome.since)}, against a forecast of {expected} "
        f"(likely {_likely(outcome)})."
    )
    if outcome.cost is not None and outcome.expected_cost is not None:
        booked = f"; its orders booked {units.amount(outcome.booked)}" if outcome.booked else ""
        text += f" That comes to {units.amount(outcome.cost)}, against {units.amount(outcome.expected_cost)}{booked}."
    return " ".join(filter(None, [text, _planned_work(each, outcome), _next_step(outcome)]))


def _planned_work(each: PartReview, outcome: Outcome) -> str:
    jobs, done = outcome.punctuality, counted(outcome.planned, "planned renewal was", "planned renewals were")
    done = done if outcome.planned else "No planned renewal was"
    if not (each.part.adopted and each.part.adopted.interval):
        return f"{done} done, though the decision was to do none." if outcome.planned else ""
    if jobs is None:
        return f"{done} done." + " The orders do not say on which unit, so timing is not judged." * bool(
            outcome.planned
        )
    if not jobs.due:
        return "No planned job has fallen due."
    counts = {
        "on time": jobs.on_time, "late": jobs.late, "still overdue": jobs.not_done,
        "overdue when the part failed": jobs.failed_overdue,
    }  # fmt: skip
    return f"Planned jobs: {', '.join(f'{count:,} {what}' for what, count in counts.items() if count)}."


def _next_step(outcome: Outcome) -> str:
    if not outcome.is_kept_to:
        return "The plan was not followed, so this does not test it. Mend that before you change the interval."
    return {
        "worse": "Find out what has changed, and decide again.",
        "better": "Check that all failures are still booked, and decide again.",
    }.get(outcome.verdict, "")
