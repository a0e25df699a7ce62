"""What to do about a part, as a sentence and as a tile. Advice that is not firm says so in both."""

from dataclasses import dataclass

from maintopt.analysis import Analysis
from maintopt.analysis.results import EitherWay
from maintopt.policies.decision import Decision
from maintopt.units import Units
from maintopt.views.answer.tasks import words_of
from maintopt.views.answer.wording import interval_text, leeway_of, sentence

WEAR_QUESTION = "Does it wear out with age?"
WEARS_LIKE, FAILS_LIKE = "like brake pads, belts or teeth", "like electronics, or a puncture"
WEAR_EXAMPLES = "Brake pads and belts do. Electronics fail by chance."
SAID_IN_THE_ACTION = ("wear_unstated", "age_exploration")  # the codes of notices
_SLIPS = {"unit_doubtful": "if the time unit is right, ", "cost_doubtful": "if the costs are right, "}


@dataclass(frozen=True)
class Tile:
    label: str
    figure: str
    note: str = ""


@dataclass(frozen=True)
class Action:
    sentence: str  # it starts in lower case
    sequel: str  # the sentences that go with it
    tile: Tile
    priced: Decision | None  # whose saving or cost is worth saying
    is_firm: bool = False


def action_of(analysis: Analysis, decision: Decision) -> Action:
    units = analysis.interval_units
    if analysis.has_notice("poor_fit"):
        order = _order(decision, units)
        tile = Tile("Advice", "Not reliable", f"a curve that does not fit says: {order}")
        return Action("no reliable advice.", f"A life curve that does not fit the records says: {order}.", tile, None)
    if decision.runs_off_records:
        known, why = units.about(decision.outlook.belief.known_until), "the records say nothing about later ages"
        return Action(
            f"no planned work before {known} pays, and {why}.", "", Tile("No planned work before", known, why), None
        )
    for code, condition in _SLIPS.items():
        if analysis.has_notice(code):
            tile = _tile(decision, units, opening=condition)
            return Action(f"{condition}{_order(decision, units)}.", "", tile, decision)
    if analysis.either_way and decision is analysis.decision:
        return _either_way(analysis.either_way, decision, units)
    if decision.look_again:
        return _for_now(decision, decision.look_again, units)
    is_guess = analysis.has_notice("thin_evidence") or analysis.has_notice("counts_only")
    return _plain(decision, units, "first guess: " * is_guess)


def _order(decision: Decision, units: Units) -> str:
    words = words_of(decision)
    if decision.interval:
        return words.action.format(interval_text(decision, units))
    return "no planned work for now" if decision.look_again else words.inaction.partition(". ")[0]


def _tile(decision: Decision, units: Units, *notes: str, opening: str = "") -> Tile:
    """The words before the interval are its label, and those after it begin its note."""
    if decision.interval is None:
        return Tile(sentence(opening.strip(":, ")) or "Advice", sentence(_order(decision, units)), "\n".join(notes))
    before, _, after = words_of(decision).action.partition("{}")
    label = sentence(opening + before.strip().removesuffix(" about"))
    return Tile(label, interval_text(decision, units), "\n".join(list(filter(None, [after.strip(",. "), *notes]))[:2]))


def _plain(decision: Decision, units: Units, opening: str) -> Action:
    if decision.interval is None:
        inaction = words_of(decision).inaction
        why = inaction.partition(". ")[2]
        return Action(
            f"{inaction}.", "", _tile(decision, units, why[:1].lower() + why[1:], opening=opening), decision, True
        )
    span, distant = leeway_of(decision, units)
    limited = " and meets the limit" if decision.unlimited else ""
    leeway = f"Any interval from {span} is as good{limited}." if span else "There is hardly any leeway."
    if distant:
        leeway += f" {'So is' if span else 'But as good is'} {distant}."
    as_good = " or ".join(filter(None, [span, distant]))
    tile = _tile(decision, units, f"{as_good} as good" if as_good else "hardly any leeway", opening=opening)
    return Action(f"{_order(decision, units)}.", leeway, tile, decision, True)


def _either_way(both: EitherWay, decision: Decision, units: Units) -> Action:
    wears, does_not, hedged = (_order(each, units) for each in (both.wears, both.does_not, decision))
    notes = f"if not: {does_not}", f"best bet: {hedged}"
    tile = _tile(both.wears, units, *(note.replace(" about ", " ") for note in notes), opening="if it wears, ")
    sequel = f"While nobody knows, the best bet is: {hedged}. Ask a fitter whether it wears out with age."
    return Action(f"if it wears, {wears}. If not, {does_not}.", sequel, tile, both.wears)


def _for_now(decision: Decision, age: float, units: Units) -> Action:
    order = _order(decision, units)
    if decision.interval is None:
        when = f"when parts reach {units.about(age)}"
        sequel = f"The records say too little of older parts. Look again {when}, or ask an expert."
        return Action(f"{order}.", sequel, _tile(decision, units, f"look again {when}"), decision)
    is_longer = decision.interval > (decision.outlook.belief.proven or 0)
    opening, who = ("as a cautious step, ", "parts") if is_longer else ("for now, ", "more parts")
    when = f"when {who} reach that age, or as soon as one fails"
    tile = _tile(decision, units, f"look again {when}", opening=opening.removeprefix("as a "))
    return Action(f"{opening}{order}.", f"No part has failed yet. Look again {when}.", tile, decision)
