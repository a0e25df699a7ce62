"""A whole plant against one part, and a refusal against counting lines. In processor time."""

import contextlib
import io
import time

import numpy as np

from benchmarks.measuring import show_multiple
from maintopt.cli import main
from maintopt.study.base import MAX_RECORDS

_ORDERS, _PARTS = 500_000, 200


def _seconds(*arguments, status=0):
    start = time.process_time()
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        assert main(["import", *map(str, arguments)]) == status
    return time.process_time() - start


def _write_orders(path, wordings=("Worn item",)):
    draw = np.random.default_rng(1)
    days = np.datetime64("2013-01-01") + draw.integers(0, 3650, _ORDERS)
    columns = days, *(draw.integers(0, size, _ORDERS) for size in (2000, 5, _PARTS, 5000))
    rows = (
        f"{number},{day},P{asset},{'CM' if kind else 'PM'},"
        f"{wordings[number % len(wordings)]}{part} see note {number},item{part},{cost}\n"
        for number, (day, asset, kind, part, cost) in enumerate(zip(*(each.tolist() for each in columns), strict=True))
    )
    path.write_text("wo,date,asset,type,text,item,cost\n" + "".join(rows))


def importing(folder):
    _write_orders(orders := folder / "orders.csv")
    rules = [word for part in range(_PARTS) for word in ("--part", f"Part {part}=item{part},-clamp")]
    one, by_words, by_column = (
        _seconds(orders, "--until", "2022-12-31", "-o", folder / f"{name}.maintopt", *flags)
        for name, flags in (("one", ()), ("words", rules), ("column", ("--group", "item")))
    )
    for how, seconds in (("word rules", by_words), ("a column", by_column)):
        show_multiple(f"Import {_ORDERS:,} orders into {_PARTS} parts by {how}", seconds, "as one part", one, 2)
    _write_orders(worded := folder / "worded.csv", ("Replace LH item", "item", "Replace seal on item", "Repair item"))
    plain, renewals = (
        _seconds(worded, "--until", "2022-12-31", "-o", folder / f"{name}.maintopt", *rules, *flags)
        for name, flags in (("plain", ()), ("renewals", ("--renewals",)))
    )
    show_multiple(f"Sort the renewals of {_ORDERS:,} orders in {_PARTS} parts", renewals, "unsorted", plain, 2)
    (long := folder / "long.csv").write_text("time,event\n" + "1234.5,failure\n" * (MAX_RECORDS + 1))
    start = time.process_time()
    with long.open() as file:
        sum(1 for _ in file)
    counting = time.process_time() - start
    show_multiple("Refuse a table one row past the limit", _seconds(long, status=2), "counting its lines", counting, 2)
