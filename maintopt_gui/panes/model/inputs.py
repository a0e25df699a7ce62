"""Each model's own inputs, asked for in the engineer's terms."""

import math

from maintopt.study import Blend, DelayTime, Dirichlet, Moments, PowerLaw, RandomSign, Weibull
from maintopt.study.base import positive, require
from maintopt_gui.panes.cost.policy_fields import bind_detection
from maintopt_gui.panes.model.form import ModelInputs
from maintopt_gui.panes.wear.inputs import WearInputs
from maintopt_gui.widgets.fields import AgeField, Choice, NumberField, Tick, rounded
from maintopt_gui.widgets.form import labelled
from maintopt_gui.widgets.layout import Item, column, heading, holding, label
from maintopt_gui.widgets.presets import Presets

__all__ = ["MODEL_INPUTS", "ModelInputs"]

_TRUST = ((1.0, "Little: rough guesses"), (None, "As usual"), (20.0, "Well: they have seen many fail"))
_FORMS = ((None, "All that fit"), ("weibull", "Only Weibull"), ("lognormal", "Only lognormal"))
_DEPENDABILITY = ((1.0, "Anything goes: some fail at once"), (3.0, "Fairly dependable"), (8.0, "Very dependable"))


class BlendInputs(ModelInputs[Blend]):
    kind = Blend
    is_wanted = False

    def build(self) -> list[Item]:
        self.trust = self.part_form.bind(
            Presets("Trust in the experts", _TRUST, "As far as {} observed lives"),
            lambda part: part.pool.strength,
            lambda part, strength: part.but(pool=part.pool.but(strength=strength)),
        )
        self.forms = self.form.bind_key(Choice("Forms", _FORMS), "form")
        return [
            heading("How far can the experts be trusted?"),
            self.trust,
            heading("Which forms are blended?"),
            self.forms,
        ]


class DirichletInputs(ModelInputs[Dirichlet]):
    kind = Dirichlet
    is_wanted = False

    def build(self) -> list[Item]:
        return [label("This needs only the experts' answers, the records, or both.", muted=True)]


class WeibullInputs(ModelInputs[Weibull]):
    kind = Weibull

    def build(self) -> list[Item]:
        self.shape, self.scale = (
            self.form.bind_key(NumberField("Shape", "estimate"), "shape"),
            self.form.bind_key(AgeField("Scale", self.ages, "estimate"), "scale"),
        )
        return [
            heading("Is anything known already?"),
            labelled(self.shape, "Shape; above 1 is wear"),
            labelled(self.scale, "Scale: 63% fail by"),
            self.unit_note(),
        ]


_PRIORS = (
    ("jeffreys", "Nothing (Jeffreys prior)"),
    ("reference", "Nothing (reference prior)"),
    ("gamma", "What I state (gamma prior)"),
    ("shifted_gamma", "That, and wear (shifted gamma)"),
)


def _speed_up(model: PowerLaw) -> tuple[float | None, float | None]:
    """At twice the age, failures come 2^(shape - 1) times as often."""
    if model.shape_prior is None:
        return None, None
    factor = 2 ** min(model.shape_prior.mean - 1, 200)
    return rounded(factor), rounded(model.shape_prior.sd * factor * math.log(2))


def _with_speed_up(model: PowerLaw, factor: float | None, spread: float | None) -> PowerLaw:
    if factor is None:
        return model.but(shape_prior=None)
    least = 1 if model.prior == "shifted_gamma" else 0.5
    require(factor > least, f"Enter more than {least:g}; 1 would mean no wear.")
    return model.but(
        shape_prior=Moments(1 + math.log2(factor), (factor / 2 if spread is None else spread) / (factor * math.log(2)))
    )


def _with_count(model: PowerLaw, mean: float | None, spread: float | None) -> PowerLaw:
    return model.but(count_prior=None if mean is None else Moments(mean, mean / 2 if spread is None else spread))


class PowerLawInputs(ModelInputs[PowerLaw]):
    kind = PowerLaw

    def build(self) -> list[Item]:
        form = self.form
        self.prior = form.bind_key(Choice("Prior", _PRIORS), "prior")
        self.wear_out = form.bind_key(Tick("Failures surely speed up with age"), "wear_out")
        self.factor, self.factor_spread = (
            NumberField("Speed-up", letters=6),
            NumberField("Spread of the speed-up", letters=6),
        )
        self.count, self.count_spread = (
            NumberField("Expected failures", letters=6),
            NumberField("Spread of the failures", letters=6),
        )
        form.bind_together((self.factor, self.factor_spread), _speed_up, _with_speed_up)
        form.bind_together(
            (self.count, self.count_spread),
            lambda model: (model.count_prior.mean, model.count_prior.sd) if model.count_prior else (None, None),
            _with_count,
        )
        self._stated = holding(
            column(
                labelled(self.factor, "At twice the age, how many times as often does it fail?"),
                labelled(self.factor_spread, "give or take"),
                labelled(self.count, "How many failures had you expected in these records?"),
                labelled(self.count_spread, "give or take"),
            )
        )
        return [heading("What is known besides the records?"), self.prior, self.wear_out, self._stated]

    def refresh(self, detailed: bool) -> None:
        super().refresh(detailed)
        self._stated.setVisible("gamma" in self.model().prior)


class RandomSignInputs(ModelInputs[RandomSign]):
    kind = RandomSign

    def build(self) -> list[Item]:
        form = self.form
        self.from_judgments = form.bind_key(Tick("Take it from the experts' pool"), "from_judgments")
        self.mean, self.spread = AgeField("Mean life", self.ages), AgeField("Spread of the life", self.ages)
        form.bind_together(
            (self.mean, self.spread),
            lambda model: (model.mean_life, model.sd_life),
            lambda model, mean, sd: model.but(mean_life=mean, sd_life=sd),
        )
        self.warned, self.unwarned = (
            NumberField("Warnings seen before", letters=6),
            NumberField("Failures seen before", letters=6),
        )
        self.answerable = self.mean, self.spread
        # Half a case of each is the prior of someone who has seen none.
        form.bind_together(
            (self.warned, self.unwarned),
            lambda model: tuple(cases - 0.5 or None for cases in model.warning_prior),
            lambda model, *cases: model.but(warning_prior=tuple((each or 0) + 0.5 for each in cases)),
        )
        return [
            heading("How long would it last if warnings were ignored?"),
            self.from_judgments,
            labelled(self.mean, "On average"),
            labelled(self.spread, "Give or take"),
            self.unit_note(),
            heading("Cases from before the records"),
            labelled(self.warned, "With a warning"),
            labelled(self.unwarned, "Without one"),
        ]

    def refresh(self, detailed: bool) -> None:
        super().refresh(detailed)
        for field in (self.mean, self.spread):
            field.setEnabled(not self.model().from_judgments)


def _inverse(value: float | None) -> float | None:
    positive(time=value)
    return None if value is None else 1 / value


def _as_time(rate: float | None) -> float | None:
    return None if rate is None else rounded(1 / rate)


def _delays(model: DelayTime) -> tuple[float | None, float | None]:
    slowest, fastest = model.delay_range or (None, None)
    return _as_time(fastest), None if slowest == fastest else _as_time(slowest)


def _with_delays(model: DelayTime, shortest: float | None, longest: float | None) -> DelayTime:
    if shortest is None or longest is None or shortest == longest:
        return model.but(delay_rate=_inverse(longest if shortest is None else shortest))
    require(shortest < longest, "The shortest time must be below the longest. Change one of them.")
    return model.but(delay_rate=(_inverse(longest), _inverse(shortest)))


class DelayTimeInputs(ModelInputs[DelayTime]):
    kind = DelayTime

    def build(self) -> list[Item]:
        self.defect = self.form.bind(
            AgeField("Time to a defect", self.ages),
            lambda model: _as_time(model.defect_rate),
            lambda model, time: model.but(defect_rate=_inverse(time)),
        )
        self.shortest, self.longest = (
            AgeField("Shortest time to failure", self.ages),
            AgeField("Longest time to failure", self.ages, "the same"),
        )
        self.form.bind_together((self.shortest, self.longest), _delays, _with_delays)
        self.horizon = self.form.bind_key(AgeField("Planning horizon", self.ages, "automatic"), "horizon")
        self.horizon.setToolTip("It sets how far two of the four starting beliefs lean to short or long delays.")
        self.dependability = self.form.bind_key(
            Presets("Dependability", _DEPENDABILITY, "Weibull shape {}"), "delay_shape"
        )
        self.answerable = self.defect, self.shortest
        self.detection = bind_detection(self.part_form)
        self._horizon_row = holding(labelled(self.horizon))
        return [
            heading("How often does a defect appear?"),
            labelled(self.defect, "About every"),
            heading("How long from first sign to failure, on average (the P–F interval)?"),
            labelled(self.shortest, "At least"),
            labelled(self.longest, "At most"),
            self.unit_note(),
            heading("How dependable is that time?"),
            self.dependability,
            heading("Can an inspection miss a defect?"),
            labelled(self.detection, "Of 100 defects, it finds"),
            self._horizon_row,
        ]

    def refresh(self, detailed: bool) -> None:
        super().refresh(detailed)
        self._horizon_row.setVisible(detailed)


MODEL_INPUTS = (
    BlendInputs,
    DirichletInputs,
    WeibullInputs,
    PowerLawInputs,
    RandomSignInputs,
    DelayTimeInputs,
    WearInputs,
)
