"""Measured wear: a gamma process with gauge error, each unit's own rate, and a speed that may change."""

from collections.abc import Sequence

from maintopt.models.belief import Belief, Evidence
from maintopt.models.wear.belief import WearBelief
from maintopt.models.wear.doubts import process_doubts, reading_doubts
from maintopt.models.wear.filtering import Process, Tracks
from maintopt.models.wear.histories import History, sort_readings
from maintopt.models.wear.posterior import posterior_of
from maintopt.models.wear.prior import MOST_DISPERSION, RecordedLives, prior_of
from maintopt.models.wear.ruler import Ruler
from maintopt.notices import NeedsInformation, Notice
from maintopt.numerics import Array
from maintopt.study import Event
from maintopt.study.models import Wear

_MOST_TAUGHT = 6000  # readings from which the fleet's wear is learned; a track counts as 5 more
_LEAST_WEAR = 0.002


def ruler_of(model: Wear) -> Ruler | None:
    return None if model.new is None or model.limit is None else Ruler(model.new, model.limit, model.unit)


def believe(model: Wear, evidence: Evidence) -> Belief:
    if (ruler := ruler_of(model)) is None:
        raise NeedsInformation(
            "Nothing says yet how far it may wear.", "Enter its reading when new, and at the limit.", "model"
        )
    if model.rate and model.variance and model.variance > MOST_DISPERSION * model.rate * ruler.span:
        raise NeedsInformation(
            "With this variance one step can pass the limit many times over, so no reading would tell anything.",
            "Check the variance, or clear it.",
            "model",
        )
    found = sort_readings(evidence.readings, ruler)
    if found.runs_backward:
        raise NeedsInformation(
            f"The readings run away from the limit of {ruler.text(ruler.limit)}, not towards it.",
            "Check that the readings when new and at the limit are not swapped.",
            "model",
        )
    evidence.notices.extend(reading_doubts(model, found, evidence.readings, ruler, evidence.units))
    pool, records = None if model.rate else evidence.pool, evidence.records
    lives = RecordedLives(records) if records.total(Event.FAILURE) and not model.rate else None
    if model.rate and (evidence.pool or len(records)):
        message = "The rate of wear is stated as known, so the answers and records about its life are not used."
        evidence.notices.append(Notice("evidence_unused", message, "Clear the rate to learn from them."))
    tracks = Tracks(_some(found.histories))
    worst = (tracks.is_other == 0) & (tracks.last_ages > 0)
    seen = float(tracks.last_wear[worst].mean()) if worst.any() else 0.0
    if seen >= _LEAST_WEAR:
        rough_life = float(tracks.last_ages[worst].mean()) / seen
    elif pool or lives or model.rate:
        rough_life = pool.life.percentile(50) if pool else float(records.time.max(initial=0)) or 1.0
    elif found.wild or any(history.wear >= 1 for history in found.histories):
        raise NeedsInformation(
            f"The readings lie far outside the range from {ruler.text(ruler.new)} to {ruler.text(ruler.limit)}.",
            "Check the readings when new and at the limit, and their unit.",
            "model",
        )
    else:
        raise NeedsInformation(
            "The readings show no wear yet." if len(evidence.readings) else "Nothing says yet how fast it wears.",
            "Add readings of worn units in the Data tab, or ask an expert how long it lasts.",
            "data",
        )

    def log_likelihood(process: Process) -> Array:
        return tracks.log_likelihood(process) + (lives.log_likelihood(process) if lives else 0)

    seen = min(seen, 1) if seen >= _LEAST_WEAR else 1
    prior = prior_of(model, ruler, pool, rough_life, seen, bool(tracks.is_other.any()))
    may_speed_up = not (model.rate or model.variance)
    process = posterior_of(prior, log_likelihood, rough_life, may_speed_up, evidence.watch)
    belief = WearBelief(process, ruler, found, certain=bool(model.rate and model.variance))
    evidence.notices.extend(process_doubts(belief, bool(pool or lives or model.rate)))
    return belief


def _some(histories: Sequence[History]) -> Sequence[History]:
    size = sum(len(track.usable[0]) + 5 for history in histories for track in history.tracks)
    return histories[:: -(-size // _MOST_TAUGHT) or 1]
