"""The .maintopt study file."""

import codecs
import difflib
import hashlib
import json
import os
import re
import secrets
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import msgspec

from maintopt.errors import InputError
from maintopt.files.disk import check_size, read_bytes, replacing
from maintopt.files.record_columns import decode_records, encode_orders, encode_records, without_long_columns
from maintopt.files.system import set_hidden
from maintopt.progress import UNWATCHED, CancelCallback, ProgressCallback, Watch
from maintopt.study import FORMAT, Component, Records, Study
from maintopt.study.base import MAX_COMPONENTS, Frozen, at_most
from maintopt.study.recorded.records import NO_RECORDS

MAX_NESTING = 32
# Each entry turns the data of one format into the next. Formats 2 and 3 only add keys.
MIGRATIONS: dict[int, Callable[[dict[str, Any]], dict[str, Any]]] = {1: dict, 2: dict}
_LATER = secrets.token_hex(16)  # stands for a long value, and never reaches a file
_DUPLICATE_CHECK_BYTES = 1_000_000


def load_study(
    path: str | os.PathLike[str],
    *,
    progress: ProgressCallback | None = None,
    cancelled: CancelCallback | None = None,
) -> Study:
    """Read a study, or raise `InputError` with the place, the cause and the remedy."""
    data = read_bytes(Path(path))
    try:
        return decode_study(data, Watch(progress, cancelled))
    except InputError as error:
        raise InputError(f"{Path(path).name}: {error}") from error


def save_study(
    study: Study,
    path: str | os.PathLike[str],
    *,
    progress: ProgressCallback | None = None,
    cancelled: CancelCallback | None = None,
) -> None:
    """Write a study. The file is replaced whole or not at all. It takes no notice of a window's lock."""
    with replacing(Path(path)) as temporary, temporary.open("wb") as file:
        set_hidden(temporary, True)
        file.writelines(encode_study(study, Watch(progress, cancelled)))
        check_size(file.tell(), Path(path))


def checksum(study: Study, watch: Watch = UNWATCHED) -> str:
    """The SHA-256 of the file that saving the study writes."""
    digest = hashlib.sha256()
    for piece in encode_study(study, watch):
        digest.update(piece)
    return digest.hexdigest()


def encode_study(study: Study, watch: Watch = UNWATCHED) -> Iterator[bytes]:
    names = tuple(Component(part.name) for part in study.components if study.plan.packages)  # which packages need
    bare = study.but(components=names, imports=tuple(recipe.but(others=None) for recipe in study.imports))
    head, long = {"format": FORMAT, "time_unit": study.time_unit} | msgspec.to_builtins(bare), []
    del head["components"]
    for recipe, data in zip(study.imports, head.get("imports", ()), strict=True):
        if recipe.assets:
            data["assets"] = {name: _without_last_nulls(values) for name, values in data["assets"].items()}
        if recipe.others is not None:
            data["others"] = _LATER
            long.append(encode_orders(recipe.others, b"      ", watch))
    yield from _filled_in(_formatted(head, b"")[:-2] + b',\n  "components": [', long)
    for index, component in enumerate(study.components):
        share = watch.part(index / len(study.components), (index + 1) / len(study.components))
        share(0.0)
        yield b",\n    " if index else b"\n    "
        yield from _without_records(component, share)
        if len(component.records):
            yield b',\n      "records": '
            yield from encode_records(component.records, b"      ", share)
        yield b"\n    }"
    yield b"\n  ]\n}\n"


def _without_records(component: Component, watch: Watch) -> Iterator[bytes]:
    """Up to its closing brace."""
    origin, long = component.origin, list[Iterable[bytes]]()
    data = msgspec.to_builtins(component.but(records=NO_RECORDS, origin=origin and origin.but(rows="", orders=None)))
    if origin and (rows := origin.rows):
        data["origin"]["rows"] = _LATER
        long.append(
            [b'"', *(rows[start : start + 1_000_000].encode() for start in range(0, len(rows), 1_000_000)), b'"']
        )
    if origin and origin.orders is not None:
        data["origin"]["orders"] = _LATER
        long.append(encode_orders(origin.orders, b"        ", watch))
    return _filled_in(_formatted(data, b"    ")[:-6], long)


def _without_last_nulls(values: Sequence[object]) -> Sequence[object]:
    return _without_last_nulls(values[:-1]) if values[-1] is None else values


def _filled_in(text: bytes, long: Sequence[Iterable[bytes]]) -> Iterator[bytes]:
    """What imports leave can be megabytes, so it is written piece by piece, and not formatted."""
    first, *others = text.split(f'"{_LATER}"'.encode())
    yield first
    for pieces, after in zip(long, others, strict=True):
        yield from pieces
        yield after


def _formatted(data: object, indent: bytes) -> bytes:
    text = msgspec.json.format(msgspec.json.encode(data), indent=2).replace(b"\n", b"\n" + indent)
    return re.sub(rb"\[\n[-+.,e\d\s]+\]", lambda numbers: b"[" + b" ".join(numbers[0][1:-1].split()) + b"]", text)


def decode_study(data: bytes, watch: Watch = UNWATCHED) -> Study:
    try:
        if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            data = data.decode("utf-16").encode()
        data = data.removeprefix(codecs.BOM_UTF8)
        short, long_columns = without_long_columns(data)
        try:
            fields = _parse(short, long_columns, watch)
        except msgspec.DecodeError:
            fields = _parse(data, {}, watch)  # so that an error names its true place
        if len(short) < _DUPLICATE_CHECK_BYTES:
            json.loads(short, object_pairs_hook=_refuse_duplicates)
        return msgspec.convert(fields, Study, dec_hook=_refuse_records)
    except msgspec.ValidationError as error:
        raise InputError(_explain(str(error))) from error
    except msgspec.DecodeError as error:
        offset = re.search(r"\(byte (\d+)\)", str(error))
        line = data.count(b"\n", 0, int(offset[1]) if offset else len(data)) + 1
        cause = re.sub(r"JSON is malformed: | \(byte \d+\)", "", str(error))
        raise InputError(
            f"The file is damaged or not a study, at line {line}: {cause}. Mend it, or open a backup."
        ) from error
    except UnicodeError as error:
        raise InputError("The file is not UTF-8 text. Save it as UTF-8, or open a backup.") from error
    except RecursionError as error:
        raise _too_deep() from error


def _too_deep() -> InputError:
    return InputError(f"The file nests more than {MAX_NESTING} levels deep, so it is not a study. Open a backup.")


def _plain(raw: msgspec.Raw) -> Any:
    value = msgspec.json.decode(raw)
    level = [value]
    for _ in range(MAX_NESTING):
        nested = [item.values() if isinstance(item, dict) else item for item in level if isinstance(item, dict | list)]
        if not (level := [child for children in nested for child in children]):
            return value
    raise _too_deep()


def _parse(data: bytes, long_columns: dict[bytes, memoryview], watch: Watch) -> dict[str, Any]:
    """Plain data of the present format, with the records already read."""
    top = msgspec.json.decode(data, type=dict[str, msgspec.Raw])
    version = _plain(top.pop("format")) if "format" in top else None
    if type(version) is not int or version < 1:
        raise InputError(f"'format' is missing or not a version number. A study starts with \"format\": {FORMAT}.")
    if version > FORMAT:
        raise InputError(f"It has 'format' {version}, from a newer MaintOpt than this one. Update MaintOpt to open it.")
    fields = {key: _plain(raw) for key, raw in top.items() if key != "components"}
    if "components" in top:
        watch.check()
        try:
            components = msgspec.json.decode(top["components"], type=list[dict[str, msgspec.Raw]])
        except msgspec.ValidationError as error:
            raise InputError("'components' must be a list of objects, each with a 'name'. Correct it.") from error
        at_most(MAX_COMPONENTS, len(components), "'components'")
        steps = [watch.part(index / len(components), (index + 1) / len(components)) for index in range(len(components))]
        fields["components"] = [
            _component(raw, index, long_columns, steps[index]) for index, raw in enumerate(components)
        ]
    for older in range(version, FORMAT):
        fields = MIGRATIONS[older](fields)
    return fields


def _component(
    raws: dict[str, msgspec.Raw], index: int, long_columns: dict[bytes, memoryview], watch: Watch
) -> dict[str, Any]:
    watch(0.0)
    fields = {key: _plain(raw) for key, raw in raws.items() if key != "records"}
    if isinstance(fields.get("model"), dict):
        fields["model"].setdefault("kind", "dirichlet")
    if "records" in raws and len(raws["records"]) > 0:
        try:
            fields["records"] = decode_records(raws["records"], long_columns, watch)
        except InputError as error:
            raise InputError(f"At components[{index}].records: {error}") from error
    return fields


def _refuse_records(kind: type, value: object) -> object:
    if isinstance(value, Records):
        return value
    raise TypeError("Give the records as columns, such as 'time' and 'event'.")


def _refuse_duplicates(pairs: list[tuple[str, object]]) -> None:
    seen = set()
    for key, _ in pairs:
        if key in seen:
            raise InputError(f"The key '{key}' stands twice in one place, so one value would be lost. Remove one.")
        seen.add(key)


def _known_keys(kind: type[Frozen] = Frozen) -> set[str]:
    return {key for child in kind.__subclasses__() for key in (*child.__struct_fields__, *_known_keys(child))}


def _explain(message: str) -> str:
    cause, _, place = message.rpartition(" - at `$") if " - at `$" in message else (message, "", "")
    if unknown := re.match(r"Object contains unknown field `(.*)`", cause, re.DOTALL):
        close = difflib.get_close_matches(unknown[1], _known_keys() - {unknown[1]}, n=3, cutoff=0.75)
        close.sort(key=lambda key: len(key) != len(unknown[1]))  # a mistyped letter is the likeliest slip
        cause = f"The key '{unknown[1]}' is not known here. " + (
            f"Did you mean '{close[0]}'?" if close else "Remove it."
        )
    elif missing := re.match(r"Object missing required field `(.*)`", cause):
        cause = f"The key '{missing[1]}' is missing. Add it."
    elif not cause.endswith("."):
        cause = cause.replace("`", "'").replace("enum ", "") + ". The manual's page on formats lists what is allowed."
    return f"At {place.strip('.`')}: {cause}" if place else cause
