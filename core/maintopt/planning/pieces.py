"""A study's plan, made of pieces that need nothing from each other: a single part, or a package."""

import datetime
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import NamedTuple

from maintopt.analysis import Analysis, Context, analyze_in
from maintopt.parallel import on_all_cores
from maintopt.planning.clocks import study_date
from maintopt.planning.plan import plan_row
from maintopt.planning.rows import PlanRow
from maintopt.planning.stops.packages import MOST_KEPT, PackagePlan, solve_package
from maintopt.progress import UNWATCHED, Watch
from maintopt.review.outcomes import outcome_of
from maintopt.study import Component, Package, PlanSettings, Study
from maintopt.study.recorded.imports import ImportRecipe

Analyser = Callable[[int, Component, Context, Watch], Analysis]  # the number is the part's position
_NO_PART = Component("Part")


class Piece(NamedTuple):
    """All that planning it needs. It can be pickled, as can its result."""

    positions: tuple[int, ...]
    parts: tuple[Component, ...]
    package: Package | None
    settings: PlanSettings
    context: Context
    recipes: tuple[ImportRecipe, ...] = ()  # of the adopted parts, which are held against their orders


class Planned(NamedTuple):
    rows: tuple[PlanRow, ...]
    package: PackagePlan | None = None


@dataclass(frozen=True)
class Plan:
    study: Study
    date: datetime.date
    rows: tuple[PlanRow, ...]  # in the study's order
    packages: tuple[PackagePlan, ...] = ()

    @classmethod
    def with_rows(cls, study: Study, rows: Iterable[PlanRow], packages: Iterable[PackagePlan] = ()) -> "Plan":
        names = [each.name for each in study.plan.packages]
        in_order = sorted(packages, key=lambda each: names.index(each.package.name))
        return cls(study, study_date(study), tuple(rows), tuple(in_order))

    @classmethod
    def of(cls, study: Study, done: Sequence[tuple[Piece, Planned]]) -> "Plan":
        rows = {at: row for piece, planned in done for at, row in zip(piece.positions, planned.rows, strict=True)}
        packages = (planned.package for _, planned in done if planned.package)
        return cls.with_rows(study, (rows[position] for position in sorted(rows)), packages)

    @property
    def settings(self) -> PlanSettings:
        return self.study.plan.but(date=self.date.isoformat())


def pieces_of(study: Study) -> list[Piece]:
    settings = study.plan.but(
        packages=(), headers={}, prepared_by="", approved_by="", date=study_date(study).isoformat()
    )
    context, parts, pieces = Context.of(study), study.components, []
    places = {part.name: position for position, part in enumerate(parts)} if study.plan.packages else {}
    for package in study.plan.packages:
        positions = tuple(places[name] for name in package.parts)
        pieces.append(Piece(positions, tuple(parts[at] for at in positions), package, settings, context))
    packed = {position for piece in pieces for position in piece.positions}
    pieces += [Piece((at,), (part,), None, settings, context) for at, part in enumerate(parts) if at not in packed]
    recipes = {each.name: each.but(others=None) for each in study.imports}

    def with_recipes(piece: Piece) -> Piece:
        names = {part.origin.recipe for part in piece.parts if part.adopted and part.origin} & recipes.keys()
        return piece._replace(recipes=tuple(recipes[name] for name in names)) if names else piece

    return list(map(with_recipes, pieces))


def _afresh(position: int, part: Component, context: Context, watch: Watch) -> Analysis:
    return analyze_in(part, context, watch)


def plan_piece(piece: Piece, watch: Watch = UNWATCHED, analyse: Analyser = _afresh) -> Planned:
    parts, labels = piece.parts, piece.context.units
    if piece.package is None:
        analysis = analyse(piece.positions[0], parts[0], piece.context, watch.part(0, 0.5))
        return Planned((_reviewed(plan_row(analysis, piece.settings, watch, labels.time), piece, watch),))
    quiet, rows = Watch(None, watch.cancelled), []

    @lru_cache(MOST_KEPT if len(parts) <= MOST_KEPT else 0)
    def analysis_at(place: int) -> Analysis:
        return analyse(piece.positions[place], parts[place], piece.context, quiet)

    package, placings = solve_package(piece.package, parts, analysis_at, piece.settings, labels, watch.part(0, 0.5))
    for place, placing in enumerate(placings):
        watch((1 + place / len(parts)) / 2)
        rows.append(_reviewed(plan_row(analysis_at(place), piece.settings, quiet, labels.time, placing), piece, quiet))
    return Planned(tuple(rows), package)


def _reviewed(row: PlanRow, piece: Piece, watch: Watch) -> PlanRow:
    """A decision whose forecast has missed needs review, even if its interval is still the best."""
    origin = row.component.origin
    recipe = next((each for each in piece.recipes if origin and each.name == origin.recipe), None)
    outcome = outcome_of(row.component, recipe, piece.context, watch.part(1, 1))
    if outcome and outcome.alarm:
        return row.noting("review", outcome.alarm, "See the Review tab, and then adopt it again or change it.")
    return row


def plan_pieces(
    pieces: Sequence[Piece],
    watch: Watch,
    analyse: Analyser,
    arrived: Callable[[Piece, Planned], None],
    spare_this_process: bool = False,
) -> None:
    """On all cores, where that pays. `analyse` serves this process only."""

    def take(index: int, planned: Planned) -> None:
        # Rows from another process hold copies of their parts.
        own = zip(planned.rows, pieces[index].parts, strict=True)
        arrived(pieces[index], planned._replace(rows=tuple(replace(row, component=part) for row, part in own)))

    here = partial(plan_piece, analyse=analyse)
    on_all_cores(_without_parts, pieces, watch, here=here, arrived=take, spare_this_process=spare_this_process)


def _without_parts(piece: Piece) -> Planned:
    """So that no records travel back."""
    planned = plan_piece(piece)
    return planned._replace(rows=tuple(replace(row, component=_NO_PART) for row in planned.rows))


def plan_of(study: Study, watch: Watch = UNWATCHED, analyse: Analyser = _afresh, all_cores: bool = False) -> Plan:
    pieces, done = pieces_of(study), []
    if all_cores:
        plan_pieces(pieces, watch, analyse, lambda piece, planned: done.append((piece, planned)))
        return Plan.of(study, done)
    for index, piece in enumerate(pieces):
        done.append((piece, plan_piece(piece, watch.part(index / len(pieces), (index + 1) / len(pieces)), analyse)))
    return Plan.of(study, done)
