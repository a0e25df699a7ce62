"""Records as JSON columns, handled in pieces so that no single call holds the interpreter for long."""

import re
import secrets
from collections.abc import Callable, Iterator
from typing import Any

import msgspec
import numpy as np
from numpy.typing import NDArray

from maintopt.errors import InputError
from maintopt.progress import Watch
from maintopt.study import Records
from maintopt.study.base import MAX_RECORDS, at_most
from maintopt.study.recorded.imports import Orders
from maintopt.study.recorded.records import Labels, event_codes

_LONG_BYTES = 500_000
_COLUMN_LINE = re.compile(rb' {8}"(time|event|count|entry|unit|last_good|mode)": (?=\[)')
_PIECE_BYTES, _PIECE_ROWS = 200_000, 20_000
_COLUMNS: dict[str, Any] = {
    "time": list[float],
    "event": list[str],
    "count": list[float] | None,
    "entry": list[float] | None,
    "unit": list[str | int] | None,
    "last_good": list[float | None] | None,
    "mode": list[str | int] | None,
}


def encode_records(records: Records, indent: bytes, watch: Watch) -> Iterator[bytes]:
    return _encoded(records.used_columns(), len(records), records.values, indent, watch)


def encode_orders(orders: Orders, indent: bytes, watch: Watch) -> Iterator[bytes]:
    used = [name for name in orders.__struct_fields__ if name == "day" or getattr(orders, name)]
    return _encoded(used, len(orders.day), lambda name, rows: getattr(orders, name)[rows], indent, watch.part(0, 0))


def _encoded(
    columns: list[str], size: int, values: Callable[[str, slice], object], indent: bytes, watch: Watch
) -> Iterator[bytes]:
    for index, column in enumerate(columns):
        yield b'%s\n%s  "%s": [' % (b"," if index else b"{", indent, column.encode())
        for start in range(0, size, _PIECE_ROWS):
            watch((index + start / size) / len(columns))
            yield (b"," if start else b"") + msgspec.json.encode(values(column, slice(start, start + _PIECE_ROWS)))[
                1:-1
            ]
        yield b"]"
    yield b"\n" + indent + b"}"


def without_long_columns(data: bytes) -> tuple[bytes, dict[bytes, memoryview]]:
    """The file with a stand-in for each very long column, and what each stands for.

    Merely skipping over such a column holds the interpreter for long. A saved column has a line to itself.
    """
    kept, columns, start, whole = [], {}, 0, memoryview(data)
    for probe in range(0, len(data), _LONG_BYTES):
        first = data.rfind(b"\n", max(start, probe - _LONG_BYTES), probe) + 1
        if first and (opening := _COLUMN_LINE.match(data, first)):
            last = data.find(b"\n", probe)
            if last - first > _LONG_BYTES and (end := data.rfind(b"]", last - 3, last) + 1):
                stand_in = b'"%s"' % secrets.token_hex(16).encode()
                kept += [data[start : opening.end()], stand_in]
                columns[stand_in], start = whole[opening.end() : end], end
    return b"".join([*kept, data[start:]]), columns


def decode_records(raw: msgspec.Raw, long_columns: dict[bytes, memoryview], watch: Watch) -> Records:
    try:
        texts = msgspec.json.decode(raw, type=dict[str, msgspec.Raw])
    except msgspec.ValidationError as error:
        raise InputError("Give the records as columns, such as 'time' and 'event'.") from error
    if unknown := [name for name in texts if name not in _COLUMNS]:
        raise InputError(f"'{unknown[0]}' is not a known column. Use {', '.join(_COLUMNS)}.")
    labels = {"unit": Labels(), "mode": Labels()}
    columns: dict[str, NDArray[Any]] = {}
    for index, (name, text) in enumerate(texts.items()):
        parts: list[NDArray[Any]] = []
        rows = 0
        for values in _pieces(name, bytes(long_columns.get(bytes(text), text))):
            watch(index / len(texts))
            if name == "event":
                parts.append(event_codes(values, first_row=rows + 1))
            else:
                parts.append(labels[name].encode(map(str, values)) if name in labels else np.array(values, dtype=float))
            rows += len(values)
            at_most(MAX_RECORDS, rows, "records")
        if parts:
            columns[name] = np.concatenate(parts)
    time, event = columns.pop("time", ()), columns.pop("event", ())
    return Records.from_codes(time, event, **columns, unit_names=labels["unit"].names, mode_names=labels["mode"].names)


def _pieces(name: str, text: bytes) -> Iterator[list[Any]]:
    decoder = msgspec.json.Decoder(_COLUMNS[name])
    start, cut, rows = 1, _PIECE_BYTES, 0
    while start < len(text):
        cut = text.find(b",", cut) if text.startswith(b"[") else -1
        end = cut if cut >= 0 else len(text) - 1
        try:
            values = decoder.decode(b"[" + text[start:end] + b"]" if text.startswith(b"[") else text)
        except msgspec.ValidationError as error:
            position = str(error).partition("$[")[2].partition("]")[0]
            place = f" of record {rows + int(position) + 1}" if position.isdigit() else ""
            wanted = "texts" if name in ("event", "unit", "mode") else "numbers"
            raise InputError(f"'{name}'{place} is of the wrong kind. Give a list of {wanted}.") from error
        except msgspec.DecodeError:
            if cut < 0:
                raise
            cut += 1 + (cut - start) // 50  # the comma was inside a text
            continue
        if values is not None:
            rows += len(values)
            yield values
        start, cut = end + 1, end + 1 + _PIECE_BYTES
