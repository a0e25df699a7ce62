"""The review's time against the import's, and its false alarms on plants where nothing is wrong."""

import contextlib
import io
import time
from collections import Counter

import numpy as np

from benchmarks.importing import _ORDERS, _PARTS, _seconds, _write_orders
from benchmarks.measuring import show, show_multiple
from maintopt import load_study, save_study
from maintopt.cli import main
from maintopt.review.plant import review_of
from maintopt.study import Adopted
from maintopt.study.planning import Expected
from plants import plant_of_chance


def review(folder):
    _write_orders(orders := folder / "reviewed.csv")
    importing = _seconds(orders, "--until", "2022-12-31", "--group", "item", "-o", path := folder / "reviewed.maintopt")
    study, adopted = load_study(path), Adopted(365.0, date="2020-12-31", expected=Expected(1400, 200, (150, 250), 1e5))
    save_study(study.but(components=tuple(part.but(adopted=adopted) for part in study.components)), path)
    start = time.process_time()
    with contextlib.redirect_stdout(io.StringIO()):
        assert main(["review", str(path)]) == 0
    what = f"Review {_ORDERS:,} orders in {_PARTS} adopted parts"
    show_multiple(what, time.process_time() - start, "their import", importing, 1)


def false_alarms(plants=200):
    kinds, alarmed, parts = Counter(), 0, 0
    for seed in range(plants):
        found = review_of(plant_of_chance(np.random.default_rng(seed)))
        kinds.update("trend" if each.kind in ("rising", "falling") else each.kind for _, each in found.findings)
        alarmed += any(found.is_clear(each) for _, each in found.findings)
        parts += len(found.parts)
    shares = ", ".join(f"{kind} {count / parts:.2%}" for kind, count in kinds.items())
    show(
        f"Weaker signs in {plants} plants of 200 parts that fail at random",
        f"{kinds.total() / plants:.1f} a plant: {shares} of parts",
    )
    show("Such plants with a clear finding", f"{alarmed} of {plants}", "", "at most 5%", alarmed <= 0.05 * plants)
