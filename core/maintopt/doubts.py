"""Which of a part's notices are doubts: reasons to check something before its advice is adopted."""

from collections.abc import Iterable

from maintopt.notices import Notice

# These explain an answer, or say what it still lacks. Any other code is a doubt, so a new one cannot pass unseen.
_ONLY_INFORM = frozenset(
    {
        "age_exploration",
        "answers_overruled",
        "downtime_incomplete",
        "evidence_unused",
        "few_questions",
        "findings_unused",
        "mode_not_peak",
        "needs_information",
        "no_wear_out",
        "one_interval",
        "records_end",
        "settings_from_experts",
        "single_expert",
        "smoothing_unavailable",
        "strength_limited",
        "tail_at_bound",
        "wear_speeds_up",
    }
)
# Safety, then slips that would explain the rest.
_GRAVEST = (
    "limit_unreachable",
    "limit_missing",
    "past_limit",
    "reading_jumps",
    "unit_doubtful",
    "cost_doubtful",
    "prevention_dearer",
    "poor_fit",
    "experts_contradicted",
    "wear_unstated",
)


def is_doubt(notice: Notice) -> bool:
    """Notices about the plan concern what was adopted or scheduled, and not the advice."""
    return notice.code not in _ONLY_INFORM and notice.topic != "plan"


def doubts(notices: Iterable[Notice]) -> list[Notice]:
    """The gravest first."""
    rank = {code: place for place, code in enumerate(_GRAVEST)}
    return sorted(filter(is_doubt, notices), key=lambda notice: rank.get(notice.code, len(rank)))
