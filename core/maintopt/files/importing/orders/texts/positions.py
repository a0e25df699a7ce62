"""How many of a part a machine has, and which of them each renewal was for."""

from collections import Counter
from dataclasses import dataclass
from itertools import product

from maintopt.files.importing.orders.texts.sorting import Sorted

# The words that exclude each other, in the order in which a unit is named.
_AXES = (
    ("left", "right"), ("front", "centre", "rear"), ("upper", "lower"), ("inner", "outer"),
    ("drive-end", "non-drive-end"),
)  # fmt: skip
_AXIS_OF = {word: axis for axis, words in enumerate(_AXES) for word in words}
_SIDE, _SITE, _NUMBER = 0, len(_AXES), len(_AXES) + 1
_EVERY = {"both", "all"}
_MOST_POSITIONS = 200


@dataclass(frozen=True)
class Fitting:
    """With `positions`, or one to a machine, the renewals give lives. Otherwise they give a count."""

    size: int | None = 1  # on each machine; None for several, if nobody has said how many
    positions: tuple[str, ...] = ()
    hint: str = ""  # why there seem to be several

    @property
    def is_counted(self) -> bool:
        return self.size != 1 and not self.positions

    def meant(self, said: Sorted) -> tuple[tuple[str, ...], bool]:
        """The positions that an order may be about, and whether it is about all of those."""
        told = _by_axis(said)
        used = _by_axis(Sorted(said.role, "", positions=tuple(" ".join(self.positions).split())))
        fitting = tuple(
            each for each in self.positions if all(told[axis] & {*each.split()} for axis in told.keys() & used.keys())
        )
        is_many = said.is_plural or bool(_EVERY & {*said.positions})
        is_whole = used.keys() <= told.keys() or (said.amount >= len(fitting) if said.amount else is_many)
        return (fitting, is_whole or len(fitting) == 1) if fitting else (self.positions, False)


def _by_axis(said: Sorted) -> dict[int, set[str]]:
    found: dict[int, set[str]] = {}
    for word in said.positions:
        if word not in _EVERY:
            found.setdefault(_NUMBER if word.isdigit() else _AXIS_OF.get(word, _SITE), set()).add(word)
    return found


def amount_of(said: Sorted) -> int:
    """How many were renewed, where the orders are only counted."""
    listed = max(map(len, _by_axis(said).values()), default=1)
    return said.amount or max(listed, 2 if "both" in said.positions else 1)


def fitting_of(renewals: list[Sorted], machines: list[int], stated: int | None) -> Fitting:
    """`stated` is the user's own number for each machine."""
    if stated == 1 or not renewals:
        return Fitting(stated or 1)
    sayings = Counter(renewals)
    if kinds := _mixed_kinds(sayings):
        return Fitting(stated, hint=f"the renewals are of several kinds ({kinds})")
    positions = _positions(sayings, renewals, machines)
    told = Fitting(len(positions), positions)
    if len(positions) > 1 and 3 * sum(times for said, times in sayings.items() if not told.meant(said)[1]) <= len(
        renewals
    ):
        return _with_number(told, stated)
    if len(positions) > 1:
        return Fitting(stated, hint="only some of the renewals say which one")
    plural = sum(times for said, times in sayings.items() if said.is_plural)
    several = sum(times for said, times in sayings.items() if amount_of(said) > 1 or _AXIS_OF.keys() & said.positions)
    # Parts that are always renewed together, such as "brake pads", are one set.
    if (
        plural < 0.8 * len(renewals)
        and (signs := max(plural, several)) > 1
        and 4 * signs >= len(renewals)
        and not positions
    ):
        return Fitting(stated, hint="the renewals speak of more than one")
    return Fitting(stated or 1)


def _mixed_kinds(sayings: Counter[Sorted]) -> str:
    kinds = Counter[str]()
    for said, times in sayings.items():
        kinds[said.kind] += times * bool(said.kind)
    others = kinds.total() - max(kinds.values())
    is_mixed = others > 1 and 4 * others > sayings.total()
    return ", ".join(kind for kind, times in kinds.most_common(3) if times) if is_mixed else ""


def _positions(sayings: Counter[Sorted], renewals: list[Sorted], machines: list[int]) -> tuple[str, ...]:
    told, words, axes = Counter[int](), dict[int, set[str]](), {said: _by_axis(said) for said in sayings}
    for said, times in sayings.items():
        for axis, own in axes[said].items():
            told[axis] += times
            words.setdefault(axis, set()).update(own)
    if _SIDE in words:
        words[_SIDE] = {*_AXES[_SIDE]}  # a left one means a right one too
    if _NUMBER in words:
        # "Pump 7" may only repeat the machine's own name.
        pairs = {
            (machine, word)
            for machine, said in zip(machines, renewals, strict=True)
            for word in axes[said].get(_NUMBER, ())
        }
        if len(pairs) == len({machine for machine, _ in pairs}):
            del words[_NUMBER]
    shares = {axis: told[axis] / len(renewals) for axis in sorted(words)}
    used = [axis for axis, share in shares.items() if share > 1 / 3 and (len(words[axis]) > 1 or share == 1)]
    values = [sorted(words[axis], key=lambda word: word.zfill(20) if word.isdigit() else word) for axis in used]
    found = tuple(map(" ".join, product(*values))) if used else ()
    return found if len(found) <= _MOST_POSITIONS else ()


def _with_number(told: Fitting, stated: int | None) -> Fitting:
    """Numbers that no order has named yet fill up to the stated size. Any other mismatch leaves only a count."""
    if stated is None or stated == told.size:
        return told
    if all(each.split()[-1].isdigit() for each in told.positions) and stated <= _MOST_POSITIONS:
        fronts = list(dict.fromkeys(each.rpartition(" ")[0] for each in told.positions))
        whole = tuple(f"{front} {number + 1}".strip() for front in fronts for number in range(stated // len(fronts)))
        if len(whole) == stated and {*told.positions} <= {*whole}:
            return Fitting(stated, whole)
    return Fitting(stated)
