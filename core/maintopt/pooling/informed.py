"""The experts' answers to a model's own questions, pooled into the settings that the engineer left empty."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from maintopt.notices import Notice
from maintopt.numerics import Array, floats
from maintopt.pooling.classical import performance_weights
from maintopt.pooling.remembered import remembered_count
from maintopt.study import Calibration, Component, DelayTime, Moments, PowerLaw, RandomSign
from maintopt.study.experts.judgments import CASES, Defects, Reply, Topic, Trend, Warnings
from maintopt.study.experts.replies import replies
from maintopt.study.models import Model
from maintopt.units import counted

_MOST_DISAGREEMENT = 4.0  # as a factor between two experts' times
_RANGE_IN_SDS = 2.563  # a stated range is taken to hold 8 cases in 10
_LEAST_SHAPE_SD = 0.15
_WARNING_CASES = 5.0  # what the experts' word is worth; they have all seen the same cases


class Setting(NamedTuple):
    """Something that the experts can tell a model."""

    name: str
    is_typed: Callable[[Any], bool]
    pooled: Callable[[Any, Sequence[Any], Array], dict[str, object]]  # from the model, the answers and their weights
    cleared: Mapping[str, object]
    is_essential: bool = True  # the model gives no answer without it


def _geometric_mean(values: Sequence[float], weights: Array) -> float:
    return float(np.exp(weights @ np.log(values)))


def _defect_rate(model: DelayTime, answers: Sequence[Defects], weights: Array) -> dict[str, object]:
    return {"defect_rate": 1 / _geometric_mean([each.every for each in answers], weights)}


def _delay(model: DelayTime, answers: Sequence[Defects], weights: Array) -> dict[str, object]:
    """The range that has the mean and variance of the mixed ranges, each taken as even in the logarithm."""
    lows, highs = np.log([(each.shortest, each.longest) for each in answers]).T
    middle = weights @ (lows + highs) / 2
    reach = math.sqrt(weights @ (3 * ((lows + highs) / 2 - middle) ** 2 + (highs - lows) ** 2 / 4))
    rates = math.exp(-min(middle + reach, highs.max())), math.exp(-max(middle - reach, lows.min()))
    shape = round(_geometric_mean([each.dependability for each in answers], weights), 6)
    return {
        "delay_rate": (min(rates), max(rates)),
        "delay_shape": shape if model.delay_shape == 1 else model.delay_shape,
    }


def _speed_up(model: PowerLaw, answers: Sequence[Trend], weights: Array) -> dict[str, object]:
    """At twice the age, failures come 2^(shape - 1) times as often."""
    lows, highs = 1 + np.log2([(each.low, each.high) for each in answers]).T
    means, sds = (lows + highs) / 2, np.maximum((highs - lows) / _RANGE_IN_SDS, _LEAST_SHAPE_SD)
    mean = float(weights @ means)
    prior = "shifted_gamma" if model.prior == "shifted_gamma" else "gamma"
    if prior == "shifted_gamma" and mean <= 1:
        return {}
    return {"prior": prior, "shape_prior": Moments(mean, math.sqrt(weights @ (sds**2 + (means - mean) ** 2)))}


def _ignored_life(model: RandomSign, answers: Sequence[Warnings], weights: Array) -> dict[str, object]:
    """Each expert's lives scatter by as much as their mean, since this model allows hardly less."""
    lives = floats([each.mean_life for each in answers])
    mean = float(weights @ lives)
    return {"mean_life": mean, "sd_life": math.sqrt(2 * (weights @ lives**2) - mean**2)}


def _warning_chance(model: RandomSign, answers: Sequence[Warnings], weights: Array) -> dict[str, object]:
    share = min(float(weights @ [each.warned for each in answers]) / CASES, 1.0)
    return {"warning_prior": (0.5 + _WARNING_CASES * share, 0.5 + _WARNING_CASES * (1 - share))}


_NO_WARNINGS = RandomSign().warning_prior
_DEFECTS = Setting(
    "how often a defect appears", lambda model: model.defect_rate is not None, _defect_rate, {"defect_rate": None}
)
_DELAY = Setting(
    "how long a defect lasts",
    lambda model: model.delay_rate is not None,
    _delay,
    {"delay_rate": None, "delay_shape": 1.0},
)
_SPEED_UP = Setting(
    "how breakdowns speed up",
    lambda model: model.shape_prior is not None or model.prior == "reference",
    _speed_up,
    {"prior": "jeffreys", "shape_prior": None},
    is_essential=False,
)
_LIFE = Setting(
    "the life if warnings are ignored",
    lambda model: bool(model.from_judgments or model.mean_life or model.sd_life),
    _ignored_life,
    {"mean_life": None, "sd_life": None, "from_judgments": False},
)
_WARNING = Setting(
    "how often it warns",
    lambda model: model.warning_prior != _NO_WARNINGS,
    _warning_chance,
    {"warning_prior": _NO_WARNINGS},
    is_essential=False,
)
_SETTINGS: dict[str, tuple[Topic, tuple[Setting, ...]]] = {
    "delay_time": ("defects", (_DEFECTS, _DELAY)),
    "power_law": ("trend", (_SPEED_UP,)),
    "random_sign": ("warnings", (_LIFE, _WARNING)),
}


def settings_of(model: Model) -> tuple[Topic | None, tuple[Setting, ...]]:
    return _SETTINGS.get(model.kind, (None, ()))


def without_typed_settings(model: Model) -> Model:
    return model.but(**{key: value for setting in settings_of(model)[1] for key, value in setting.cleared.items()})


def _included(part: Component) -> list[Reply]:
    topic = settings_of(part.model)[0]
    return [each for each in replies(part, topic) if each.expert not in part.elicitation.left_out] if topic else []


def shares_of(part: Component, calibration: Calibration, notices: list[Notice]) -> dict[str, float]:
    """The weights of those who answered the model's own questions: equal, or by performance."""
    experts = [each.expert for each in _included(part)]
    earned = (
        performance_weights(calibration, experts, notices) if experts and part.pool.weights == "performance" else None
    )
    weights = {expert: earned[expert] if earned else 1.0 for expert in experts}
    return {expert: weight / sum(weights.values()) for expert, weight in weights.items() if weight > 0}


class Informed(NamedTuple):
    model: Model
    answers: list[Reply]  # that have weight
    taken: list[str]  # the names of the settings that they give
    overruled: list[str]


def pooled_settings(part: Component, calibration: Calibration, notices: list[Notice]) -> Informed:
    """The same for a part that is already `informed`, since a value that equals the experts' overrules nothing."""
    shares = shares_of(part, calibration, notices)
    answers = [each for each in _included(part) if each.expert in shares]
    weights, model, taken, overruled = floats([shares[each.expert] for each in answers]), part.model, [], []
    for setting in settings_of(model)[1] if answers else ():
        values = setting.pooled(model, answers, weights)
        if values and (not setting.is_typed(part.model) or all(getattr(model, key) == values[key] for key in values)):
            model = model.but(**values)
            taken.append(setting.name)
        else:
            overruled.append(setting.name)
    return Informed(model, answers, taken, overruled)


def informed(part: Component, calibration: Calibration, notices: list[Notice]) -> Component:
    """The part with the settings and the count that the pooled answers give. For analysis only: never store it."""
    if not part.elicitation.answers:
        return part
    if remembered := remembered_count(part, notices):
        part = part.but(counts=(remembered,))
    if any(each.topic not in ("count", settings_of(part.model)[0]) for each in part.elicitation.answers):
        message = "Some answers were given to another model's questions, and are not used."
        notices.append(Notice("answers_unused", message, "Ask this model's questions, or change the model.", "pool"))
    found = pooled_settings(part, calibration, notices)
    if found.overruled:
        message = f"What the experts said on {' and '.join(found.overruled)} is not used: the Model tab says otherwise."
        notices.append(Notice("answers_overruled", message, "To use it, clear what is typed there.", "pool"))
    if found.taken:
        message = f"The model takes {' and '.join(found.taken)} from {counted(len(found.answers), 'expert')}."
        notices.append(Notice("settings_from_experts", message, "A value typed in the Model tab would win.", "model"))
        notices.extend(_disagreement(found.answers))
    return part if found.model == part.model else part.but(model=found.model)


def _disagreement(answers: Sequence[Reply]) -> list[Notice]:
    times = floats([each.times for each in answers])
    if not times.size or (times.max(axis=0) / times.min(axis=0)).max() <= _MOST_DISAGREEMENT:
        return []
    message = "The experts' times differ by more than a factor of 4, and the model takes their middle."
    return [Notice("experts_disagree", message, "Check that they mean the same thing, or hold a second round.", "pool")]
