"""The policy, and what each event costs."""

import math
from functools import partial

from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from maintopt.planning.plan import use_per_year
from maintopt.study import Component, Costs, DelayTime
from maintopt.study.base import not_negative
from maintopt.study.choices import with_policy_kind
from maintopt.study.edits import shown_interval, with_shown_interval
from maintopt.study.settings import COST_NAMES
from maintopt.units import DAYS_IN, Units
from maintopt.views.recommendation import POLICY_NAMES, policy_name, sentence
from maintopt_gui.state.document import Document
from maintopt_gui.widgets.fields import Choice, NumberField, rounded
from maintopt_gui.widgets.form import Form, labelled
from maintopt_gui.widgets.layout import column, heading, holding, label


def _price(key: str, event: str, component: Component) -> float | None:
    return getattr(getattr(component.policy, key), event, None)


def _with_price(key: str, event: str, component: Component, price: float | None) -> Component:
    prices = (getattr(component.policy, key) or Costs()).but(**{event: price})
    return component.but(
        policy=component.policy.but(**{key: None if key == "downtime" and prices == Costs() else prices})
    )


class CostInputs(QWidget):
    def __init__(self, document: Document, form: Form[Component]) -> None:
        super().__init__()
        self._document = document
        self.policy = Choice("Policy", POLICY_NAMES.items())
        form.bind(self.policy, lambda component: component.policy_kind, with_policy_kind)
        self._only_policy, grid = label(), QGridLayout()
        self._units = label(muted=True, wrap=False), label(muted=True, wrap=False)
        self.prices: dict[tuple[str, str], NumberField] = {}
        self._names: dict[str, QLabel] = {
            event: label(sentence(name), wrap=False) for event, name in COST_NAMES.items()
        }
        for across, key in enumerate(("cost", "downtime"), 1):
            grid.addWidget(self._units[across - 1], 0, across)
            for down, (event, name) in enumerate(COST_NAMES.items(), 1):
                field = NumberField(f"{key.capitalize()} of {name}", "optional" * (key == "downtime"), letters=7)
                self.prices[key, event] = form.bind(
                    field, partial(_price, key, event), partial(_with_price, key, event)
                )
                grid.addWidget(field, down, across)
        for down, name_label in enumerate(self._names.values(), 1):
            grid.addWidget(name_label, down, 0)
        self.discount = form.bind(NumberField("Discount rate", "none", letters=8), self._discount, self._with_discount)
        self._discount_label = label()
        self._discount_row = holding(labelled(self.discount, self._discount_label))
        self.today = form.bind(NumberField("Today's interval", "none", letters=8), self._today, self.with_today)
        self._today_label = label()
        self.shown_in = form.bind_key(
            Choice("Show intervals in", [(None, "the study's unit"), *((unit, f"{unit}s") for unit in DAYS_IN)]),
            "interval_unit",
        )
        self._shown_in_row = holding(labelled(self.shown_in, "Show in"))
        self.setLayout(
            column(
                heading("What is the planned work?"),
                self.policy,
                self._only_policy,
                heading("What does each cost, all in?"),
                grid,
                self._discount_row,
                heading("What is done today?"),
                labelled(self.today, self._today_label),
                self._shown_in_row,
            )
        )

    def refresh(self) -> None:
        study, component = self._document.study, self._document.component
        has_choice, inspects = len(component.model.policies) > 1, isinstance(component.model, DelayTime)
        self.policy.set_options((kind, POLICY_NAMES[kind]) for kind in component.model.policies[:3])
        self.policy.set_value(component.policy_kind)
        self.policy.setVisible(has_choice)
        self._only_policy.setVisible(not has_choice)
        self._only_policy.setText(policy_name(component))
        self._units[0].setText(study.currency or "Cost")
        self._units[1].setText(f"{study.downtime_unit[:6]} down")
        self._names["preventive"].setText("Fixing a defect" if inspects else sentence(COST_NAMES["preventive"]))
        for widget in (
            self._names["inspection"],
            self.prices["cost", "inspection"],
            self.prices["downtime", "inspection"],
        ):
            widget.setVisible(inspects)
        self._discount_row.setVisible(component.policy_kind == "age")
        self._discount_label.setText(
            f"Discount (% a {'year' if use_per_year(component, study.time_unit) else study.time_unit})"
        )
        self._today_label.setText(f"Interval ({Units(study.time_unit, shown_in=component.interval_unit).times})")
        self._shown_in_row.setVisible(study.time_unit in DAYS_IN)

    def _periods(self, component: Component) -> float:
        return use_per_year(component, self._document.study.time_unit) or 1.0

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
