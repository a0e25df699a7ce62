"""The inputs of measured wear."""

from operator import attrgetter

from maintopt.study import Wear
from maintopt_gui.panes.cost.policy_fields import bind_action_level
from maintopt_gui.panes.model.form import ModelInputs
from maintopt_gui.widgets.fields import NumberField, TextField
from maintopt_gui.widgets.form import labelled
from maintopt_gui.widgets.layout import Item, column, heading, holding, label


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
