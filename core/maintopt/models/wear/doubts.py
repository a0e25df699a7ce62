"""What the user should know about the readings, and about what they show."""

from collections.abc import Iterator, Sequence

from maintopt.models.wear.belief import WearBelief
from maintopt.models.wear.histories import Jump, Sorted
from maintopt.models.wear.ruler import Ruler
from maintopt.notices import Notice
from maintopt.study.models import Wear
from maintopt.study.recorded.readings import Readings
from maintopt.units import Units, counted, percent, rough

SURE_ENOUGH = 0.9
_FEW = 5
_LITTLE_SEEN = 0.25  # of the way to the limit


def unit_name(name: str) -> str:
    return name or "The unit"


def listed_units(names: Sequence[str]) -> str:
    names = [unit_name(name) for name in names]
    names = names if len(names) <= 4 else [*names[:3], counted(len(names) - 3, "more unit")]
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))


def jump_words(jumps: Sequence[Jump], readings: Readings, ruler: Ruler, units: Units) -> str:
    first = jumps[0]
    before, after = (ruler.text(readings.value[row]) for row in (first.before, first.after))
    more = f", and there {'is' if len(jumps) == 2 else 'are'} {counted(len(jumps) - 1, 'more such jump')}"
    return (
        f"{unit_name(first.renewal.unit)} jumps back from {before} to {after} at "
        f"{units.span(readings.time[first.after])} (reading {first.after + 1:,}){more * (len(jumps) > 1)}."
    )


def reading_doubts(model: Wear, found: Sorted, readings: Readings, ruler: Ruler, units: Units) -> Iterator[Notice]:
    if found.jumps:
        remedy = "Was it renewed? Say so in the Data tab, or correct the reading. Until then it is taken as still worn."
        yield Notice("reading_jumps", jump_words(found.jumps, readings, ruler, units), remedy, "data")
    if found.wild:
        row, others = found.wild[0], len(found.wild) - 1
        message = (
            f"Reading {row + 1:,} is {ruler.text(readings.value[row])}, far outside the range from "
            f"{ruler.text(ruler.new)} when new to {ruler.text(ruler.limit)} at the limit, so it is left out."
        )
        more = f" So {'is' if others == 1 else 'are'} {counted(others, 'other')}." * bool(others)
        yield Notice("reading_wild", message + more, "Check its unit and its decimal mark.", "data")
    if past := [each.unit for each in found.histories if each.in_service and each.wear >= 1]:
        message = f"At or past the limit of {ruler.text(ruler.limit)}: {listed_units(past)}."
        remedy = "Replace now, or mark it as renewed."
        yield Notice("past_limit", message, remedy, "data")
    if model.gauge_error == 0 and found.backward:
        message = f"The gauge is stated to be exact, but the wear goes back {counted(found.backward, 'time')}."
        yield Notice("gauge_not_exact", message, "Clear the gauge error, so that it is learned.", "model")


def process_doubts(belief: WearBelief, knows_the_life: bool) -> Iterator[Notice]:
    if belief.speed_up_chance >= SURE_ENOUGH:
        message = (
            f"Wear is speeding up: near the limit it goes about {rough(belief.figures['speed_up'])} times as fast as "
            "when new."
        )
        remedy = "This is allowed for, but a straight line overstates the life left."
        yield Notice("wear_speeds_up", message, remedy, "cost")
    if not belief.units or knows_the_life:
        return
    histories, remedy = belief.readings.histories, "Ask an expert how long it lasts, and keep reading."
    seen, count = max(each.wear for each in histories), sum(len(each.tracks[0].usable[0]) for each in histories)
    if seen < _LITTLE_SEEN:
        message = f"No unit has yet been read beyond {percent(max(seen, 0))} of the way to the limit."
        yield Notice("beyond_readings", message, remedy, "judgment")
    elif count < _FEW:
        message = f"With only {counted(count, 'reading')}, how unevenly it wears is mostly assumed."
        yield Notice("few_readings", message, remedy, "judgment")
