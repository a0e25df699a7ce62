"""The blend in words: what the evidence favours and, for analysts, the forms and the fits."""

from functools import partial

import numpy as np

from maintopt.analysis import Analysis
from maintopt.models import Belief
from maintopt.models.blend import BlendBelief
from maintopt.models.blend.doubts import WEAR_IS_LIKELY
from maintopt.models.blend.fits import CONFIDENCE
from maintopt.numerics import Array, floats
from maintopt.units import number, percent
from maintopt.units.rounding import significant
from maintopt.views.drawing.page import Fact, Sections
from maintopt.views.evidence.blend_charts import life_panel, probability_panel

FORM_NAMES = {
    "weibull": "Weibull",
    "random": "Weibull near a constant rate",
    "falling": "Weibull with a falling rate",
    "scattered": "a wide lognormal",
    "gamma": "gamma",
    "lognormal": "lognormal",
    "loglogistic": "loglogistic",
    "safe_at_first": "safe at first",
    "safe_then_sudden": "safe, then failing quickly",
    "some_random": "wear with some random failures",
    "many_random": "wear with many random failures",
    "mostly_random": "random failures with late wear",
    "falling_then_wear": "a falling rate, then wear",
    "early_failures": "wear with early failures",
    "bad_from_new": "wear with some parts bad from new",
    "weak_batch": "a weak batch",
    "experts": "the experts' own",
}
_STAGES = floats([0.03, 0.1, 0.25, 0.4, 0.6, 0.85])  # shares failed, between which failure rates are compared
_SHOWN_SHARE = 0.05


def blend_facts(analysis: Analysis, belief: Belief) -> list[Fact]:
    assert isinstance(belief, BlendBelief)

    def about(failed: int) -> str:
        return f"about {analysis.context.units.about(significant(belief.mean.percentile(failed), 2))}"

    return [
        ("The evidence favours", favoured(belief)),
        ("1 in 10 fails by", about(10)),
        ("Half fail by", about(50)),
    ]


def favoured(belief: BlendBelief) -> str:
    """The likeliest course of the failure rate. A form's name does not tell it, since a wide span flattens any form."""
    logs = belief.curves.log_ages_at(_STAGES)
    ages = np.exp(np.maximum(logs - logs[:, -1:], -200))
    rates = np.diff(-np.log1p(-_STAGES), prepend=0) / np.maximum(np.diff(ages, prepend=0), 1e-200)
    early = (np.maximum.accumulate(rates, axis=1) / rates)[:, :4].max(axis=1) > 1.5
    if belief.wear_probability < 0.3:
        return "early failures, with no wear" if belief.weights @ early > 0.5 else "random failures, with no wear"
    if belief.wear_probability < WEAR_IS_LIKELY:
        if belief.weights @ early > 0.5:
            return "early failures, with no clear wear so far"
        return "no clear pattern so far: the failures could be wear, or random"
    slight = ~early & (rates[:, -2:].max(axis=1) < 3 * rates.min(axis=1))
    first_shape, last_shape = (_shape_between(belief, *shares) for shares in ((0.003, 0.02), (0.4, 0.85)))
    steady_at_first = ~early & ~slight & (first_shape < 1.8) & (last_shape > 1.5 * first_shape)
    courses = {
        "early failures, and wear later": early,
        "mostly random failures, with some wear": slight,
        "mostly wear, with some random failures": steady_at_first,
        "wear, so old parts fail more often than young ones": ~(early | slight | steady_at_first),
    }
    return max(courses, key=lambda words: float(belief.weights @ courses[words]))


def _shape_between(belief: BlendBelief, low: float, high: float) -> Array:
    """Each curve's slope on Weibull paper between two shares failed."""
    start, end = belief.curves.log_ages_at(floats([low, high])).T
    return floats(np.log(np.log1p(-high) / np.log1p(-low)) / np.maximum(end - start, 1e-9))


def blend_details(analysis: Analysis, belief: Belief) -> list[Fact]:
    assert isinstance(belief, BlendBelief)
    return [
        ("Mean life", f"{analysis.context.units.span(belief.estimate.mean)}, by the typical curve"),
        ("Chance of wear", percent(belief.wear_probability)),
        ("Shares of the forms", _shares(belief.shares)),
        *_fits(analysis),
    ]


def _shares(shares: dict[str, float]) -> str:
    ranked = sorted(shares, key=lambda name: -shares[name])
    shown = [name for name in ranked[:5] if shares[name] >= _SHOWN_SHARE]
    words = [f"{FORM_NAMES[name]} {percent(shares[name])}" for name in shown]
    rest = 1 - sum(shares[name] for name in shown)
    return "; ".join([*words, f"others {percent(rest)}"] if rest >= 0.005 else words)


def _fits(analysis: Analysis) -> list[Fact]:
    units, fits, facts = analysis.context.units, analysis.figures["fits"], []

    def bounded(fit: dict[str, float], key: str) -> str:
        low, high = floats(fit[f"{key}_bounds"])
        return f"{key} {number(fit[key])} ({percent(CONFIDENCE)}: {number(low)} to {number(high)})"

    if fit := fits["weibull"]:
        scale = f"scale {units.span(fit['scale'])} ({units.between(*fit['scale_bounds'])})"
        facts.append(("Weibull fit", f"{bounded(fit, 'shape')}, {scale}{_likelihood(fit)}"))
    if fit := fits["lognormal"]:
        median, low, high = np.exp(np.clip([fit["mu"], *fit["mu_bounds"]], -700, 700))
        middle = f"median {units.span(median)} ({units.between(low, high)})"
        facts.append(("Lognormal fit", f"{bounded(fit, 'sigma')}, {middle}{_likelihood(fit)}"))
    if not facts and len(analysis.component.records):
        return [("Fits to the records alone", "none yet: they need failures at more than one age")]
    return facts


def _likelihood(fit: dict[str, float]) -> str:
    value = fit["log_likelihood"]
    return f", log likelihood {number(value, len(str(int(abs(value)))) + 1)}"


def blend_sections(analysis: Analysis) -> Sections:
    sections: Sections = {"Life curve": partial(life_panel, analysis)}
    if analysis.component.records.failed.any():
        sections["Probability plot"] = partial(probability_panel, analysis)
    return sections
