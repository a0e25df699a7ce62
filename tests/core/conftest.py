import json

import pytest


@pytest.fixture
def imported(tmp_path, command):
    """Runs `maintopt import --json` on a text, bytes or a path. Returns the result, or else the refusal."""

    def run(content, *flags):
        path = tmp_path / "table.csv"
        if isinstance(content, str | bytes):
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        status, output, error = command(
            "import", path if isinstance(content, str | bytes) else content, "--json", *flags
        )
        assert status in (0, 2)
        return json.loads(output) if status == 0 else error

    return run
