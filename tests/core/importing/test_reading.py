import datetime
import zipfile

import pytest
import xlsxwriter
from hypothesis import example, given
from pytest import approx

from maintopt import InputError, Records
from maintopt.files.exports import records_sheet, save_sheet
from maintopt.files.importing import Mapping, convert, read_table
from strategies import mutations, records
from studies import SAMPLES

TIDY = "time,event,unit\n1200.5,failure,007\n340,running,P2\n"
EXPECTED = {"time": [1200.5, 340], "event": ["failure", "running"], "unit": ["007", "P2"]}
ORDERS = """Date,Asset,Text,Type,Cost
2020-01-01,A,Hose burst,PM01,100
2020-01-11,A,hose change,PM02,20
2020-01-11,A,HOSE leak,PM01,200
2020-01-21,A,Lamp,PM01,5
2020-01-31,A,Hose change,PM02,30
2020-02-01,B,Hose,PM01,300
"""
ORDER_FLAGS = ("--failure", "PM01", "--preventive", "PM02", "--match", "hose", "--until", "2020-02-10")


@pytest.mark.parametrize(
    "content",
    [
        TIDY.encode("utf-8-sig"),
        TIDY.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        "Alter;Zustand;Gerät\n1.200,5;failure;007\n340;running;P2\n".encode("cp1252"),
        "Pump list\n\n TIME (h) | State | Unit \n 1,200.5 | FAILED | 007\n\n340|Running|P2\nTotal|| \n",
        'time,event,unit\n"1,200.5",F,007\n340,S,P2',
        "sep=;\ntime;event;unit\n1200,5;failure;007\n340;running;P2\n",
    ],
    ids=range(6),
)
def test_files_as_people_save_them(imported, content):
    assert imported(content)["records"] == EXPECTED


@pytest.mark.parametrize(
    ("content", "flags", "times", "events"),
    [
        ("12,failure\n30,running\n", (), [12, 30], "fr"),
        ("hours\n120\n340+\n", (), [120, 340], "fr"),
        ("failures,suspensions\n10,30\n20,\n", (), [10, 30, 20], "frf"),
        ("time,censored\n5,0\n6,1\n", (), [5, 6], "fr"),
        ("time,status\n5,0\n6,1\n", ("--failure", "1"), [5, 6], "rf"),
        (
            "installed,removed,reason\n2021-01-01,2021-01-31,failure\n2021-03-01,,\n",
            ("--until", "2021-03-11"),
            [30, 10],
            "fr",
        ),
        ("installed,removed,reason\n03/04/2021,05/04/2021,failure\n", ("--day-first",), [2], "f"),
        ("unit,time,event\nA,10,failure\nA,5,failure\nA,7,running\n", ("--gaps",), [10, 15, 22], "ffr"),
        ("Truck 1,Truck 2\n10,4\n25,9+\n40+,\n", ("--layout", "units"), [10, 25, 40, 4, 9], "ffrfr"),
        ("age (days),state\n14,failure\n", ("--time-unit", "week"), [2], "f"),
    ],
)
def test_layouts(imported, content, flags, times, events):
    found = imported(content, *flags)["records"]
    assert sorted(zip(found["time"], (event[0] for event in found["event"]), strict=True)) == sorted(
        zip(times, events, strict=True)
    )


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("time,status\n5,0\n6,1\n", ("Row 2", "--failure")),
        ("installed,removed,reason\n03/04/2021,05/04/2021,failure\n", ("Row 2", "--day-first")),
        ("time,event\n5,failure\n6,scrapped?\n", ("Row 3", "scrapped?")),
        ("time,event\n5,failure\n0,failure\n", ("Row 3", "age 0")),
        ("time,event\n5,failure\n1O,failure\n", ("Row 3, column A", "--skip-bad")),
        ("time;event\n1,200;failure\n", ("Row 2", "--decimal")),
        (ORDERS, ("PM01", "--failure")),
    ],
)
def test_nothing_is_guessed(imported, content, words):
    error = imported(content)
    assert isinstance(error, str) and all(word in error for word in words)


def test_a_skipped_row_is_reported(imported):
    found = imported("time,event\n5,failure\nx,failure\n", "--skip-bad")
    assert found["rows"]["skipped"] == 1 and "rows_skipped" in [notice["code"] for notice in found["notices"]]


def test_work_orders_become_lives(imported):
    found = imported(ORDERS, *ORDER_FLAGS)
    assert found["records"] == {
        "time": [10, 20, 10, 9],
        "event": ["failure", "preventive", "running", "running"],
        "unit": ["A", "A", "A", "B"],
    }
    assert found["rows"] == {"read": 6, "merged": 1, "filtered": 1, "skipped": 0}
    assert "rows_merged" in [notice["code"] for notice in found["notices"]]
    assert found["costs"]["preventive"] == approx(30)


def test_work_orders_become_histories(imported):
    orders = "Date,Asset,Type\n2020-01-01,A,PM02\n2020-01-11,A,PM01\n2020-01-21,A,PM01\n"
    assert imported(orders, *ORDER_FLAGS[:4], "--until", "2020-01-31", "--histories")["records"]["time"] == [10, 20, 30]


def test_a_workbook_with_date_cells_and_several_sheets(imported, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx", {"default_date_format": "dd/mm/yy"}) as book:
        book.add_worksheet("Notes").write(0, 0, "See the next sheet")
        sheet = book.add_worksheet("Seals")
        sheet.write_row(2, 1, ["Installed", "Removed", "Reason", "Tag"])
        sheet.write_row(3, 1, [datetime.date(2021, 4, 3), datetime.date(2021, 4, 5), "failure", "007"])
        book.add_worksheet("Fans").write_row(0, 0, [12, "failure"])
    assert "--sheet" in imported(tmp_path / "book.xlsx")
    assert imported(tmp_path / "book.xlsx", "--sheet", "Seals")["records"] == {
        "time": [2],
        "event": ["failure"],
        "unit": ["007"],
    }


def test_a_sheet_of_notes_needs_no_choosing(imported, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        book.add_worksheet("Notes").write(0, 0, "See the next sheet")
        book.add_worksheet("Fans").write_row(0, 0, [12, "failure"])
    assert imported(tmp_path / "book.xlsx")["records"]["time"] == [12]


@pytest.mark.parametrize("name", ["lives.xls", "lives.ods"])
def test_older_and_open_workbooks(imported, name):
    assert imported(SAMPLES / name)["records"] == EXPECTED


def test_a_workbook_that_unpacks_past_the_limit_is_refused(imported, tmp_path):
    with (
        zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book,
        book.open("xl/sheet.xml", "w") as sheet,
    ):
        for _ in range(51):
            sheet.write(bytes(10_000_000))
    assert "500 MB" in imported(tmp_path / "big.xlsx")


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@given(written=records().filter(len))
@example(written=Records([4], ["running"], mode=["Wear"]))
def test_exported_records_import_unchanged(tmp_path, suffix, written):
    save_sheet(records_sheet(written), tmp_path / f"records.{suffix}")
    result = convert(read_table(tmp_path / f"records.{suffix}"), Mapping())
    assert not result.blocking and result.records.to_dict() == written.to_dict()


def test_text_never_becomes_a_formula(tmp_path):
    sheet = Records([1], ["failure"], unit=["=1+1"])
    save_sheet(records_sheet(sheet), tmp_path / "out.csv")
    save_sheet(records_sheet(sheet), tmp_path / "out.xlsx")
    assert ",'=1+1" in (tmp_path / "out.csv").read_text(encoding="utf-8")
    with zipfile.ZipFile(tmp_path / "out.xlsx") as book:
        assert b"<f>" not in book.read("xl/worksheets/sheet1.xml")


@pytest.mark.parametrize(
    "source",
    [TIDY.encode(), ORDERS.encode(), (SAMPLES / "lives.ods").read_bytes(), (SAMPLES / "lives.xls").read_bytes()],
    ids=range(4),
)
def test_a_damaged_table_gives_records_or_a_reason(tmp_path, source):
    @given(mutations(source))
    def check(data):
        (tmp_path / "table").write_bytes(data)
        try:
            table = read_table(tmp_path / "table")
        except InputError as error:
            assert str(error).endswith(".")
            return
        result = convert(table, Mapping(codes={"PM01": "failure", "PM02": "preventive"}, until="2021-01-01"))
        assert len(result.records) or result.blocking[0].describe(table)

    check()
