"""The words of an export that could name parts, the dearest first."""

from dataclasses import dataclass

import numpy as np

from maintopt.files.importing.cells.table import Rows
from maintopt.files.importing.orders.texts.word_index import WordIndex
from maintopt.numerics import Array

_MOST = 60
# What is done, what is wrong, and where: none of these is a part.
_NO_PARTS = frozenset(
    """
    and the for from with not out off all has have due per new old was are its into after before near under over both
    one two three replace replaced replacing replacement change changed changing changeout repair repaired repairing
    fix fit fitted refit install installed remove removed renew renewed check checked inspect inspection clean
    cleaning adjust tighten test service overhaul rebuild weld reseal investigate carry require required need needed
    work working job leak leaking leaky broken broke crack cracked fail failed failure fault faulty worn wear loose
    missing lost blown burst burnt damage damaged noisy noise stuck seized blocked low high hot bad won gone planned
    preventive corrective left right hand side front rear top bottom upper lower inner outer main lhs rhs spare
    assembly assy unit machine der die das und von vom mit für nicht ein eine auf aus bei neu nach ist zum zur wird
    defekt undicht tauschen getauscht tausch austausch austauschen wechseln gewechselt wechsel erneuern erneuert
    ersetzen ersetzt prüfen reparatur reparieren reinigen wartung störung ausfall gebrochen gerissen verschlissen
    leckage links rechts vorne hinten oben unten
    see text long system coming going staying start starting will does please again this that found reported
    """.split()  # noqa: SIM905
)
_IRREGULAR = {"teeth": "tooth", "feet": "foot", "schläuche": "schlauch", "zähne": "zahn", "räder": "rad"}


@dataclass(frozen=True)
class Suggestion:
    words: tuple[str, ...]  # the singular first
    rows: int
    cost: float


def _singular(word: str, known: dict[str, int]) -> str:
    guesses = [_IRREGULAR.get(word, ""), word.removesuffix("ies") + "y"]
    guesses += [word.removesuffix(ending) for ending in ("s", "es", "en", "n") if len(word) > 5 or ending == "s"]
    return next((guess for guess in guesses if guess != word and len(guess) > 2 and guess in known), word)


def suggest(index: WordIndex, rows: Rows, costs: Array) -> list[Suggestion]:
    """From `rows`. `costs` has one value for each row of the table."""
    forms: dict[str, list[str]] = {}
    for word in index.numbers:
        if len(word) > 2 and word.isalpha() and word not in _NO_PARTS and word.removesuffix("s") not in _NO_PARTS:
            forms.setdefault(_singular(word, index.numbers), []).append(word)
    family = np.full(len(index.numbers) + 2, -1, dtype=np.int64)
    for number, words in enumerate(forms.values()):
        family[[index.numbers[word] for word in words]] = number
    offered = np.zeros(len(costs) + 1, dtype=bool)
    offered[rows] = True
    wanted = (family[index.tokens] >= 0) & offered[index.row_of]
    families, holders = np.divmod(
        np.unique(family[index.tokens[wanted]] * len(costs) + index.row_of[wanted]), len(costs)
    )
    sizes, totals = (np.bincount(families, weights, len(forms)) for weights in (None, costs[holders]))
    # One dear job makes no part: its lives need several.
    least = 2 if len(rows) < 200 else 4 if len(rows) < 1000 else 10
    best = [number for number in np.lexsort((-sizes, -totals)).tolist() if sizes[number] >= least][:_MOST]
    listed = [sorted(words, key=lambda word: word != singular) for singular, words in forms.items()]
    return [Suggestion(tuple(listed[number]), int(sizes[number]), float(totals[number])) for number in best]
