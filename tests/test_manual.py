"""The manual's examples work, and its links lead somewhere."""

import re
from pathlib import Path

from maintopt import analyze
from maintopt.files.importing import Mapping, convert, table_from_text
from maintopt.files.study_file import decode_study
from maintopt_gui.frame.tabs import PART_PANES, PLANT_PANES
from maintopt_gui.manual.screens import PAGES
from maintopt_gui.manual.search import anchor, sections

ROOT = Path(__file__).resolve().parents[1]
DOCS = ROOT / "docs"


def blocks(page):
    return re.findall(r"```\w*\n(.*?)```", (DOCS / "reference" / page).read_text(encoding="utf-8"), re.DOTALL)


def test_the_library_example_runs(capsys):
    exec(blocks("library.md")[0], {})
    assert len(re.findall(r"^\d+\.\d+ \[", capsys.readouterr().out, re.MULTILINE)) == 2


def test_the_example_study_is_decided():
    assert analyze(decode_study(blocks("formats.md")[0].encode()).components[0]).decision.interval


def test_every_example_table_imports():
    tables = [block for block in blocks("importing.md") if not block.startswith("maintopt")]
    mapping = Mapping(until="2022-06-30", codes={"PM01": "failure", "PM02": "preventive"})
    results = [convert(table_from_text(table), mapping) for table in tables]
    assert not [result.blocking for result in results if result.blocking]
    assert [result.records.total() for result in results] == [5, 2, 15, 2, 3, 5, 3]


def assert_leads_somewhere(link, start):
    name, _, heading = link.partition("#")
    page = (start.parent / name if name else start).resolve()
    assert page.is_file(), (start.name, link)
    if heading:
        known = {anchor(each.heading) for each in sections(DOCS) if DOCS / each.page == page}
        assert heading in known, (start.name, link)
    return page


def test_links_lead_to_files_and_headings_and_nothing_is_left_unlinked():
    pages = [ROOT / "README.md", *DOCS.rglob("*.md")]
    reached = {
        assert_leads_somewhere(link, page)
        for page in pages
        for link in re.findall(r"\]\(([^)]+)\)", page.read_text(encoding="utf-8"))
    }
    assert reached >= {path for path in DOCS.rglob("*") if path.is_file()}


def test_every_tab_has_its_page():
    for link in PAGES:
        assert_leads_somewhere(link, DOCS / "index.md")
    assert {*PART_PANES, *PLANT_PANES} <= {screen for screens in PAGES.values() for screen in screens}
