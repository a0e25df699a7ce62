"""The parts that an export suggests. The orders are made up."""

from maintopt.files.importing import Mapping, convert, table_from_text
from maintopt.files.importing.cells.reading import Reading
from maintopt.files.importing.orders.suggestions import likely, suggest, with_suggested
from maintopt.progress import UNWATCHED


def suggested(jobs):
    rows = [
        f"2022-{1 + at // 25:02}-{1 + at % 25:02},A{at % 3},CM,{cost},{text}" for at, (text, cost) in enumerate(jobs)
    ]
    table, mapping = table_from_text("\n".join(["date,asset,type,cost,text", *rows])), Mapping(until="2023-01-01")
    found = suggest(Reading(table, convert(table, mapping).structure, mapping, UNWATCHED))
    result = convert(table, with_suggested(mapping.but(renewals=True), *likely(found)))
    return found, {part.name: len(part.sorted.renewals) for part in result.parts}


def test_parts_are_the_things_that_are_renewed_the_dearest_first():
    jobs = [("Replace boom cylinder", 900), ("boom cyl changeout", 900), ("c/o boom ram", 900)]
    jobs += [("Replace stick cylinder", 500)] * 3 + [("Repair crack in frame", 9000), ("Change oil", 50)] * 4
    jobs += [("Replace hose", 20), ("Replace slew hoses", 20), ("Fit new hose", 20), ("Hose burst", 20)]
    found, renewals = suggested(jobs)
    assert renewals == {"Boom cylinder": 3, "Stick cylinder": 3, "Hose": 4}
    assert list(renewals) == [each.rule.name for each in found[:3]] == ["Boom cylinder", "Stick cylinder", "Hose"]
    assert set(found[0].rule.words) == {"boom cylinder", "boom cyl", "boom ram"} and found[0].cost == 2700


def test_german_compounds_are_suggested_whole():
    jobs = [("Türantrieb getauscht", 700)] * 3 + [("Radsatztausch", 5000), ("Radsätze gewechselt", 5000)] * 2
    assert suggested([*jobs, ("Tür eingestellt", 30)])[1] == {"Radsatz": 4, "Türantrieb": 3}
