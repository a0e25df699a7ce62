"""Telling records apart without keeping a copy of them."""

import zlib

import numpy as np
from numpy.typing import NDArray

from maintopt.study.recorded.records import Records

Prints = NDArray[np.uint64]
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def fingerprints(records: Records) -> Prints:
    """One number a row. The mode is left out, since renaming a mode changes no record."""
    names = [zlib.crc32(name.casefold().encode(errors="replace")) for name in records.unit_names]
    # Single precision, so that the rounding of a unit's conversion makes no new record.
    ages = (records.time, records.entry, np.nan_to_num(records.last_good, nan=-1))
    columns = [(age + 0.0).astype(np.float32).view(np.uint32) for age in ages]
    prints = np.zeros(len(records), np.uint64)
    for column in (*columns, records.event, records.count, np.array(names)[records.unit]):
        prints = (prints ^ np.asarray(column).astype(np.uint64)) * _MIXER
        prints ^= prints >> np.uint64(29)
    return prints


def packed(prints: Prints) -> str:
    return prints.astype(">u8").tobytes().hex()


def unpacked(text: str) -> Prints:
    return np.frombuffer(bytes.fromhex(text), ">u8").astype(np.uint64)


def among(prints: Prints, others: Prints) -> NDArray[np.bool_]:
    """Which of `prints` have a partner in `others`. Each of those serves once, since equal records are common."""
    order, pool = np.argsort(prints, kind="stable"), np.sort(others)
    ranked = prints[order]
    earlier_copies = np.arange(len(ranked)) - np.searchsorted(ranked, ranked)
    found = np.empty(len(prints), dtype=bool)
    found[order] = earlier_copies < np.searchsorted(pool, ranked, "right") - np.searchsorted(pool, ranked)
    return found
