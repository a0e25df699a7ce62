"""Cooke's classical model: weights earned on questions whose answers are known."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import msgspec
import numpy as np
from scipy import special

from maintopt.errors import InputError
from maintopt.notices import Notice
from maintopt.numerics import Array, floats
from maintopt.study import Calibration

OVERSHOOT = 0.1
ENOUGH_QUESTIONS = 8


@dataclass(frozen=True)
class Score:
    calibration: float
    information: float
    answered: int

    @property
    def product(self) -> float:
        return self.calibration * self.information


@dataclass(frozen=True)
class ScoredPool:
    score: Score
    weights: dict[str, float]
    cutoff: float = 0.0


@dataclass(frozen=True)
class Weighing:
    experts: dict[str, Score]
    pools: dict[str, ScoredPool]  # equal, global and optimised
    notices: tuple[Notice, ...]

    def to_dict(self) -> dict[str, object]:
        def scores(score: Score) -> dict[str, float]:
            return {"calibration": score.calibration, "information": score.information, "answered": score.answered}

        return {
            "experts": [
                {"name": name, **scores(score), "weight": self.pools["optimised"].weights[name]}
                for name, score in self.experts.items()
            ],
            "pools": {
                name: {**scores(pool.score), "weights": pool.weights, "cutoff": pool.cutoff}
                for name, pool in self.pools.items()
            },
            "notices": [notice.to_dict() for notice in self.notices],
        }


class _Panel:
    """The answered questions with known answers, each rescaled to its range. A missing answer is NaN."""

    def __init__(self, calibration: Calibration) -> None:
        questions = [each for each in calibration.questions if each.truth is not None and each.answers]
        if not questions:
            raise InputError("No calibration question has both a true value and an expert's answer. Add some.")
        self.experts = list(dict.fromkeys(name for question in questions for name in question.answers))
        self.levels = floats([0, *calibration.levels, 1])
        missing = [np.nan] * len(calibration.levels)
        self.quantiles = floats([[each.answers.get(name, missing) for each in questions] for name in self.experts])
        self.truths = floats([question.truth for question in questions])
        logs = np.array([question.scale == "log" for question in questions])
        self.quantiles[:, logs], self.truths[logs] = np.log(self.quantiles[:, logs]), np.log(self.truths[logs])
        low = np.minimum(np.nanmin(self.quantiles, axis=(0, 2)), self.truths)
        span = np.maximum(np.nanmax(self.quantiles, axis=(0, 2)), self.truths) - low
        start, width = low - OVERSHOOT * span, (1 + 2 * OVERSHOOT) * span
        self.quantiles = (self.quantiles - start[:, None]) / width[:, None]
        self.truths = (self.truths - start) / width
        self.answered = ~np.isnan(self.quantiles[:, :, 0])
        self.fewest = int(self.answered.sum(axis=1).min())
        self._cdfs = [self._cdf_table(question) for question in range(len(questions))]

    def _cdf_table(self, question: int) -> tuple[Array, Array]:
        answers = self.quantiles[self.answered[:, question], question]
        knots = np.unique(np.r_[0, answers.ravel(), 1])
        return knots, floats([np.interp(knots, np.r_[0, answer, 1], self.levels) for answer in answers])

    def score(self, quantiles: Array) -> Score:
        answered = ~np.isnan(quantiles[:, 0])
        quantiles, masses = quantiles[answered], np.diff(self.levels)
        bins = (self.truths[answered, None] > quantiles + 1e-12).sum(axis=1)
        shares = np.bincount(bins, minlength=len(masses)) / len(bins)
        surprise = max(float(special.rel_entr(shares, masses).sum()), 0.0)
        widths = np.maximum(np.diff(quantiles, prepend=0, append=1), 1e-300)
        information = float(np.mean(np.log(masses / widths) @ masses))
        return Score(float(special.chdtrc(len(masses) - 1, 2 * self.fewest * surprise)), information, len(bins))

    def pool(self, weights: Array, cutoff: float = 0.0) -> ScoredPool:
        weights = weights / weights.sum() if weights.sum() > 0 else np.full(len(weights), 1 / len(weights))
        quantiles = np.full(self.quantiles.shape[1:], np.nan)
        for question, (knots, cdfs) in enumerate(self._cdfs):
            present = weights[self.answered[:, question]]
            if present.sum() > 0:
                quantiles[question] = np.interp(self.levels[1:-1], present @ cdfs / present.sum(), knots)
        return ScoredPool(self.score(quantiles), dict(zip(self.experts, weights.tolist(), strict=True)), cutoff)


def weigh(calibration: Calibration) -> Weighing:
    """Score each expert, and the equal, global and optimised pools."""
    return _weigh_encoded(msgspec.json.encode(calibration))


@lru_cache(maxsize=4)  # every part of a study asks for the same weighing
def _weigh_encoded(encoded: bytes) -> Weighing:
    panel = _Panel(msgspec.json.decode(encoded, type=Calibration))
    scores = [panel.score(quantiles) for quantiles in panel.quantiles]
    products, calibrations = floats([s.product for s in scores]), floats([s.calibration for s in scores])
    trimmed = [panel.pool(products * (calibrations >= cut), float(cut)) for cut in np.unique(calibrations)]
    pools = {
        "equal": panel.pool(np.ones(len(scores))),
        "global": panel.pool(products),
        "optimised": max(trimmed, key=lambda pool: pool.score.product),
    }
    notices = []
    if panel.fewest < ENOUGH_QUESTIONS:
        message = (
            f"Some expert answered only {panel.fewest} of the calibration questions: too few to tell experts apart."
        )
        notices.append(Notice("few_questions", message, "Ask everyone 8 to 10 or more, or use equal weights.", "pool"))
    return Weighing(dict(zip(panel.experts, scores, strict=True)), pools, tuple(notices))


def performance_weights(
    calibration: Calibration, experts: Sequence[str], notices: list[Notice]
) -> dict[str, float] | None:
    """The optimised weights of a part's experts, or None with a notice that says why not."""

    def unavailable(reason: str, remedy: str) -> None:
        message = f"Performance weights cannot be used for this part, so equal weights are: {reason}."
        notices.append(Notice("performance_unavailable", message, remedy, "pool"))

    try:
        weighing = weigh(calibration)
    except InputError:
        unavailable("no calibration question has a true value and an answer", "Add some under Calibration.")
        return None
    weights = weighing.pools["optimised"].weights
    if unscored := [expert for expert in experts if expert not in weights]:
        unavailable(f"no calibration answers from {', '.join(unscored)}", "Ask them, or leave them out.")
        return None
    if not any(weights[expert] > 1e-300 for expert in experts):
        unavailable("none of its experts passed the calibration cut-off", "Ask an expert who did.")
        return None
    notices.extend(weighing.notices)
    return {expert: weights[expert] for expert in experts}
