"""A study for a report in which the experts cannot be told by name."""

from collections.abc import Callable, Iterable
from functools import cache
from itertools import compress, count
from typing import cast

from maintopt.study.edits import Owner, R, next_expert_name, unused_name, with_names
from maintopt.study.experts.name_masks import NameMask
from maintopt.study.experts.panel import Expert
from maintopt.study.models import Model, Wear
from maintopt.study.planning import Adopted
from maintopt.study.recorded.imports import ImportRecipe, Mapping, Origin
from maintopt.study.study import Component, Study
from maintopt.units import COMMON_TIME_UNITS


class _Rewriter:
    """Passes over every text of a study, and notes what is left of it."""

    def __init__(self, study: Study, mask: Callable[[str], str], keeps_text: bool) -> None:
        self._study, self._mask, self._keeps_text = study, cache(mask), keeps_text
        self.left: dict[str, str] = {}  # each text, with the first place where it stands
        self._part_names = self._names((part.name for part in study.components), "Part")
        self._groups = self._names((part.group for part in study.components), "Group")
        self._recipes = {recipe.name: f"Import {number}" for number, recipe in enumerate(study.imports, 1)}
        ordered = (part.origin.orders.asset for part in study.components if part.origin and part.origin.orders)
        machines = {name for names in (*ordered, *(recipe.assets for recipe in study.imports)) for name in names}
        self._machines = self._names(sorted(machines), "Machine", "Machine")

    def _noted(self, text: str, place: str) -> str:
        if text.strip():
            self.left.setdefault(text, place)
        return text

    def _prose(self, text: str, place: str) -> str:
        return self._noted(self._mask(text), place) if self._keeps_text else ""

    def _label(self, text: str, place: str) -> str:
        """Sums depend on the usual units, so they stay even for an expert called Day."""
        return text if text.removesuffix("s") in COMMON_TIME_UNITS else self._noted(self._mask(text), place)

    def _date(self, text: str, place: str) -> str:
        """A file may hold any text for one."""
        return self._prose(text, place) if any(map(str.isalpha, text.replace("T", ""))) else text

    def _names(self, names: Iterable[str], place: str, numbered_as: str = "") -> dict[str, str]:
        """Names that differ still differ. Those that a report can do without are numbered, if text is left out."""
        if numbered_as and not self._keeps_text:
            numbers = count(1)
            return {name: name and f"{numbered_as} {next(numbers)}" for name in dict.fromkeys(names)}
        masked = {name: self._mask(name) for name in names}
        taken = {name for name, new in masked.items() if name == new}
        for name, new in masked.items():
            if name != new:
                masked[name] = unused_name(new, taken)
                taken.add(masked[name])
            self._noted(masked[name], place)
        return masked

    def _answer(self, answer: R, place: str) -> R:
        history = tuple(
            each.but(date=self._date(each.date, place), answer=self._answer(each.answer, place))
            for each in answer.history
        )
        rationale = self._prose(answer.rationale, f"{place}, reason of {answer.expert}")
        return cast("R", answer.but(rationale=rationale, history=history))

    def _asked_about(self, owner: Owner, place: str) -> Owner:
        elicitation = owner.elicitation.with_each(lambda each: self._answer(each, place))
        return owner.but(
            failure_definition=self._prose(owner.failure_definition, f"{place}, what counts as a failure"),
            judgments=tuple(self._answer(each, place) for each in owner.judgments),
            elicitation=elicitation.but(
                left_out=tuple(each for each in elicitation.left_out if each in elicitation.experts)
            ),
        )

    def _model(self, model: Model, place: str) -> Model:
        return model.but(unit=self._label(model.unit, f"{place}, unit of wear")) if isinstance(model, Wear) else model

    def _decision(self, adopted: Adopted, place: str) -> Adopted:
        return adopted.but(
            reason=self._prose(adopted.reason, place),
            date=self._date(adopted.date, place),
            accepted_doubts=tuple(self._label(each, place) for each in adopted.accepted_doubts),
        )

    def _part(self, part: Component) -> Component:
        name, records, adopted = self._part_names[part.name], part.records, part.adopted
        modes = self._names([*(mode.name for mode in part.modes), *records.mode_names], f"{name}, failure mode")
        units = self._names(records.unit_names, f"{name}, unit", "Unit")
        decision = f"{name}, decision"
        return self._asked_about(part, name).but(
            name=name,
            description=self._prose(part.description, f"{name}, description"),
            time_unit=part.time_unit and self._label(part.time_unit, f"{name}, time unit"),
            records=records.but(
                unit_names=tuple(units[each] for each in records.unit_names),
                mode_names=tuple(modes[each] for each in records.mode_names),
            ),
            model=self._model(part.model, name),
            shelf=part.shelf.but(models=tuple(self._model(each, name) for each in part.shelf.models)),
            readings=part.readings.renamed(
                self._names(part.readings.unit, f"{name}, unit", "Unit"),
                self._names(part.readings.point, f"{name}, measuring point", "Point"),
            ),
            modes=tuple(
                self._asked_about(mode, f"{name}: {modes[mode.name]}").but(name=modes[mode.name]) for mode in part.modes
            ),
            adopted=adopted and self._decision(adopted, decision),
            earlier_decisions=tuple(self._decision(each, decision) for each in part.earlier_decisions),
            task=part.task.but(
                code=self._prose(part.task.code, f"{name}, task code"),
                text=self._prose(part.task.text, f"{name}, task"),
            ),
            group=self._groups[part.group],
            origin=part.origin and self._origin(part.origin, name, units),
        )

    def _origin(self, origin: Origin, part: str, units: dict[str, str]) -> Origin:
        """The orders' texts always go: they name people whom no mask knows, and are too many to read through."""
        positions, orders = self._names(origin.positions, f"{part}, position", "Position"), origin.orders
        if orders:
            told = {
                each: ", ".join(positions.get(one, "") for one in each.split(", ")) for each in set(orders.position)
            }
            orders = orders.but(
                asset=tuple(map(self._machines.__getitem__, orders.asset)),
                position=tuple(map(told.__getitem__, orders.position)),
                mode=(),
                number=(),
                text=(),
            )
        return origin.but(
            recipe=self._recipes.get(origin.recipe, ""),
            part=part,
            orders=orders,
            gone=tuple(compress(units.values(), origin.are_gone(tuple(units)))),
            positions=tuple(positions.values()),
            unnamed=tuple(self._machines[each] for each in origin.unnamed if each in self._machines),
            cost_source=self._mask(origin.cost_source),
        )

    def _recipe(self, recipe: ImportRecipe) -> ImportRecipe:
        """Only for how long each machine was watched."""
        mapping, machines = recipe.mapping, self._machines
        kept = Mapping(
            end_at_last_order=mapping.end_at_last_order,
            retired={machines[name]: gone for name, gone in mapping.retired.items() if name in machines},
        )
        assets = {machines[name]: asset for name, asset in recipe.assets.items()}
        return ImportRecipe(
            self._recipes[recipe.name], mapping=kept, latest=recipe.latest, assets=assets, until=recipe.until
        )

    def study(self) -> Study:
        study, plan, parts = self._study, self._study.plan, self._part_names
        questions = study.calibration.questions
        texts = self._names((each.text for each in questions), "Calibration question", "Question")
        packages = self._names((each.name for each in plan.packages), "Package")
        headers = self._names(plan.headers.values(), "Heading of the task list")
        return study.but(
            title=self._prose(study.title, "Title"),
            notes=self._prose(study.notes, "Notes"),
            time_unit=self._label(study.time_unit, "Time unit"),
            currency=self._label(study.currency, "Currency"),
            downtime_unit=self._label(study.downtime_unit, "Unit of downtime"),
            components=tuple(map(self._part, study.components)),
            imports=tuple(map(self._recipe, study.imports)),
            calibration=study.calibration.but(
                questions=tuple(each.but(text=texts[each.text], about=parts.get(each.about, "")) for each in questions)
            ),
            plan=plan.but(
                packages=tuple(each.but(name=packages[each.name]) for each in plan.with_part_names(parts).packages),
                headers={column: headers[header] for column, header in plan.headers.items()},
                prepared_by=self._prose(plan.prepared_by, "Prepared by"),
                approved_by=self._prose(plan.approved_by, "Approved by"),
            ),
        )


def _rewriter(study: Study, keeps_text: bool) -> _Rewriter:
    """Roles go too, since at a small site a role names a person. So does what only interviews need."""
    aliases: dict[str, str] = {}
    for name in (*study.expert_names, *(interview.expert for interview in study.interviews)):
        aliases.setdefault(name, next_expert_name(set(aliases.values())))
    experts = tuple(Expert(aliases[name]) for name in study.expert_names)
    renamed = with_names(study, aliases).but(experts=experts, interviews=())
    return _Rewriter(renamed, NameMask(aliases), keeps_text)


def anonymised(study: Study, keeps_text: bool = True) -> Study:
    """Without `keeps_text`, only the names of parts, modes and packages and the labels of figures stay."""
    return _rewriter(study, keeps_text).study()


def remaining_text(study: Study, keeps_text: bool = True) -> list[str]:
    """Each text that a person typed and `anonymised` leaves, once, with its place: for a person to read through."""
    rewriter = _rewriter(study, keeps_text)
    rewriter.study()
    by_place: dict[str, list[str]] = {}
    for text, place in rewriter.left.items():
        by_place.setdefault(place, []).append(" ".join(text.split()))
    # The sentences come first, since that is where a name is likeliest.
    lines = [(max(map(len, texts)) < 30, f"{place}: {'; '.join(texts)}") for place, texts in by_place.items()]
    return [line for _, line in sorted(lines, key=lambda each: each[0])]
