"""Failures that experts counted from memory. All of them remember the same failures, so these count once."""

import math
from statistics import fmean, median_low

from maintopt.notices import Notice
from maintopt.study import Component, Count
from maintopt.study.experts.judgments import Counted
from maintopt.study.experts.replies import knows_its_failures, takes_counts

_MOST_DISAGREEMENT = 3.0  # as a factor between two rates


def as_count(answer: Counted) -> Count:
    return Count(answer.failures, answer.units * answer.period, answer.interval, answer.units)


def remembered_count(part: Component, notices: list[Notice]) -> Count | None:
    """Their mean, for a part whose failures are not known otherwise. The same once the part holds that mean."""
    counts = [as_count(each) for each in part.elicitation.answers if isinstance(each, Counted)]
    if not counts or not takes_counts(part):
        return None
    interval = median_low(each.interval or math.inf for each in counts)
    mean = Count(
        math.floor(fmean(each.failures for each in counts) + 0.5),
        fmean(each.exposure for each in counts),
        interval if interval < math.inf else None,
        round(fmean(each.units or 1 for each in counts)),
    )
    if knows_its_failures(part) and part.counts != (mean,):
        return None
    # One failure more or less is no disagreement.
    least, most = (
        pick((each.failures + more) / each.exposure for each in counts) for pick, more in ((min, 1), (max, -1))
    )
    if most > _MOST_DISAGREEMENT * least:
        message = "The experts remember very different numbers of failures, and their mean is used."
        notices.append(Notice("counts_disagree", message, "Check that they mean the same units and time.", "judgment"))
    return mean
