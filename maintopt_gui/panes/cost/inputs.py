"""The policy, and what each event costs."""

import math
from functools import partial

from PySide6.QtWidgets import QGridLayout, QWidget

from maintopt.files.typed import AgeUnit
from maintopt.policies import rule_of
from maintopt.study import Component, Costs
from maintopt.study.base import not_negative
from maintopt.study.choices import with_policy_kind
from maintopt.study.conversion import calendar_use, use_per_year
from maintopt.study.edits import shown_interval, with_shown_interval
from maintopt.study.lost_production import job_cost, with_job_cost
from maintopt.study.models import PolicyKind
from maintopt.study.settings import COST_NAMES, TRAITS
from maintopt.units import DAYS_IN, Units, number
from maintopt.views.answer.tasks import TASKS, policy_name
from maintopt.views.answer.wording import sentence
from maintopt.views.drawing.page import shortened
from maintopt_gui.panes.cost.group_inputs import GroupInputs
from maintopt_gui.panes.cost.limit_inputs import LimitInputs
from maintopt_gui.panes.cost.policy_fields import bind_action_level, with_policy
from maintopt_gui.panes.cost.source import CostSource
from maintopt_gui.state.document import Document
from maintopt_gui.widgets.fields import AgeField, Choice, NumberField, rounded
from maintopt_gui.widgets.form import Form, labelled
from maintopt_gui.widgets.layout import column, heading, holding, label


def _choices(part: Component) -> list[PolicyKind]:
    """Whether a failure is noticed is the Model tab's question."""
    return [kind for kind in part.model.policies if TRAITS[kind].is_hidden == part.traits.is_hidden]


def _price(key: str, event: str, component: Component) -> float | None:
    return job_cost(component, event) if key == "cost" else getattr(component.policy.downtime, event, None)


def _with_price(key: str, event: str, component: Component, price: float | None) -> Component:
    if key == "cost":
        return with_job_cost(component, event, price)
    downtime = (component.policy.downtime or Costs()).but(**{event: price})
    return with_policy(component, downtime=None if downtime == Costs() else downtime)


class CostInputs(QWidget):
    def __init__(self, document: Document, form: Form[Component]) -> None:
        super().__init__()
        self._document, self._form = document, form
        self._choices: list[PolicyKind] = []
        self.limits = LimitInputs(document, form)
        self.policy = form.bind(
            Choice("Policy"),
            lambda part: part.policy_kind,
            with_policy_kind,
        )
        self._only_policy, self._own_costs, self.group = label(), label(muted=True), GroupInputs(document, form)
        self.demand, self.detection = self.group.demand, self.group.detection
        self.action_level = bind_action_level(form)
        self._level_row = holding(labelled(self.action_level, "Replace at a reading of"))
        grid, self.source = self._price_grid(), CostSource(document)
        self.discount = form.bind(NumberField("Discount rate", "none", letters=7), self._discount, self._with_discount)
        self._discount_label, self._today_label = label(), label()
        self._discount_row = holding(labelled(self.discount, self._discount_label))
        today = AgeField("Today's interval", lambda: AgeUnit.of(document.part, document.study, True), "none", 7)
        self.today = form.bind(today, self._today, self.with_today)
        self.shown_in = form.bind_key(
            Choice("Show intervals in", [(None, "whatever suits"), *((unit, f"{unit}s") for unit in DAYS_IN)]),
            "interval_unit",
        )
        self._shown_in_row = holding(labelled(self.shown_in, "Show in"))
        self.setLayout(
            column(
                self.limits,
                heading("What is the planned work?"),
                self.policy,
                self._only_policy,
                self.group,
                self._level_row,
                heading("What does each cost?"),
                grid,
                self.source,
                self._own_costs,
                self._discount_row,
                heading("What is done today?"),
                labelled(self.today, self._today_label),
                self._shown_in_row,
            )
        )

    def _price_grid(self) -> QGridLayout:
        grid = QGridLayout()
        self._units = label(muted=True, wrap=False), label(muted=True, wrap=False)
        self.prices: dict[tuple[str, str], NumberField] = {}
        self._names = {event: label() for event in COST_NAMES}
        for down, (event, name) in enumerate(COST_NAMES.items(), 1):
            grid.addWidget(self._names[event], down, 0)
            for across, key in enumerate(("cost", "downtime"), 1):
                field = NumberField(f"{key.capitalize()} of {name}", "optional" * (key == "downtime"), letters=7)
                self.prices[key, event] = self._form.bind(
                    field, partial(_price, key, event), partial(_with_price, key, event)
                )
                grid.addWidget(field, down, across)
        for across, unit in enumerate(self._units, 1):
            grid.addWidget(unit, 0, across)
        grid.setColumnStretch(0, 1)
        return grid

    def refresh(self, detailed: bool) -> None:
        """What few need shows among the details, or once it is in use."""
        study, part, units = self._document.study, self._document.part, self._document.units
        rule, choices = rule_of(part), _choices(part)
        if (has_choice := len(choices) > 1) and choices != self._choices:
            self._choices = choices
            self.policy.set_options((kind, TASKS[kind].name) for kind in choices)
            self.policy.set_value(part.policy_kind)
        self.limits.refresh(detailed)
        self.policy.setVisible(has_choice)
        self._only_policy.setVisible(not has_choice)
        self._only_policy.setText(policy_name(part))
        self.group.setVisible(part.traits.is_hidden)
        self.group.refresh()
        self._level_row.setVisible(part.traits.reads_wear)
        with_downtime = detailed or bool(
            part.policy.downtime or study.downtime_cost or (part.origin and part.origin.cost_source)
        )
        self.source.refresh(with_downtime)
        self._units[0].setText(study.currency[:7] or "Cost")
        self._units[1].setText(f"{study.downtime_unit[:5]} down")
        self._units[1].setVisible(with_downtime)
        for event, name in (COST_NAMES | rule.cost_names).items():
            self._names[event].setText(sentence(name))
            self._names[event].setVisible(event in rule.events)
            self.prices["cost", event].setVisible(event in rule.events)
            self.prices["downtime", event].setVisible(event in rule.events and with_downtime)
        own = [
            f"{shortened(mode.name, 24)} {number(cost, 6)}"
            for mode in part.modes
            if (cost := mode.failure_cost) is not None
        ]
        self._own_costs.setText(f"Modes with their own cost of failure, from the Model tab: {'; '.join(own)}.")
        self._own_costs.setVisible(bool(own))
        self._discount_row.setVisible(
            "discount_rate" in part.traits.keys and (detailed or part.policy.discount_rate > 0)
        )
        self._discount_label.setText(f"Discount (% a {'year' if use_per_year(part, units.time) else units.time})")
        self._today_label.setText(f"Interval ({Units(units.time, shown_in=part.interval_unit).times})")
        # Not for hours: running hours would be shown as if the part never stopped.
        self._shown_in_row.setVisible(bool(detailed and calendar_use(units.time)) or part.interval_unit is not None)

    def _periods(self, component: Component) -> float:
        return use_per_year(component, self._document.units.time) or 1.0

    def _discount(self, component: Component) -> float | None:
        return rounded(100 * math.expm1(min(component.policy.discount_rate * self._periods(component), 200))) or None

    def _with_discount(self, component: Component, per_cent: float | None) -> Component:
        not_negative(discount=per_cent)
        rate = math.log1p((per_cent or 0) / 100) / self._periods(component)
        return component.but(policy=component.policy.but(discount_rate=rate))

    def _today(self, component: Component) -> float | None:
        shown = shown_interval(component, self._document.study.time_unit)
        return shown and rounded(shown)

    def with_today(self, component: Component, shown: float | None) -> Component:
        return with_shown_interval(component, self._document.study.time_unit, shown)
