"""Results as JSON."""

import json

import msgspec


def print_json(data: object) -> None:
    # The standard library indents in pure Python, which takes long for a whole plant.
    print(msgspec.json.format(json.dumps(data, allow_nan=False, check_circular=False), indent=2))
