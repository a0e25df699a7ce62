"""The flags and results of `maintopt import` that are about sorting work orders."""

import argparse
from pathlib import Path
from typing import Any

import msgspec

from maintopt.errors import InputError
from maintopt.files.importing import Imported, Mapping
from maintopt.files.importing.orders.read_back import summary
from maintopt.files.importing.orders.texts.lexicon import read_words
from maintopt.files.importing.results import ImportedPart
from maintopt.study.base import require


def add_order_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("renewals", "The last four can be repeated.").add_argument
    add("--renewals", action="store_true", help="only orders that renewed a part end its life; positions become units")
    add("--words", type=Path, metavar="FILE", help="a site's own words for sorting the orders")
    for flag, metavar, meaning in (
        ("--fitted", "NAME=N", "each machine has N of that part"),
        ("--throwaway", "NAME", "that part is never mended, so an order that tells of a fault renewed it"),
        ("--on-all", "NAME", "every machine has that part, also those with no order for it"),
        ("--new", "[ASSET=]DATE", "the machine's parts were new on that date; with no asset, all machines'"),
    ):
        add(flag, action="append", default=[], metavar=metavar, help=meaning)


def with_order_flags(mapping: Mapping, options: argparse.Namespace) -> Mapping:
    fitted = {}
    for text in options.fitted:
        name, _, size = text.rpartition("=")
        require(size.strip().isdecimal(), f"--fitted: '{text}' gives no whole number. Write it like Hose=40.")
        fitted[name.strip()] = int(size)
    return mapping.but(
        renewals=options.renewals or bool(options.words or options.throwaway),
        fitted=fitted,
        ends=dict.fromkeys((name.strip() for name in options.throwaway), "faults"),
        on_all=dict.fromkeys((name.strip() for name in options.on_all), True),
        new={name.strip(): day.strip() for name, _, day in (text.rpartition("=") for text in options.new)},
        words=read_words(options.words) if options.words else {},
    )


def check_order_flags(flags: Mapping, result: Imported) -> None:
    """A flag that changes nothing is a slip."""
    if result.structure.layout != "orders" and (flags.renewals or flags.fitted or flags.new):
        raise InputError(
            "--renewals, --fitted and --new are for work orders, and this file holds lives. Leave them out."
        )
    names = [part.name for part in result.parts]
    for name in (*flags.fitted, *flags.ends, *flags.on_all) if result.mapping.splits else ():
        if name.casefold() not in map(str.casefold, names):
            raise InputError(f"A flag names '{name}', which is no part. Use {', '.join(names[:12])}.")


def order_fields(part: ImportedPart) -> dict[str, Any]:
    orders, found = part.sorted, dict[str, Any]()
    if orders and orders.said is not None:
        rows = orders.log.row[orders.renewals]
        found |= {"renewal_rows": sorted((rows[rows >= 0] + 1).tolist()), "summary": summary(orders)}
    if orders and (orders.said is not None or orders.stated):
        found |= {"counts": msgspec.to_builtins(part.counts), "units": part.units}
    return found


def summaries(result: Imported) -> list[str]:
    parts = (
        part.sorted for part in result.parts if part.sorted and (part.sorted.said is not None or part.sorted.stated)
    )
    return [f"{part.name}: {summary(part)}".removeprefix(": ") for part in parts]
