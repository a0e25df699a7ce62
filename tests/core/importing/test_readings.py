"""Tables of wear readings, and readings typed cell by cell."""

import io
import json

import pytest

from maintopt import InputError, Readings, Renewal, Wear, load_study
from maintopt.cli import main
from maintopt.files.exports import write_csv
from maintopt.files.importing import Mapping, table_from_text
from maintopt.files.importing.readings import Target, holds_readings, read_readings
from maintopt.files.importing.readings.parts import readings_sheet
from maintopt.files.importing.readings.typed import read_cell
from maintopt.files.typed import AgeUnit

TYRES = "Tyre,km,Tread depth mm\nT1,0,16\nT1,20000,13\nT1,40000,10\nT1,60000,7\nT1,5000,15.5\nT1,20000,13.1"
DATED = "Pipe,Date,Thickness\nA,2020-01-01,12\nA,2021-01-01,11.5"


def read(text, mapping=None, target=None):
    return read_readings(table_from_text(text), mapping or Mapping(), target or Target())


def answered(text, label):
    (problem,) = read(text).problems
    return read(text, next(each.mapping for each in problem.answers if label in each.label)).readings


def lines(readings):
    return [tuple(filter(lambda cell: cell != "", row)) for row in readings.rows()]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A\t12\t9.5\nB\t24\t9", [("A", 12, 9.5), ("B", 24, 9)]),
        ("T1,12,19.5\nT1,24,29", [("T1", 12, 19.5), ("T1", 24, 29)]),
        ("12,9.5\n24,9", [(12, 9.5), (24, 9)]),
        ("Hours operated,Wall\n300,11.5\n600,11.2", [(300, 11.5), (600, 11.2)]),
        ("Uren;Dikte;Temperatuur\n300;11,5;20\n600;11,2;25", [(300, 11.5), (600, 11.2)]),
        ("Month,Wall\n3,11.5\n6,11.2", [(3, 11.5), (6, 11.2)]),
        ("unit,point,time,reading\n7,0.5,1,2.5\n7,0.5,2,3", [("7", 1, 2.5, "0.5"), ("7", 2, 3, "0.5")]),
        ("Liner;Hour meter;Thickness;Nominal;Temperature\nL1;100;50,5;60;30", [("L1", 100, 50.5)]),
        (
            "Belt,Age,P1,P2\nA,10,1.1,2.1\nA,20,2.2,n/a",
            [("A", 10, 1.1, "P1"), ("A", 10, 2.1, "P2"), ("A", 20, 2.2, "P1")],
        ),
        ("Pipe,0,12\nA,12,11.5\nB,12,", [("A", 0, 12), ("A", 12, 11.5), ("B", 0, 12)]),
        ("unit,age,wear\nA,30,3.5\nA,20,2\nA,10,1", [("A", 30, 3.5), ("A", 20, 2), ("A", 10, 1)]),
    ],
)
def test_the_usual_layouts_need_no_word(text, expected):
    found = read(text)
    assert not found.problems and lines(found.readings) == expected and not found.readings.renewals


def test_dates_become_ages_and_a_later_fitting_is_a_renewal():
    text = "Pipe;CML;Date;Thickness (mm);Installed\nP1;1;24.03.2021;9,5;24.03.2011\nP1;1;24.03.2023;11,9;24.03.2022"
    found = read(text, target=Target("year"))
    assert found.readings.time == pytest.approx((10, 12), abs=0.01) and found.unit == "mm"
    assert found.readings.date == ("2021-03-24", "2023-03-24")
    assert [each.time for each in found.readings.renewals] == pytest.approx([11], abs=0.01)


def test_dates_need_the_day_on_which_the_unit_was_new():
    assert answered(DATED, "first reading").time == (0, 366)
    assert read(DATED, Mapping(new={"": "2019-12-22"})).readings.time == (10, 376)
    earlier = Readings(("A",), (100,), (12,), date=("2019-12-31",))
    assert read(DATED, target=Target("day", readings=earlier)).readings.time == (101, 467)
    assert "before it was new" in read(DATED, Mapping(new={"": "2020-06-01"})).problems[0].cause


def test_years_across_are_not_taken_for_ages():
    assert answered("Pipe,2015,2016\nA,12,11.5", "first reading").date == ("2015-07-01", "2016-07-01")


def test_ages_that_start_again_are_asked_about_unless_dates_prove_it():
    renewed = answered(TYRES, "Yes")
    assert renewed.time[-2:] == (65_000, 80_000) and renewed.renewals == (Renewal("T1", 60_000),)
    assert not answered(TYRES, "No").renewals
    dated = read("unit,date,hours,wear\nA,2021-01-01,100,1\nA,2020-01-01,900,7.5").readings
    assert dated.time == (1000, 900) and dated.renewals == (Renewal("A", 900),)


def test_several_columns_of_numbers_are_asked_about():
    assert answered("Hours,Left,Right\n10,1.5,2.5", "All").unit == ("Left", "Right")
    assert answered("Hours,Left,Right\n10,1.5,2.5", "Right").value == (2.5,)


def test_bad_cells_are_named_and_can_be_left_out():
    table = table_from_text("unit,age,reading\nA,10,5\nA,-1,4\nA,20,x\n,30,6\nA,40,7\nA,45,7.5")
    said = " ".join(each.describe(table) for each in read_readings(table, Mapping(), Target()).problems)
    assert all(words in said for words in ("Row 3, column B", "before the unit was new", "Row 4, column C", "Row 5"))
    assert read_readings(table, Mapping(skip_bad=True), Target()).readings.time == (10, 40, 45)


def test_an_export_reads_back_whole():
    readings = Readings(("A", "A", "B"), (1, 5, 2), (2.5, 0.5, 1), ("x", "x", "y"), renewals=(Renewal("A", 4),))
    write_csv(readings_sheet(readings), text := io.StringIO())
    assert read(text.getvalue()).readings == readings


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        (TYRES, True),
        ("unit,time,reading\nA,1,0.5\nA,2,0.9\nB,1,0.4", True),
        ("unit,time,state,wear\nA,1,failed,0.5\nB,2,running,0.9", False),
        ("Asset,Date,Meter reading,Type\nA,2020-01-01,100.5,PM\nA,2020-02-01,300.5,CM", False),
    ],
)
def test_readings_are_told_from_lives_and_orders(text, holds):
    assert holds_readings(table_from_text(text)) == holds


def test_the_command_makes_a_part_and_brings_it_up_to_date(tmp_path, capsys):
    file, study = tmp_path / "walls.csv", tmp_path / "plant.maintopt"
    file.write_text("unit,years,wall (mm)\nA,1,11.5\nA,2,11\n", encoding="utf-8")
    assert main(["import", str(file), "-o", str(study), "--when-new", "12", "--limit", "6"]) == 0
    file.write_text("unit,months,wall (mm)\nA,24,11.1\nA,36,10.6\n", encoding="utf-8")
    assert main(["import", str(file), "--readings", "-o", str(study), "--json"]) == 0
    (part,) = load_study(study).components
    assert part.model == Wear(12, 6, unit="mm") and lines(part.readings) == [
        ("A", 1, 11.5),
        ("A", 2, 11.1),
        ("A", 3, 10.6),
    ]
    assert json.loads(capsys.readouterr().out)["readings"]["time"] == [2, 3]


def test_a_typed_date_gives_the_age_once_the_unit_has_one():
    readings, ages = Readings(("A",), (2,), (11,), date=("2020-01-01",)), AgeUnit("year")
    assert read_cell(readings, {"unit": "A"}, "time", "31.12.2020", ages, ".")["time"] == pytest.approx(3)
    for unit, text, words in (
        ("B", "2021-01-01", "was new"),
        ("A", "2010-01-01", "before"),
        ("A", "1/2/2021", "clear"),
    ):
        with pytest.raises(InputError, match=words):
            read_cell(readings, {"unit": unit}, "time", text, ages, ".")
