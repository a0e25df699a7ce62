"""Why an adopted decision should be looked at again. It is never changed unasked."""

from maintopt.planning.rows import PlanRow
from maintopt.policies.decision import Decision
from maintopt.policies.optimiser import WINDOW
from maintopt.units import percent

_REVIEW = "Review it: adopt the advice, or adopt it again."


def with_alarms(row: PlanRow, decision: Decision | None) -> PlanRow:
    adopted = row.component.adopted
    assert adopted
    interval, excess = adopted.interval, row.excess or 0
    what = f"The adopted interval of {row.units.span(interval)}" if interval else "Doing no planned work, as adopted,"
    if row.has("limit_unreachable") or (row.limit and not row.limit.is_met):
        why = ": work this frequent brings more failures" if row.limit and row.limit.is_too_short and interval else ""
        remedy = "Adopt an interval that meets it." if decision else ""
        return row.noting("limit_broken", f"{what} breaks the limit{why}.", remedy)
    if interval and adopted.policy not in (None, row.component.policy_kind):
        return row.noting("review", f"{what} was meant for another kind of task.", _REVIEW)
    if decision and interval and interval > decision.outlook.belief.known_until:
        row = row.noting("adopted_beyond_records", f"{what} lies beyond the records.", "Its cost is only a guess.")
    # What was knowingly accepted outside the leeway is no news.
    if excess > WINDOW + (adopted.accepted_excess if adopted.accepted_excess > WINDOW else 0) + 1e-6:
        more = f"{percent(excess)} more" if excess < 10 else "many times more"
        message = f"{what} now {'makes its package cost' if row.package else 'costs'} {more} than the best."
        row = row.noting("review", message, _REVIEW)
    return row
