"""A limit, and the quantities that it bounds, in words."""

from collections.abc import Callable, Mapping

from maintopt.units import Units, rough


def _one_in(chance: float) -> str:
    """A limit that was given as "1 in 5" is said so."""
    if chance > 0 and (chance < 0.1 or (chance < 1 and abs(1 / chance - round(1 / chance)) < 1e-9)):
        return f"1 in {rough(1 / chance, 3)}"
    return f"{rough(100 * chance, 3)} in 100"


def _one_failure_in(rate: float, units: Units) -> str:
    return f"one failure in {Units(units.time).about(1 / rate)}" if rate else "no failure"


_WORDS: dict[str, Callable[[float, Units], str]] = {
    "failure_chance": lambda chance, _: f"{_one_in(chance)} failing before the planned work",
    "failure_rate": lambda rate, units: f"{_one_failure_in(rate, units)} for each unit",
    "unavailability": lambda share, _: f"{rough(100 * share, 3)}% of the time dead",
}


def in_words(quantities: Mapping[str, float], units: Units) -> str:
    return " and ".join(_WORDS[key](value, units) for key, value in quantities.items())
