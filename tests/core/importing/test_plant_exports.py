"""One export into many parts, and next year's into the same. The plant is made up."""

import datetime
import json
import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from maintopt import Dirichlet, PowerLaw, Records, Study, load_study, save_study
from maintopt.files.importing import Mapping, convert, table_from_text
from maintopt.files.importing.mapping import LAYOUT_ROLES
from maintopt.files.importing.orders.splitting import rule_from_text, with_moves
from maintopt.files.importing.updating.adoption import Choices, adopt
from maintopt.files.importing.updating.recipes import earlier_of
from maintopt.files.study_file import decode_study, encode_study
from maintopt.study import Blend, Component, Costs, Policy
from maintopt.study.recorded.record_kinds import with_model_and_records
from studies import PANEL

HEADER = "wo,date,asset,type,status,text,item,cost"
RULES = ("--part", "Hose=hose,hoses", "--part", "Seal=seal")


def plant(numbered=True):
    """Three years of orders for two parts on three machines."""
    draw, rows = random.Random(1), []
    for asset in "ABC":
        for item, life in (("hose", 70), ("seal", 120)):
            day = datetime.date(2020, 1, 1)
            while (day := day + datetime.timedelta(1 + int(draw.weibullvariate(life, 3)))).year < 2023:
                kind, cost = ("PM", 100) if draw.random() < 0.2 else ("CM", draw.randrange(800, 1200))
                rows.append(f"{day},{asset},{kind},CLOSE,{item} job,{item.upper()},{cost}")
    return [f"{number if numbered else ''},{row}" for number, row in enumerate(sorted(rows), 1000)]


def years(rows, *wanted):
    return [row for row in rows if int(row.split(",")[1][:4]) in wanted]


@pytest.fixture
def into(tmp_path, command):
    """Imports rows with -o, and returns the study and what was printed."""

    def run(rows, *flags, study="plant", header=HEADER, status=0, file="export"):
        (tmp_path / f"{file}.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
        path = tmp_path / f"{study}.maintopt"
        found, output, error = command("import", tmp_path / f"{file}.csv", "-o", path, *flags)
        assert found == status, error
        return (load_study(path) if path.exists() else None), output + error

    return run


def lives(study):
    return {part.name: part.records.to_dict() for part in study.components}


def test_a_split_gives_what_importing_each_part_alone_gives(imported):
    table, until = "\n".join([HEADER, *plant()]), ("--until", "2022-12-31")
    by_words, by_column = (imported(table, *until, *flags)["parts"] for flags in (RULES, ("--group", "item")))
    for part in by_words:
        alone = imported(table, *until, "--match", part["name"])
        twin = next(each for each in by_column if each["name"] == part["name"].upper())
        assert part["records"] == alone["records"] == twin["records"] and part["costs"] == approx(alone["costs"])


TEXTS = (
    "Hose-clamp",
    "HOSES, 2 off",
    "hosepipe",
    "final drive oil",
    "drive final",
    "Öl-Kühler",
    "hose and final drive",
)


def split(mapping):
    rows = [f'2022-01-{day:02},A,CM,{100 * day},"{text}"' for day, text in enumerate(TEXTS, 1)]
    table = table_from_text("\n".join(["date,asset,type,cost,text", *rows]))
    return table, convert(table, mapping.but(until="2022-02-01"))


@pytest.mark.parametrize(
    ("words", "rows"),
    [
        ("hose", [1, 7]),
        ("hose, hoses -clamp", [2, 7]),
        ("hose*", [1, 2, 3, 7]),
        ("Final Drive", [4, 7]),
        ("KÜHLER", [6]),
    ],
)
def test_words_match_whole(words, rows):
    assert split(Mapping(rules=(rule_from_text("Part", words),)))[1].split.members["Part"].tolist() == rows


def test_a_row_that_two_rules_take_shares_its_cost_until_it_is_moved():
    mapping = Mapping(rules=(rule_from_text("Hose", "hose"), rule_from_text("Drive", "final drive")))
    table, result = split(mapping)
    assert result.split.shared.tolist() == [7] and result.split.untaken.tolist() == [2, 3, 5, 6]
    assert [part.costs["failure"] for part in result.parts] == [(100 + 350) / 2, (400 + 350) / 2]
    moved = with_moves(mapping, table, result.structure, np.array([5, 7]), "Drive")
    assert {name: rows.tolist() for name, rows in split(moved)[1].split.members.items()} == {
        "Hose": [1],
        "Drive": [4, 5, 7],
    }
    assert with_moves(moved, table, result.structure, np.array([5, 7]), None) == mapping


def test_an_assets_own_description_is_not_searched(imported):
    table = "Order,Order Type,Description,Equipment,Description,Actual Finish\n"
    table += "1,CM,Seal leak,7,Feed pump,2022-01-01\n2,CM,Pump seized,7,Feed pump,2022-02-01\n"
    assert imported(table, "--part", "Pump=pump", "--until", "2022-02-11")["parts"][0]["records"]["time"] == [10]


@pytest.mark.parametrize(
    "flags",
    [("--part", "Hose"), ("--part", "=hose"), ("--part", "A=-x"), (*RULES, *RULES), (*RULES, "--group", "item")],
)
def test_bad_rules_are_refused(imported, flags):
    assert isinstance(imported("\n".join([HEADER, *plant()]), "--until", "2022-12-31", *flags), str)


def test_a_table_of_lives_splits_too(imported):
    parts = imported("part,time,event\nFan,5,F\nBelt,7,S\nfan,9,F\n", "--group", "part")["parts"]
    assert [(part["name"], part["records"]["time"]) for part in parts] == [("Fan", [5, 9]), ("Belt", [7])]


def test_a_study_is_created_and_the_same_file_changes_nothing(into, tmp_path):
    study, _ = into(plant(), *RULES, "--until", "2022-12-31")
    assert [(part.name, part.units, part.model) for part in study.components] == [
        ("Hose", 3, Blend()),
        ("Seal", 3, Blend()),
    ]
    assert study.time_unit == "day" and study.components[0].policy.cost.preventive == 100
    for flags in ((), (*RULES, "--until", "2022-12-31")):
        again, said = into(plant(), *flags)
        assert again == study and "already" in said


@pytest.mark.parametrize("numbered", [True, False])
@pytest.mark.parametrize("splitting", [RULES, ("--group", "item"), ("--match", "hose")])
@pytest.mark.parametrize("later", [(2020, 2021, 2022), (2021, 2022), (2022,)])
def test_next_years_export_gives_what_one_export_of_all_years_gives(into, later, splitting, numbered):
    rows = plant(numbered)
    whole, _ = into(rows, *splitting, "--until", "2022-12-31", study="whole")
    into(years(rows, 2020, 2021), *splitting, "--until", "2021-12-31")
    assert "--until" in into(years(rows, *later), status=2)[1]
    study, said = into(years(rows, *later), "--until", "2022-12-31")
    assert lives(study) == lives(whole) and "up to date" in said and "export covers" not in said
    assert [part.policy.cost for part in study.components] == [part.policy.cost for part in whole.components]
    assert into(years(rows, 2020))[0].components == study.components


@pytest.mark.parametrize("numbered", [True, False])
def test_corrected_orders_are_not_counted_twice(into, numbered):
    rows = plant(numbered)
    into(rows, *RULES, "--until", "2022-12-31")
    date = rows[20].split(",")[1]
    rows[20] = rows[20].replace(date, str(datetime.date.fromisoformat(date) + datetime.timedelta(2)))
    rows[30], rows[40] = rows[30].replace("CLOSE", "CAN"), rows[40].replace("hose", "lamp").replace("seal", "lamp")
    del rows[50]
    assert lives(into(rows)[0]) == lives(into(rows, *RULES, "--until", "2022-12-31", study="fresh")[0])


def test_one_stray_old_order_does_not_wipe_the_years_between(into):
    rows = plant()
    whole, _ = into(rows, *RULES, "--until", "2022-12-31", study="whole")
    into(years(rows, 2020, 2021), *RULES, "--until", "2021-12-31")
    assert lives(into([rows[0], *years(rows, 2022)], "--until", "2022-12-31")[0]) == lives(whole)


def test_a_missing_year_is_named(into):
    into(years(plant(), 2020), *RULES, "--until", "2020-12-31")
    assert "No export covers" in into(years(plant(), 2022), "--until", "2022-12-31")[1]


def test_the_next_export_may_order_its_columns_differently(into):
    def turned(row):
        return ",".join(reversed(row.split(",")))

    study, _ = into(plant(), *RULES, "--until", "2022-12-31")
    assert lives(into(map(turned, plant()), header=turned(HEADER))[0]) == lives(study)


def test_what_was_typed_outlasts_an_update(into, tmp_path):
    rows = plant()
    whole, _ = into(rows, *RULES, "--until", "2022-12-31", study="whole")
    study, _ = into(years(rows, 2020, 2021), *RULES, "--until", "2021-12-31")
    hose = study.components[0]
    records = hose.records.with_cell(0, "time", 77.5).appended(Records([999], ["failure"]))
    hose = hose.but(
        name="Boom hose",
        judgments=PANEL,
        units=9,
        records=records,
        policy=Policy(cost=hose.policy.cost.but(failure=5000)),
    )
    save_study(study.but(components=(hose,)), tmp_path / "plant.maintopt")
    (hose,) = into(rows, "--until", "2022-12-31")[0].components
    assert (hose.name, hose.judgments, hose.units, hose.policy.cost) == ("Boom hose", PANEL, 9, Costs(100, 5000))
    assert hose.records.values("time") == [*whole.components[0].records.values("time")[1:], 77.5, 999]
    assert into(rows)[0].components == (hose,)


def test_the_recommendations_that_moved_are_told(into, tmp_path):
    study, _ = into(years(plant(), 2020), *RULES, "--until", "2020-12-31")
    save_study(
        study.but(
            components=tuple(
                part.but(model=Dirichlet(), judgments=PANEL, policy=Policy(cost=Costs(100, 2000)))
                for part in study.components
            )
        ),
        tmp_path / "plant.maintopt",
    )
    updated = json.loads(into(plant(), "--until", "2022-12-31", "--json")[1])["study"]["updated"]
    assert {each["name"] for each in updated} == {"Hose", "Seal"}
    assert all(each["records"][0] < each["records"][1] and each["interval"][1] for each in updated)


def test_a_part_keeps_its_own_unit(into, tmp_path):
    days, _ = into(plant(), *RULES, "--until", "2022-12-31", study="days")
    save_study(Study((Component("hose", time_unit="week"),), time_unit="year"), tmp_path / "plant.maintopt")
    study, _ = into(plant(), *RULES, "--until", "2022-12-31")
    for part, source, size in zip(study.components, days.components, (7, 365), strict=True):
        assert part.records.time == approx(source.records.time / size)
    save_study(Study((Component("hose", time_unit="km", current_interval=5),)), tmp_path / "km.maintopt")
    assert "cannot be converted" in into(plant(), *RULES, "--until", "2022-12-31", study="km", status=2)[1]


def test_a_meters_hours_stay_hours_and_run_on_into_the_next_export(into, tmp_path):
    save_study(Study((), time_unit="year"), tmp_path / "plant.maintopt")
    head = "date,asset,type,hour meter"
    into(["2021-01-01,A,CM,100", "2021-06-01,A,CM,400"], "--meter", "hour meter", header=head)
    (part,) = into(["2022-01-01,A,PM,900"], header=head)[0].components
    assert part.time_unit == "hour" and part.records.values("time") == [300, 500]
    assert "Row 2" in into(["2022-05-01,A,CM,20"], header=head, status=2)[1]


def test_a_retired_asset_stays_retired_until_it_has_an_order(into):
    rows = [row for row in plant() if ",A," not in row or ",2020-" in row]
    study, _ = into(years(rows, 2020, 2021), *RULES, "--until", "2021-12-31", "--retired", "A")
    study, said = into(years(rows, 2022), "--until", "2022-12-31")
    assert (
        study.components[0].units == 2
        and study.components[0].records.time.max() < 200
        and "no order of any" not in said
    )
    assert study.components[0].origin.are_gone(("A", "A #2", "B")) == [True, True, False]
    assert into(["9,2023-01-05,A,CM,CLOSE,hose,HOSE,9"], "--until", "2023-01-31")[0].components[0].units == 3


def test_a_table_of_lives_is_brought_up_to_date_or_asked_about(into):
    head = "time,event,mode"
    into(["5,F,Wear", "7,S,"], "--mode", "mode", header=head)
    (part,) = into(["5,F,wear", "9,F,Surge", "2,S,"], "--mode", "mode", header=head)[0].components
    assert part.records.values("time") == [5, 9, 2] and [mode.name for mode in part.modes] == ["Wear", "Surge"]
    assert part.records.values("mode") == ["Wear", "Surge", ""]
    assert "--add" in into(["30,F,"], header=head, file="fans", status=2)[1]
    assert len(into(["30,F,"], "--add", header=head, file="fans")[0].components[0].records) == 4
    assert len(into(["30,F,"], "--name", "Fan", header=head, file="fans")[0].components) == 2


def test_at_most_thirty_modes_are_made(into):
    rows = [f"{age},F,Mode {age % 40}" for age in range(1, 61)]
    (part,) = into(rows, "--mode", "mode", header="time,event,mode")[0].components
    assert len(part.modes) == 30 and part.modes[0].name == "Mode 1"


def test_a_part_that_became_a_repaired_one_is_updated_as_histories(into, tmp_path):
    rows = plant()
    whole, _ = into(rows, *RULES, "--until", "2022-12-31", "--histories", study="whole")
    study, _ = into(years(rows, 2020), *RULES, "--until", "2020-12-31")
    hose = with_model_and_records(study.components[0], PowerLaw)[0]
    save_study(study.but(components=(hose, study.components[1])), tmp_path / "plant.maintopt")
    hose, seal = into(rows, "--until", "2022-12-31")[0].components
    assert hose.records == whole.components[0].records and seal.model == Blend() and seal.records.time.max() < 250


def test_a_damaged_study_is_left_alone(into, tmp_path, command):
    into(plant(), *RULES, "--until", "2022-12-31")
    path = tmp_path / "plant.maintopt"
    text = path.read_text(encoding="utf-8").replace('"failed": [', '"failed": [1, ', 1)
    path.write_text(text, encoding="utf-8")
    status, _, error = command("import", tmp_path / "export.csv", "-o", path)
    assert status == 2 and "'orders'" in error and path.read_text(encoding="utf-8") == text


def test_an_export_for_one_part_leaves_the_others_alone(into):
    rows = plant(numbered=False)
    study, _ = into(rows, *RULES, "--until", "2022-12-31")
    assert lives(into([row for row in rows if "hose" in row])[0]) == lives(study)


def test_another_way_of_splitting_empties_no_part(into):
    study, _ = into(plant(), *RULES, "--until", "2022-12-31")
    again, _ = into(plant(), "--group", "asset", "--until", "2022-12-31")
    assert again.components[:2] == study.components and len(again.components) == 5


HEADERS = st.sampled_from([
    "date", "Actual Finish", "Created On", "installed", "removed", "start", "end", "time", "hours", "age", "last_good",
    "end_time", "entry", "count", "unit", "asset", "site", "type", "state", "status", "cost", "labour cost",
    "parts cost", "text", "mode", "hour meter", "failure 1", "failure 2", "failed", "survived", "wo", "",
])  # fmt: skip
CELLS = (
    ("2022-01-10", "2022-03-01", "2020-05-05", "03/04/2021"), ("5", "20", "70", "0"), ("F", "S", "PM"), ("CM", "PM"),
    ("CLOSE", "CAN"), ("A", "B"), ("hose", "seal hose", "lamp"), ("44211", "44463"), ("0", "1"),
    ("9+", "-1", "#N/A", "1e400"),
)  # fmt: skip


@st.composite
def odd_tables(draw):
    size, headers = draw(st.integers(1, 5)), draw(st.lists(HEADERS, min_size=1, max_size=6))
    pools = [st.sampled_from((*draw(st.sampled_from(CELLS)) * 3, "")) for _ in headers]
    return "\n".join(map(",".join, [headers, *([draw(pool) for pool in pools] for _ in range(size))]))


@given(odd_tables(), st.data())
def test_any_table_and_any_answers_end_in_a_study_or_a_reason(text, data):
    table, rules = table_from_text(text), data.draw(st.sampled_from([(), (rule_from_text("Hose", "hose"),)]))
    layout = data.draw(st.sampled_from([None, None, None, *LAYOUT_ROLES]))
    ticks = data.draw(st.sets(st.sampled_from(["gaps", "histories", "skip_bad", "end_at_last_order"]), max_size=2))
    result = convert(table, Mapping(layout, rules=rules, **dict.fromkeys(ticks, True)))
    for _ in range(12):
        if result.blocking and result.blocking[0].answers:
            result = convert(table, data.draw(st.sampled_from(result.blocking[0].answers)).mapping)
    if result.blocking:
        assert result.blocking[0].describe(table).strip() and not result.blocking[0].answers
        return
    study = decode_study(b"".join(encode_study(adopt(Study(()), result, Choices("a.csv", part="Part")).study)))
    recipe = study.imports[0]
    again = convert(table, recipe.mapping, earlier=earlier_of(study, recipe))
    assert not again.blocking and lives(adopt(study, again, Choices("a.csv", recipe)).study) == lives(study)
