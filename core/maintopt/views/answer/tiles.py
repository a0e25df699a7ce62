"""A part's answer as three tiles, with what must be read before it is adopted."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal

from maintopt.analysis import Analysis
from maintopt.doubts import doubts
from maintopt.notices import Notice
from maintopt.policies.decision import Decision
from maintopt.units import counted
from maintopt.views.answer.grounds import grounds
from maintopt.views.answer.preparation import Lack, lacks_after, where_to_settle
from maintopt.views.answer.recommendation import (
    adopted_text,
    advice,
    interval_text,
    leeway_of,
    limit_text,
    main_doubt,
    sentence,
)
from maintopt.views.answer.tasks import words_of
from maintopt.views.answer.worth import worth_of


@dataclass(frozen=True)
class Tile:
    label: str
    figure: str
    note: str = ""


@dataclass(frozen=True)
class Line:
    """A sentence under the tiles, with a button if it has a `step`."""

    text: str
    tone: Literal["danger", "doubt", "step", "plain"] = "plain"
    step: str = ""
    where: str = ""  # as in a `Lack`


@dataclass(frozen=True)
class Tiles:
    action: Tile
    money: Tile
    basis: Tile
    lines: tuple[Line, ...] = ()  # the gravest first
    adopted: str = ""
    has_advice: bool = False

    @property
    def three(self) -> tuple[Tile, Tile, Tile]:
        return self.action, self.money, self.basis


def tiles(analysis: Analysis, brief: bool = False) -> Tiles:
    """`brief` ones leave out how sure the advice is, which takes longest."""
    decision, found = analysis.decision, doubts(analysis.notices)
    lines = [*map(_next_step, lacks_after(analysis)[:1], [analysis.lack]), *map(_doubt, found)]
    evidence = ", ".join(grounds(analysis))
    to_check = f"{counted(len(found), 'thing')} to check" if found else ""
    if decision is None:
        verdict = "No interval is safe enough" if analysis.has_notice("limit_unreachable") else "Not yet"
        lacking = " and ".join(each.what for each in lacks_after(analysis))
        action = Tile("Advice", verdict, lacking and f"needs {lacking}")
        return Tiles(action, Tile("Saves", "–"), Tile("Rests on", evidence or "Nothing yet", to_check), tuple(lines))
    lines += [line for more in MORE_LINES for line in more(analysis, decision, brief)]
    basis = Tile("Rests on", evidence or "Typed values", to_check or ("" if brief else main_doubt(analysis, decision)))
    adopted = adopted_text(analysis, decision).removesuffix(".")
    return Tiles(_action(analysis, decision), _money(analysis, decision), basis, tuple(lines), adopted, True)


def _action(analysis: Analysis, decision: Decision) -> Tile:
    words, units = words_of(decision), analysis.interval_units
    if decision.runs_off_records:
        known = units.about(decision.outlook.belief.known_until)
        return Tile("No planned work before", known, "the records say nothing about later ages")
    if decision.interval is None:
        what, _, why = words.inaction.partition(". ")
        return Tile("Advice", sentence(what), why[:1].lower() + why[1:])
    before, _, after = words.action.partition("{}")
    span, distant = leeway_of(decision, units)
    as_good = " or ".join(filter(None, [span, distant]))
    notes = after.strip(", "), f"{as_good} as good" if as_good else "hardly any leeway"
    label = sentence(before.strip().removesuffix(" about"))
    return Tile(label, interval_text(decision, units), "\n".join(filter(None, notes)))


def _money(analysis: Analysis, decision: Decision) -> Tile:
    worth = worth_of(analysis, decision)
    scale, more = worth.scale, worth.kind == "costs more"
    other = worth.verdict or (worth.against and f"{'than' if more else 'against'} {worth.against}")
    return Tile(
        f"{'Saves' if worth.kind == 'saves' else 'Costs'} {scale.period}",
        " ".join(filter(None, [scale.number(worth.rate), scale.measure, "more" * more])),
        "\n".join(filter(None, [worth.likely_text, other])),
    )


def _next_step(lack: Lack, why: str) -> Line:
    return Line(why, "step", lack.step, lack.where)


def _doubt(notice: Notice) -> Line:
    step, where = where_to_settle(notice)
    return Line(notice.text, "danger" if notice.code.startswith("limit_") else "doubt", step, where)


def _limit(analysis: Analysis, decision: Decision, brief: bool) -> Iterable[Line]:
    if text := limit_text(analysis, decision, brief):
        yield Line(text)


def _least_downtime(analysis: Analysis, decision: Decision, brief: bool) -> Iterable[Line]:
    if analysis.downtime_decision:
        yield Line(f"For least downtime: {advice(analysis, downtime=True)}")


# Whatever else belongs under the tiles takes a line here. Most parts should need none.
MORE_LINES: list[Callable[[Analysis, Decision, bool], Iterable[Line]]] = [_limit, _least_downtime]
