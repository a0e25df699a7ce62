"""Each model's own inputs, asked for in the engineer's terms."""

import math
from collections.abc import Callable, Hashable
from operator import attrgetter
from typing import Generic, TypeVar

from PySide6.QtWidgets import QWidget

from maintopt.files.typed import AgeUnit
from maintopt.study import Blend, Component, DelayTime, Dirichlet, Moments, PowerLaw, RandomSign, Wear, Weibull
from maintopt.study.base import positive, require
from maintopt.study.replies import replies, topic_of
from maintopt.study.settings import ModelBase
from maintopt_gui.panes.policy_fields import bind_action_level, bind_detection
from maintopt_gui.state.document import Document
from maintopt_gui.widgets.fields import AgeField, Choice, NumberField, TextField, Tick, rounded
from maintopt_gui.widgets.form import Form, labelled
from maintopt_gui.widgets.layout import Item, column, heading, holding, label
from maintopt_gui.widgets.presets import Presets

M = TypeVar("M", bound=ModelBase)
Report = Callable[[str], None]


class ModelInputs(QWidget, Generic[M]):
    kind: type[M]
    is_wanted = True  # by everyone; otherwise it shows among the details

    def __init__(self, document: Document, report: Report) -> None:
        super().__init__()
        self._document = document
        self.form: Form[M] = Form(self.model, self._change, report)
        self.part_form: Form[Component] = Form(lambda: document.component, document.edit_component, report)
        self._unit = label(muted=True)
        self._unit.setParent(self)
        self._unit.hide()
        self.answerable: tuple[NumberField, ...] = ()  # left empty, they take the experts' answers
        self.setLayout(column(*self.build()))

    def build(self) -> list[Item]:
        raise NotImplementedError

    def ages(self) -> AgeUnit:
        return AgeUnit.of(self._document.part, self._document.study)

    def unit_note(self) -> QWidget:
        self._unit.show()
        return self._unit

    def model(self) -> M:
        model = self._document.component.model
        return model if isinstance(model, self.kind) else self.kind()

    def _change(self, label: str, model: M, gesture: Hashable) -> None:
        if isinstance(self._document.component.model, self.kind):
            self._document.edit_component(label, self._document.component.but(model=model), gesture)

    def refresh(self, detailed: bool) -> None:
        self._unit.setText(f"Times are in {self._document.units.times}.")
        self.form.refresh(self._document.selection)
        self.part_form.refresh(self._document.selection)
        part = self._document.component
        for field in self.answerable:
            field.setPlaceholderText("experts'" if replies(part, topic_of(part)) and topic_of(part) != "life" else "")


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


class WearInputs(ModelInputs[Wear]):
    kind = Wear

    def build(self) -> list[Item]:
        form = self.form
        self.new, self.limit = NumberField("Reading when new"), NumberField("Reading at the limit")
        form.bind_together(
            (self.new, self.limit),
            attrgetter("new", "limit"),
            lambda model, *ends: model.but(new=ends[0], limit=ends[1]),
        )
        self.unit = form.bind(
            TextField("Measured in", "such as mm"), attrgetter("unit"), lambda model, text: model.but(unit=text.strip())
        )
        self.unit.setFixedWidth(self.new.maximumWidth())
        self.action_level = bind_action_level(self.part_form)
        self._level_row = holding(labelled(self.action_level, "Replace at"))
        self.rate, self.variance, self.gauge_error = (
            form.bind_key(NumberField(name, "learned"), key)
            for name, key in (("Mean wear", "rate"), ("Its variance", "variance"), ("Gauge error", "gauge_error"))
        )
        self._rate_label = label()
        self._known = holding(
            column(
                heading("Is anything known already?"),
                labelled(self.rate, self._rate_label),
                labelled(self.variance),
                labelled(self.gauge_error, "Gauge error (standard deviation)"),
            )
        )
        return [
            heading("What does it read?"),
            labelled(self.new, "When new"),
            labelled(self.limit, "At the limit, where it fails"),
            labelled(self.unit),
            self._level_row,
            self._known,
        ]

    def refresh(self, detailed: bool) -> None:
        super().refresh(detailed)
        model = self.model()
        self._rate_label.setText(f"Mean wear per {self._document.units.time}")
        self._level_row.setVisible(self._document.part.traits.reads_wear and None not in (model.new, model.limit))
        self._known.setVisible(detailed or (model.rate, model.variance, model.gauge_error) != (None,) * 3)


MODEL_INPUTS = (
    BlendInputs,
    DirichletInputs,
    WeibullInputs,
    PowerLawInputs,
    RandomSignInputs,
    DelayTimeInputs,
    WearInputs,
)
