"""The review as JSON."""

import datetime
from typing import Any

from maintopt.review.outcomes import Outcome
from maintopt.review.plant import PartReview, Review


def review_results(review: Review) -> dict[str, Any]:
    """One entry for each of the study's parts, in its order."""
    known, extent = {each.position: _part(review, each) for each in review.parts}, review.extent
    blank: dict[str, Any] = {"bad_actors": [], "trend": None, "repeats": None, "since_adoption": None, "findings": []}
    days = (max(extent.first, review.period.first), min(extent.last, review.period.last)) if extent else ()
    return {
        "period": [datetime.date.fromordinal(day).isoformat() for day in days] or None,
        "parts": [{"name": part.name} | known.get(at, blank) for at, part in enumerate(review.study.components)],
        "machines": [{"name": each.name, "failures": each.failures, "cost": each.cost} for each in review.by_machine],
        "saving": review.saving and dict(zip(("made", "expected"), review.saving, strict=True)),
    }


def _part(review: Review, each: PartReview) -> dict[str, Any]:
    machines = each.jobs.history.machines
    return {
        "failures": int(each.jobs.failed.sum()),
        "cost": float(each.jobs.cost.sum()),
        "bad_actors": [machines[found.machine] for found in each.findings if found.kind == "bad_actor"],
        "trend": next((found.kind for found in each.findings if found.kind in ("rising", "falling")), None),
        "repeats": each.repeats._asdict(),
        "since_adoption": each.outcome and _outcome(each.outcome),
        "findings": [
            {
                "kind": found.kind,
                "machine": machines[found.machine] if found.kind == "bad_actor" else None,
                "clear": review.is_clear(found),
                "cost_per_year": float(found.money),
            }
            for found in each.findings
        ],
    }


def _outcome(outcome: Outcome) -> dict[str, Any]:
    keys = (
        "failures",
        "expected",
        "range",
        "verdict",
        "planned",
        "cost",
        "expected_cost",
        "booked",
        "saving",
        "is_kept_to",
    )
    timing = {"planned_jobs": outcome.punctuality and outcome.punctuality._asdict()}
    return {"date": outcome.since.isoformat()} | {key: getattr(outcome, key) for key in keys} | timing
