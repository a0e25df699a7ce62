"""The manual's examples work, and its links lead somewhere."""

import re
from pathlib import Path

from maintopt import analyze
from maintopt.files.importing import Mapping, convert, table_from_text
from maintopt.files.study_file import decode_study

ROOT = Path(__file__).parents[1]


def blocks(page):
    return re.findall(r"```\w*\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.DOTALL)


def test_the_library_example_runs(capsys):
    exec(blocks("library.md")[0], {})
    assert len(re.findall(r"^\d+\.\d+ \[", capsys.readouterr().out, re.MULTILINE)) == 2


def test_the_example_study_is_decided():
    assert analyze(decode_study(blocks("formats.md")[0].encode()).components[0]).decision.interval


def test_every_example_table_imports():
    tables = [block for block in blocks("tutorial.md") + blocks("importing.md") if not block.startswith("maintopt")]
    mapping = Mapping(until="2022-06-30", codes={"PM01": "failure", "PM02": "preventive"})
    results = [convert(table_from_text(table), mapping) for table in tables]
    assert not [result.blocking for result in results if result.blocking]
    assert [result.records.total() for result in results] == [5, 5, 2, 15, 2, 3, 5, 3]


def test_links_lead_to_files():
    for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        for target in re.findall(r"\]\(([^)]+)\)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).is_file(), (page.name, target)
