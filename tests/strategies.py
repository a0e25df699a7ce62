"""Valid studies of every kind, for property tests."""

import itertools
from itertools import accumulate

from hypothesis import strategies as st

from maintopt import (
    Blend,
    Component,
    Costs,
    Count,
    DelayTime,
    Dirichlet,
    Histogram,
    Limit,
    Mode,
    Policy,
    Pool,
    PowerLaw,
    Quantiles,
    RandomSign,
    Readings,
    Records,
    Redundancy,
    Study,
    ThreePoint,
    Wear,
    Weibull,
)
from maintopt.study import EVENTS, conversion
from maintopt.study.settings import TRAITS

_TEXT = st.text(st.characters(exclude_categories=["Cs"]), max_size=12)


def _sizes(low, high):
    return st.integers(round(100 * low), round(100 * high)).map(lambda hundredths: hundredths / 100)


@st.composite
def histograms(draw, expert="A"):
    failed = sorted(draw(st.lists(st.integers(0, 100), min_size=2, max_size=9)))
    failed[-1] = max(failed[-1], 1)
    counts = tuple(after - before for before, after in zip([0, *failed], [*failed, 100], strict=True))
    return Histogram(expert=expert, width=draw(_sizes(0.5, 12)), counts=counts, rationale=draw(_TEXT))


@st.composite
def three_point_answers(draw, expert="A"):
    minimum = draw(st.sampled_from([0.0, 0.0, 2.0]))
    low = minimum + draw(_sizes(0.2, 20))
    mode = low + draw(_sizes(0.2, 20))
    high = mode + draw(_sizes(0.2, 30))
    return ThreePoint(
        expert=expert,
        minimum=minimum,
        low=low,
        mode=mode,
        high=high,
        maximum=high + draw(_sizes(0.5, 100)),
        low_probability=draw(_sizes(0.02, 0.4)),
        high_probability=draw(_sizes(0.6, 0.98)),
    )


@st.composite
def quantile_answers(draw, expert="A"):
    values = accumulate(draw(st.lists(_sizes(0.5, 20), min_size=3, max_size=3)))
    return Quantiles(expert=expert, values=tuple(values), maximum=draw(st.sampled_from([None, 90.0])))


def answers(draw, experts):
    return tuple(draw(histograms(name) | three_point_answers(name) | quantile_answers(name)) for name in experts)


@st.composite
def records(draw, found_later=False):
    size = draw(st.integers(0, 14))

    def column(values):
        return draw(st.lists(values, min_size=size, max_size=size))

    times = column(_sizes(0.05, 90))
    entries = [time * share for time, share in zip(times, column(st.sampled_from([0, 0, 0, 0.5])), strict=True)]
    events, counts = column(st.sampled_from(EVENTS[:1] * 3 + EVENTS)), column(st.sampled_from([1, 1, 1, 2, 40]))
    units, modes = (
        column(st.sampled_from(["007", "P2", "=1+1"])),
        column(st.sampled_from(["Wear", "Wear", "Shock", ""])),
    )
    shares = column(st.sampled_from([None, 0.5, 0.9] if found_later else [None]))
    last_good = [
        share and time * share if event == "failure" else None
        for time, event, share in zip(times, events, shares, strict=True)
    ]
    return Records(times, events, counts, entries, units, last_good, modes)


_LIMITS = {"failure_chance": _sizes(0.01, 0.6), "failure_rate": _sizes(0.01, 0.2), "unavailability": _sizes(0.01, 0.3)}
_MODELS = st.one_of(
    st.builds(Blend, st.sampled_from([None, None, "weibull", "lognormal"]), st.sampled_from([None, True, False])),
    st.just(Blend()),
    st.just(Dirichlet()),
    st.builds(Weibull, st.none() | _sizes(0.5, 8)),
    st.builds(Weibull, _sizes(0.3, 12), _sizes(1, 100)),
    st.builds(PowerLaw, st.sampled_from(["jeffreys", "reference", "gamma", "shifted_gamma"]), st.booleans()),
    _sizes(2, 80).map(lambda mean: RandomSign(mean, 1.1 * mean)),
    st.builds(
        DelayTime,
        _sizes(0.02, 2),
        _sizes(0.01, 1) | st.tuples(_sizes(0.01, 0.1), _sizes(0.11, 2)),
        st.none(),
        st.sampled_from([1, 1, 0.6, 4]),
    ),
    st.sampled_from([Wear(0, 10), Wear(12, 5), Wear(12, 5, 0.2, 0.05), Wear(0, 10, gauge_error=0.3)]),
)
_COUNTS = st.lists(st.builds(Count, st.integers(0, 30), _sizes(5, 2000), st.none() | _sizes(1, 60)), max_size=2)
_GROUPS = st.none() | st.builds(Redundancy, st.integers(2, 4), st.integers(1, 2), st.sampled_from([0, 0.1, 1]))


@st.composite
def readings(draw, model):
    """Most go on wearing, but some stand still, go back or pass the limit."""
    rows = []
    for unit in "ABC"[: draw(st.integers(0, 3))]:
        steps = draw(st.lists(st.tuples(_sizes(0.5, 12), st.integers(-5, 30)), min_size=1, max_size=5))
        ages, percents = (itertools.accumulate(column) for column in zip(*steps, strict=True))
        rows += [
            (unit, age, model.new + (model.limit - model.new) * at / 100)
            for age, at in zip(ages, percents, strict=True)
        ]
    return Readings(*zip(*rows, strict=True))


@st.composite
def components(draw):
    model, experts = draw(_MODELS), "ABC"[: draw(st.integers(0, 3))]
    kind = draw(st.sampled_from(model.policies))
    limits = {key: draw(_LIMITS[key]) for key in TRAITS[kind].limits if draw(st.integers(0, 4)) == 4}
    names = draw(st.sampled_from([(), (), (), ("Wear",), ("Wear", "Shock")])) if model.is_life else ()
    modes = (
        Mode(name, "", answers(draw, experts[:1]), failure_cost=draw(st.none() | _sizes(0, 200))) for name in names
    )
    costs = Costs(draw(_sizes(0.5, 5)), draw(_sizes(1, 80)), draw(_sizes(0.05, 1)))
    return Component(
        "Part " + draw(_TEXT),
        units=draw(st.none() | st.integers(0, 30)),
        current_interval=draw(st.none() | _sizes(0.5, 200)),
        judgments=answers(draw, experts),
        pool=Pool(smoothing=draw(st.sampled_from([None, "trapezoid"])), strength=draw(st.none() | _sizes(2, 40))),
        records=draw(records(found_later=model.kind == "blend" and draw(st.booleans()))),
        model=model,
        policy=Policy(
            kind,
            costs,
            discount_rate=draw(st.sampled_from([0, 0, 0.01])) if kind == "age" else 0,
            limit=Limit(**limits, confidence=draw(st.sampled_from([None, 0.9]))) if limits else None,
            demand_rate=draw(st.none() | _sizes(0.01, 2)) if kind == "test" else None,
            detection=draw(st.sampled_from([1, 0.6])) if "detection" in TRAITS[kind].keys else 1,
            group=draw(_GROUPS) if "group" in TRAITS[kind].keys else None,
        ),
        modes=tuple(modes),
        counts=tuple(draw(_COUNTS)) if draw(st.integers(0, 3)) == 3 else (),
        readings=draw(readings(model)) if model.kind == "wear" else Readings(),
    )


def studies():
    return st.builds(Study, st.lists(components(), max_size=3).map(tuple), _TEXT, _TEXT, currency=_TEXT)


def rescaled(component, time, money):
    """The same part in another time unit and currency."""

    def scaled(value, *keys):
        return value.but(**{key: getattr(value, key) * money for key in keys if getattr(value, key)})

    part = conversion.scaled(component, time)
    return part.but(
        policy=part.policy.but(cost=scaled(part.policy.cost, "preventive", "failure", "inspection")),
        modes=tuple(scaled(mode, "failure_cost") for mode in part.modes),
    )


@st.composite
def mutations(draw, data):
    """The bytes, with a few stretches dropped, repeated or overwritten."""
    pieces = [b"", b"-", b"0", b"9e99", b'"', b",", b";", b"\n", b"[", b"}", b"null", b"\xff", b"\0", b"nan", b" "]
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(data)))
        end = start + draw(st.sampled_from([0, 1, 1, 3, 40, len(data)]))
        data = data[:start] + draw(st.sampled_from([*pieces, data[start:end] * 2])) + data[end:]
    return data
