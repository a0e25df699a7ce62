"""Mappings remembered for the next file with the same headers."""

import hashlib

import msgspec

from maintopt.files.importing import Mapping
from maintopt.files.importing.cells.header import Structure
from maintopt_gui.persistence import preferences


def layout_key(structure: Structure) -> str | None:
    """None without a header, since nothing then shows that two files are alike."""
    headers = structure.headers
    signature = "\n".join(headers).casefold().encode(errors="replace")
    return f"mappings/{hashlib.sha256(signature).hexdigest()[:24]}" if any(headers) else None


def recall_mapping(key: str | None) -> Mapping:
    try:
        return msgspec.json.decode(preferences.recall(key, "{}") if key else "{}", type=Mapping)
    except msgspec.DecodeError:
        return Mapping()


def remember_mapping(key: str | None, mapping: Mapping) -> None:
    """Without what belongs to one file alone, or would drop rows of the next."""
    if key:
        lasting = mapping.unsplit().but(match="", until="", skip_bad=False, time_unit=None, header_row=None, retired={})
        lasting = lasting.but(renewals=False, fitted={}, ends={}, on_all={}, new={}, verdicts=())
        preferences.remember(key, msgspec.json.encode(lasting).decode())
