"""A part's answer as three tiles, with what must be read before it is adopted."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal, get_args

from maintopt.analysis import Analysis
from maintopt.doubts import doubts, is_doubt
from maintopt.notices import Notice
from maintopt.policies.decision import Decision
from maintopt.study import Study
from maintopt.units import counted
from maintopt.views.answer.action import SAID_IN_THE_ACTION, WEAR_EXAMPLES, WEAR_QUESTION, Tile, action_of
from maintopt.views.answer.grounds import experts_behind, grounds
from maintopt.views.answer.other_help import other_help
from maintopt.views.answer.preparation import INTERVIEW, lacks_after, where_to_settle
from maintopt.views.answer.recommendation import adopted_text, main_doubt
from maintopt.views.answer.safety import danger_sentence, limit_sentence, wants_confidence
from maintopt.views.answer.tasks import words_for
from maintopt.views.answer.wording import listed, said_interval
from maintopt.views.answer.worth import worth_of
from maintopt.views.drawing.page import shortened
from maintopt.views.review.findings import finding_for

Tone = Literal["danger", "step", "doubt", "plain"]  # the gravest first
WEARS = "wears"  # a line that is answered where it stands, with yes or no
_NO_MONEY = Tile("Saves", "–")

__all__ = ["MORE_LINES", "WEARS", "Line", "Tile", "Tiles", "is_in_the_answer", "tiles"]


@dataclass(frozen=True)
class Line:
    """A sentence under the tiles, with a button if it has a `step`."""

    text: str
    tone: Tone = "plain"
    step: str = ""
    where: str = ""  # as in a `Lack`, or WEARS


@dataclass(frozen=True)
class Tiles:
    action: Tile
    money: Tile
    basis: Tile
    lines: tuple[Line, ...] = ()  # the gravest first
    adopted: str = ""
    has_advice: bool = False
    is_firm: bool = False  # with no doubt, and not only for now

    @property
    def three(self) -> tuple[Tile, Tile, Tile]:
        return self.action, self.money, self.basis


def tiles(analysis: Analysis, study: Study | None = None) -> Tiles:
    """With the `study`, a part that is left to fail is told what stands out in its orders."""
    decision, found, lacks = analysis.decision, doubts(analysis.notices), lacks_after(analysis)
    lines = [*(Line(analysis.lack, "step", each.step, each.where) for each in lacks[:1])]
    lines += [_doubt(analysis, notice) for notice in found]
    lines += [Line(text, "step") for text in words_for(analysis.component).lines(analysis)]
    evidence, adopted = ", ".join(grounds(analysis)), adopted_text(analysis, decision).removesuffix(".")
    if decision is None:
        verdict = "No interval meets the limit" if analysis.has_notice("limit_unreachable") else "No advice yet"
        lacking = ", and ".join(each.what for each in lacks)
        tile = Tile("Advice", verdict, lacking and f"needs {lacking}")
        basis = Tile("Rests on", evidence or "Nothing yet", _to_check(lines))
        return Tiles(tile, _NO_MONEY, basis, _ranked(lines), adopted)
    action = action_of(analysis, decision)
    if study and decision.interval is None and (finding := finding_for(study, analysis.component)):
        lines.append(Line(finding))
    lines = [*_limit(analysis, decision), *lines, *(line for more in MORE_LINES for line in more(analysis, decision))]
    to_check = _to_check(lines)
    sureness = main_doubt(analysis, decision) if action.is_firm and not to_check else ""
    return Tiles(
        action.tile,
        _money(analysis, action.priced) if action.priced else _NO_MONEY,
        Tile("Rests on", evidence or "Values typed in", to_check or sureness[:1].lower() + sureness[1:-1]),
        _ranked(lines),
        adopted,
        has_advice=True,
        is_firm=action.is_firm and not to_check,
    )


def is_in_the_answer(notice: Notice) -> bool:
    """So a tab need not say it again."""
    return is_doubt(notice) or notice.code in ("needs_information", *SAID_IN_THE_ACTION)


def _to_check(lines: list[Line]) -> str:
    count = sum(line.tone in ("danger", "doubt") for line in lines)
    return f"{counted(count, 'thing')} to check" if count else ""


def _ranked(lines: list[Line]) -> tuple[Line, ...]:
    return tuple(sorted(lines, key=lambda line: get_args(Tone).index(line.tone)))


def _money(analysis: Analysis, decision: Decision) -> Tile:
    worth = worth_of(analysis, decision)
    scale, more = worth.scale, worth.kind == "costs more"
    other = worth.verdict or (worth.against and f"{'than' if more else 'against'} {worth.against}")
    return Tile(
        f"{'Saves' if worth.kind == 'saves' else 'Costs'} {scale.period}"
        + ", if it wears" * (decision is not analysis.decision),
        " ".join(filter(None, [scale.number(worth.rate), scale.measure, "more" * more])),
        "\n".join(filter(None, [worth.likely_text, other])),
    )


def _doubt(analysis: Analysis, notice: Notice) -> Line:
    if notice.code == "wear_unstated" and not analysis.component.modes:
        return Line(f"{WEAR_QUESTION} {WEAR_EXAMPLES}", "doubt", where=WEARS)
    step, where = where_to_settle(notice)
    text = f"{notice.text} {_not_yet_asked(analysis)}".strip() if where == INTERVIEW else notice.text
    return Line(text, "danger" if notice.code.startswith("limit_") else "doubt", step, where)


def _not_yet_asked(analysis: Analysis) -> str:
    """Those who have answered about other parts."""
    names = [shortened(name, 24) for name in analysis.context.experts if name not in experts_behind(analysis)][:3]
    return f"Not yet asked: {listed(names)}." if names else ""


def _look_again(analysis: Analysis, decision: Decision) -> Iterable[Line]:
    for notice in (
        each for each in analysis.notices if each.code == "age_exploration" and not doubts(analysis.notices)
    ):
        yield Line(f"{notice.message} An expert could say more.", "plain", *where_to_settle(notice))


def _limit(analysis: Analysis, decision: Decision) -> Iterable[Line]:
    interval = said_interval(decision, analysis.interval_units)
    if text := danger_sentence(analysis, decision):
        yield Line(text, "danger")
    if text := limit_sentence(analysis, decision, interval):
        is_unsure = wants_confidence(analysis, decision, interval)
        yield Line(text, "doubt", "Be surer", "Cost optimization") if is_unsure else Line(text)


def _other_help(analysis: Analysis, decision: Decision) -> Iterable[Line]:
    if action_of(analysis, decision).is_firm and (text := other_help(analysis, decision)):
        yield Line(text)


# Whatever else belongs under the tiles takes a line here. Most parts should need none.
MORE_LINES: list[Callable[[Analysis, Decision], Iterable[Line]]] = [
    _look_again,
    _other_help,
]
