"""Each kind of table that can be misread, in several guises. All tables are made up."""

import datetime
import json
import zipfile

import pytest
import xlsxwriter

from maintopt import InputError
from maintopt.files.importing import Mapping, convert, table_from_text
from maintopt.files.importing.cells import delimited
from studies import SAMPLES

UNTIL = ("--until", "2022-12-31")
DAYS = ("2022-01-10", "2022-04-20", "2022-09-02")
LIVES = "100p 135f 120r"  # of a failure, planned work and a failure on those days


def orders(header, *columns):
    """Three orders. A column is a cell for all, or one for each."""
    rows = zip(*([each] * 3 if isinstance(each, str) else each for each in columns), strict=True)
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n"


def log(extra_headers, *extra):
    return orders(f"date,machine,type,{extra_headers}", DAYS, "M1", ("CM", "PM", "CM"), *extra)


def short(found):
    assert isinstance(found, dict), found
    records = found["records"]
    return " ".join(f"{time:g}{event[0]}" for time, event in zip(records["time"], records["event"], strict=True))


def codes(found):
    return [notice["code"] for notice in found["notices"]]


@pytest.mark.parametrize(
    "header",
    [
        "downtime_hours", "Down time (h)", "DowntimeHrs", "Repair time", "TTR", "MTTR (h)", "Labour hours", "LaborHrs",
        "ACTLABHRS", "Man-hours", "Hours worked", "Actual work", "Outage duration", "Time to repair (min)",
        "Lost hours",
        "Ausfalldauer (h)", "Stillstandszeit", "Reparaturzeit", "Arbeitsstunden", "Durée d'arrêt",
        "Response time",
    ],
)  # fmt: skip
def test_the_time_that_work_takes_is_no_age(imported, header):
    assert short(imported(log(header, (3.5, 1, 6)), *UNTIL)) == LIVES
    assert "--time" in imported(orders(f"machine,type,{header}", "M1", ("CM", "PM", "CM"), (3.5, 1, 6)))


@pytest.mark.parametrize("header", ["hours", "Duration", "time", "Operating hours", "km", "Stunden", "Minutes"])
def test_a_bare_time_beside_dates_is_asked_about(imported, header):
    table = log(header, (350, 410, 600))
    assert all(flag in imported(table, *UNTIL) for flag in ("--time", "--meter", "--date"))
    assert short(imported(table, "--date", "date", *UNTIL)) == LIVES
    assert short(imported(table, "--time", header)) == "350f 410p 600f"
    assert short(imported(table, "--meter", header)) == "60p 190f"


@pytest.mark.parametrize("header", ["hour meter", "Odometer", "SMU", "Zählerstand", "km-Stand", "MeterReading"])
def test_readings_are_no_lives(imported, header):
    assert "--meter" in imported(log(header, (12000, 12900, 14100)), *UNTIL)
    assert "--meter" in imported(orders(f"machine,type,{header}", "M1", "CM", (12000, 12900, 14100)))


def test_a_meter_runs_on_through_other_parts_orders(imported):
    table = "date,asset,type,text,SMU\n2022-01-01,A,CM,hose,100\n2022-02-01,A,CM,hose,450\n2022-03-01,A,CM,lamp,700\n"
    found = imported(table, "--meter", "SMU", "--match", "hose")
    assert short(found) == "350f 250r" and "hours" in str(found["notices"])
    assert "Row 3" in imported(table.replace("450", "45"), "--meter", "SMU")


@pytest.mark.parametrize(
    ("readings", "wanted"),
    [
        ((1000, 4000, 395, 9000), "3000f 5000f"),
        ((1000, 40000, 6000, 9000), "5000f 3000f"),
        ((91000, 4000, 6000, 9000), "2000f 3000f"),
        ((10000, 40000, 600, 900), None),
    ],
)
def test_a_mistyped_reading_can_be_skipped_but_not_a_new_meter(imported, readings, wanted):
    rows = [f"2022-0{month}-01,V,CM,{reading}" for month, reading in enumerate(readings, 1)]
    found = imported("\n".join(["date,asset,type,odometer", *rows]), "--meter", "odometer", "--skip-bad")
    assert short(found) == wanted if wanted else "replaced" in found


@pytest.mark.parametrize(
    ("headers", "columns", "failure"),
    [
        ("Estimated cost,Actual cost", (1, 900), 900),
        ("Material cost,Labour cost,Total cost", (1, 2, 900), 900),
        ("Parts cost,Labor cost", (600, 300), 900),
        ("ESTLABCOST,ACTLABCOST,ACTMATCOST,ACTSERVCOST", (1, 200, 300, 400), 900),
        ("Kostenstelle,Gesamtkosten Plan,Gesamtkosten Ist", (4711, 1, 900), 900),
        ("Cost center,Budget cost,Cost (EUR)", (4711, 1, 900), 900),
        ("Total planned costs,Total act.costs", (1, '"$1,250"'), 1250),
        ("Downtime cost,Maintenance cost", (1, 900), 900),
        ("Planned cost", (1,), None),
        ("Spare parts cost", (1,), None),
    ],
)
def test_the_cost_is_what_the_whole_job_cost(imported, headers, columns, failure):
    found = imported(log(headers, *map(str, columns)), *UNTIL)
    assert found["costs"].get("failure") == failure and ("cost_not_actual" in codes(found)) == (failure is None)


def test_doubtful_costs_are_named(imported):
    assert "and not 'cost B'" in str(imported(log("cost A,cost B", "1", "2"), *UNTIL)["notices"])
    assert imported(log("Lohn,Teile", "1", "2"), "--cost", "Lohn+Teile", *UNTIL)["costs"]["failure"] == 3
    found = imported(log("cost", ("ca. 9000", 200, 1000)), *UNTIL)
    assert found["costs"] == {"preventive": 200, "failure": 1000} and "row 2" in str(found["notices"])
    found = imported(log("cost", ("$900", "€200", "$1000")), *UNTIL)
    assert not found["costs"] and "cost_unreadable" in codes(found)


@pytest.mark.parametrize(
    ("header", "done", "undone"),
    [
        ("status", "CLOSE", "CAN"), ("WO Status", "Completed", "Cancelled"), ("State", "COMP", "WAPPR"),
        ("System status", "TECO CNF PRC", "CRTD MANC"), ("System status", "REL CNF", "TECO DLFL"),
        ("System status", "CLSD", "REL NMAT"), ("Systemstatus", "TABG RÜCK", "EROF LÖVM"),
        ("Status", "abgeschlossen", "storniert"), ("Status", "Done", "Not completed"), ("Phase", "closed", "rejected"),
        ("Status", "Closed", "Waiting for approval"), ("Deletion flag", "", "X"), ("Cancelled", "no", "yes"),
        ("Approved", "yes", "no"), ("Erledigt", "X", ""), ("Stage", "70", "cancelled"),
        ("Status", "Closed", "Scheduled"), ("Status", "Closed", "Closed - duplicate"),
    ],
)  # fmt: skip
def test_work_that_was_not_done_is_no_event(imported, header, done, undone):
    found = imported(log(header, done) + f"2022-06-01,M1,CM,{undone}\n", *UNTIL)
    assert short(found) == LIVES and "orders_not_done" in codes(found)


def test_an_unknown_status_is_named(imported):
    table = log("status", "Z9") + "2022-06-01,M1,CM,Z1\n"
    assert "status_assumed" in codes(imported(table, *UNTIL))
    assert short(imported(table, "--done", "Z9", "--not-done", "Z1", *UNTIL)) == LIVES


@pytest.mark.parametrize(
    ("early", "finish"),
    [
        ("Report date", "Finish date"), ("Created On", "Actual Finish"), ("REPORTDATE", "ACTFINISH"),
        ("Date raised", "Date completed"), ("Erfassungsdatum", "Istende"), ("Eckstarttermin", "Istendtermin"),
        ("SCHEDFINISH", "ACTSTART"), ("Target finish", "Completed on"), ("Opened", "Closed"), ("Due date", "Date"),
    ],
)  # fmt: skip
def test_the_finish_date_wins(imported, early, finish):
    kinds, other = ("CM", "PM", "CM"), ("2022-01-01", "2022-04-01", "2022-08-01")
    assert short(imported(orders(f"{early},asset,type,{finish}", other, "A", kinds, DAYS), *UNTIL)) == LIVES
    assert short(imported(orders(f"{finish},asset,type,{early}", DAYS, "A", kinds, other), *UNTIL)) == LIVES


def test_an_order_with_no_finish_date(imported):
    head = "WONUM,ASSETNUM,WORKTYPE,STATUS,REPORTDATE,ACTFINISH\n1,A,CM,CLOSE,2022-01-01,2022-01-10\n"
    assert short(imported(head + "2,A,EM,CLOSE,2022-04-20,\n3,A,CM,INPRG,2022-09-01,\n", *UNTIL)) == "100f 255r"


@pytest.mark.parametrize("none", ["00000000", "00.00.0000", "NULL"])
def test_a_databases_empty_date(imported, none):
    table = f"AUFNR,AUART,EQUNR,GLTRP,GETRI\n1,CM,7,20220103,20220110\n2,CM,7,20220403,{none}\n"
    assert short(imported(table, *UNTIL)) == "355r"
    assert short(imported(f"installed,removed,reason\n2022-12-01,{none},\n", *UNTIL)) == "30r"


def test_a_german_sap_export(imported):
    table = (
        "Auftrag;Auftragsart;Kurztext;Techn. Platz;Equipment;Bezeichnung;Systemstatus;Erfassungsdatum;Eckstarttermin;"
        "Istendtermin;Summe Plankosten;Summe Istkosten;Währung;Schadensbild\n"
        "41;PM01;Dichtung undicht;W1;100;Pumpe A;TABG;03.01.2022;04.01.2022;10.01.2022;1,00;1.250,00;EUR;Leck\n"
        "42;PM02;Dichtung tauschen;W1;100;Pumpe A;ABGS;23.03.2022;04.04.2022;20.04.2022;1,00;320,00;EUR;\n"
        "43;PM01;Dichtung undicht;W1;100;Pumpe A;TABG;01.09.2022;01.09.2022;02.09.2022;1,00;1.410,00;EUR;Riss\n"
        "44;PM03;Dichtung;W1;100;Pumpe A;EROF;01.10.2022;01.10.2022;;1,00;0,00;EUR;\n"
    ).encode("cp1252")
    assert "PM01" in imported(table, *UNTIL)
    found = imported(table, "--failure", "PM01", "--preventive", "PM02", *UNTIL)
    assert short(found) == LIVES and found["costs"] == {"preventive": 320, "failure": 1330}
    assert found["records"]["mode"] == ["", "Riss", ""] and found["records"]["unit"] == ["100"] * 3


def test_assets_are_told_apart(imported):
    table = "date,Pos,type\n2022-01-10,X,CM\n2022-04-20,Y,CM\n2022-09-02,X,CM\n"
    assert "--unit" in imported(table, *UNTIL)
    sites = table.replace("Pos", "SITEID,ASSETNUM").replace(",CM", ",7,CM")
    assert imported(sites, *UNTIL)["records"]["unit"] == ["X/7", "X/7", "Y/7"]


def test_a_log_of_stops_is_no_list_of_lives(imported):
    stops = orders(
        "machine,start,end,type",
        "M1",
        [f"{day} 08:00" for day in DAYS],
        [f"{day} 11:00" for day in DAYS],
        ("CM", "PM", "CM"),
    )
    assert short(imported(stops, *UNTIL)) == LIVES
    assert "--date" in imported(stops.replace("CM", "F"), *UNTIL)


def test_a_log_of_failures_alone(imported):
    assert "--event ''" in imported(orders("date,machine", DAYS, "M1"), *UNTIL)
    for header in ("Failure date", "Ausfalldatum", "Breakdown date"):
        assert short(imported(orders(f"{header},machine", DAYS, "M1"), *UNTIL)) == "100f 135f 120r"


@pytest.mark.parametrize(
    ("table", "flags", "wanted"),
    [
        ("unit,days,event,n\nA,30,F,1\nA,90,S,0\nB,80,S,0\n", (), "30f 90r 80r"),
        ("unit,days,count\nA,30,1\nA,50,2\nA,90,0\nB,80,0\n", (), "30f 50f 90r 80r"),
        ("time,state,count\n30,F,1\n90,S,0\n", (), "30f"),
        ("system,age,event,Observed until\nA,20,F,400\nA,70,F,400\nB,35,F,35\n", (), "20f 70f 400r 35f"),
        ("system,failure time,end of observation\nA,20,400\nB,,300\n", (), "20f 400r 300r"),
        ("id,time,event,censoring time\n1,20,F,400\n1,400,S,400\n", (), "20f 400r"),
        ("id,time,event,T2\n1,20,F,400\n1,70,F,400\n", ("--end-time", "T2"), "20f 70f 400r"),
        ("id,tbf,event,end time\n1,20,F,400\n1,70,F,400\n", ("--gaps",), "20f 90f 400r"),
        ("Unit,Failure 1,Failure 2,End\nA,10,30,50\nB,,,40\n", ("--layout", "rows"), "10f 30f 50r 40r"),
        ("Unit,n,t1,t2,t3\nA,3,10,30,45\nB,1,5,40+,\n", ("--layout", "rows"), "10f 30f 45f 5f 40r"),
        ("unit,1,2,3\nA,120,340,610\n", ("--layout", "rows"), "120f 340f 610f"),
        ("1,120,340\n2,80\n", ("--layout", "rows"), "120f 340f 80f"),
        ("A,10,5,20\nB,7\n", ("--layout", "rows", "--gaps"), "10f 15f 35f 7f"),
        ("Plane,Times\n7907,120,340,610\n7908,80,95\n", ("--layout", "rows"), "120f 340f 610f 80f 95f"),
    ],
)
def test_fleets_keep_their_ends_and_all_their_failures(imported, table, flags, wanted):
    assert short(imported(table, *flags)) == wanted


@pytest.mark.parametrize(
    ("table", "flag"),
    [
        ("Unit,Failure 1,Failure 2\nA,10,30\nB,5,\n", "--layout rows"),
        ("Plane,Failure times\n1,120,340,610\n2,80,95\n", "--layout rows"),
        ("Motor;1. Ausfall;2. Ausfall\nA;10;30\nB;5;9\n", "--layout rows"),
        ("id,time,event,horizon\n1,20,F,400\n1,70,F,400\n", "--end-time"),
        ("time,state,weight\n100,F,2\n200,S,40\n", "--count"),
        ("time,state,darab\n100,F,2\n200,S,40\n", "--count"),
        ("installed,removed,reason,darab\n2021-01-01,2021-03-02,F,1\n2021-01-01,2021-05-02,F,12\n", "--count"),
        ("time,state,seen\n100,F,80.5\n200,F,150\n", "--last-good"),
        ("age,state,start time\n100,F,80\n200,F,150\n", "--entry"),
        ("time,type,censored\n100,CM,0\n200,CM,1\n", "--event"),
        ("Inspection time,failed,survived\n10,2,30\n20,5,25\n", "--found"),
        ("Age when found,state\n10,F\n20,S\n", "--found"),
        ("contrôle,failed,survived\n10,2,30\n20,5,25\n", "--time"),
        ("date,machine,type,machine age\n2022-01-10,M1,CM,13\n2022-04-20,M2,PM,9\n", "--date"),
        (log("hours since new", (1300, 2300, 3400)), "--meter"),
        ("machine,type,duration\nM1,Corrective,3.5\nM1,Preventive,1\n", "--time"),
        ("WO,asset,type,hours\n11,M1,CM,3.5\n12,M1,PM,1\n", "--time"),
        ("id,start,stop,event\n1,0,20,F\n1,20,70,S\n", "--entry"),
        ("time,state,No.\n100,F,2\n200,S,40\n300,F,1\n", "--count"),
        ("date,machine,failure\n2022-01-10,M1,belt\n2022-04-20,M1,motor\n", "--event"),
        ("time,state\n10,interval censored\n20,S\n", "--last-good"),
        ("start time,end time,state\n10,50,F\n20,70,S\n", "--time"),
    ],
)
def test_a_column_that_could_change_the_records_is_asked_about(imported, table, flag):
    found = imported(table)
    assert isinstance(found, str) and flag in found
    result = convert(table_from_text(table), Mapping())
    for answer in result.blocking[0].answers:
        again = convert(table_from_text(table), answer.mapping).blocking
        assert not again or again[0].cause != result.blocking[0].cause


@pytest.mark.parametrize(
    "table",
    [
        "No,time,state\n1,100,F\n2,200,S\n3,300,F\n",
        ",time,state\n0,100,F\n1,200,S\n2,300,F\n",
        "time,state,temperature,Voltage (kV),batch\n100,F,80,30,2\n200,S,120,40,3\n300,F,80,30,7\n",
        "age,state,removed on,comment\n100,F,2021-01-05,leak\n200,S,,\n300,F,2021-07-05,worn\n",
        "hours,state,install date\n100,F,2021-01-05\n200,S,2021-02-05\n300,F,2021-03-05\n",
        "time,state,failed\n100,F,1\n200,S,0\n300,F,1\n",
        "age,state,repair hours,cost\n100,F,3,900\n200,S,,\n300,F,5,800\n",
        "age,state,days\n100,F,4.17\n200,S,8.33\n300,F,12.5\n",
        "unit,age,state\n-,[h],-\nA,100,F\nB,200,S\nC,300,F\n",
        "Laufzeit;Zustand\n(Stunden);\n100;Ausfall\n200;in Betrieb\n300;Ausfall\n",
        "time,state\n-,-\n100,F\n200,S\n300,F\n",
        "distance,mode\n100,Crack\n200,Censored\n300,Wear\n",
        "Time between repairs,state\n100,F\n200,S\n300,F\n",
    ],
)
def test_clean_tables_read_with_no_question(imported, table):
    assert short(imported(table)) == "100f 200r 300f"


@pytest.mark.parametrize("header", ["n_events", "Stückzahl", "No. of units", "Häufigkeit", "Qty", "cantidad"])
def test_counts_under_other_names(imported, header):
    assert imported(f"time,state,{header}\n100,F,2\n200,S,40\n")["records"]["count"] == [2, 40]


@pytest.mark.parametrize(
    ("table", "flags", "wanted", "last_good"),
    [
        ("lower,upper,count\n0,6,5\n6,12,3\n9,9,1\n12,,7\n", (), "6f 12f 9f 12r", [0, 6, None, None]),
        ("left,right\nNA,6\n6,12\n12,Inf\n", (), "6f 12f 12r", [0, 6, None]),
        ("Interval start,Interval end,Number failed\n0,6,5\n6,12,3\n", (), "6f 12f", [0, 6]),
        ("Letzte Prüfung;Alter;Zustand\n4;6;Ausfall\n8;8;S\n", (), "6f 8r", [4, None]),
        ("hours,state\n10,Left-censored\n10,Right censored\n", (), "10f 10r", [0, None]),
        ("time,state,seen\n100,F,80\n200,F,\n", ("--last-good", "seen"), "100f 200f", [80, None]),
        ("Inspected at (h),failed,survived\n10,0,0\n20,5,25\n", ("--found", "previous"), "20f 20r", [10, None]),
        ("Age when found,state\n10,F\n20,F\n", ("--found", "new"), "10f 20f", [0, 0]),
    ],
)
def test_failures_found_later_keep_their_interval(imported, table, flags, wanted, last_good):
    found = imported(table, *flags)
    assert short(found) == wanted and found["records"]["last_good"] == last_good


def test_a_last_good_age_after_the_failure_is_refused(imported):
    assert "Row 3" in imported("time,event,last_good\n5,F,1\n5,F,9\n")


def test_modes_belong_to_failures(imported):
    found = imported("time,event,Failure mode\n5,F,Wear\n6,F,WEAR\n7,S,Wear\n8,F,n/a\n")
    assert found["records"]["mode"] == ["Wear", "Wear", "", ""]
    assert imported(log("why", ("a", "b", "c")), "--mode", "why", *UNTIL)["records"]["mode"] == ["", "c", ""]


def test_the_end_date_cuts_later_removals(imported):
    table = "installed,removed,reason\n2021-01-01,2021-03-02,F\n2021-01-01,2021-12-27,F\n2021-12-27,2022-02-01,F\n"
    assert short(imported(table, "--until", "2021-06-30")) == "60f 180r"


def test_dates_that_lost_their_format(imported):
    table = "installed,removed,reason\n44211,44463,F\n44138,,\n"
    assert short(imported(table, "--until", "2021-12-28")) == "252f 420r"
    assert "serial" in imported(table, "--time-unit", "hour")
    assert (
        short(
            imported(
                orders("WONUM,ASSETNUM,WORKTYPE,ACTFINISH", "1", "A", ("CM", "PM", "CM"), (44571, 44671, 44806)), *UNTIL
            )
        )
        == LIVES
    )
    assert short(imported("Hours at install,Hours at removal,reason\n44211,44463,F\n", "--time-unit", "hour")) == "252f"


def test_a_row_of_units_gives_the_unit(imported):
    assert short(imported("unit,age,state\n,h,\nA,48,F\n", "--time-unit", "day")) == "2f"


@pytest.mark.parametrize("cell", ["-1", "-1.0", "−1", '"-1,00"'])
def test_a_numeric_code_in_any_spelling(imported, cell):
    assert short(imported(f"time,type\n9,{cell}\n15,+0.0\n", "--failure=-1", "--running", "0")) == "9f 15r"


def book(path, fill):
    with xlsxwriter.Workbook(path, {"default_date_format": "dd/mm/yy"}) as made:
        fill(made, made.add_worksheet("Lives"))
    return path


@pytest.mark.parametrize(("row", "error"), [(1, "#N/A"), (2, "#VALUE!"), (3, "#DIV/0!")])
def test_an_error_cell_is_not_an_empty_one(imported, tmp_path, row, error):
    def fill(_, sheet):
        sheet.write_column(0, 0, ["hours", 100, 120, 150])
        sheet.write_formula(row, 0, "=NA()", None, error)

    found = imported(book(tmp_path / "a.xlsx", fill))
    assert f"Row {row + 1}" in found and error in found


def test_an_error_cell_in_an_old_workbook(imported, tmp_path):
    data = (SAMPLES / "lives.xls").read_bytes()
    at = (
        data.index(b"\x03\x02\x0e\x00\x01\x00\x00\x00")
        if b"\x03\x02\x0e\x00\x01\x00\x00\x00" in data
        else data.index(b"\x7e\x02\x0a\x00\x01\x00\x00\x00")
    )
    (tmp_path / "a.xls").write_bytes(data[:at] + b"\x05\x02" + data[at + 2 : at + 10] + b"\x2a\x01" + data[at + 12 :])
    assert "Row 2, column A: '#N/A'" in imported(tmp_path / "a.xls")


def test_errors_and_merged_cells_in_an_open_document(imported, tmp_path):
    def cell(text, keys=""):
        kind = f'office:value-type="float" office:value="{text}"' if text.isdigit() else 'office:value-type="string"'
        return f"<table:table-cell {keys or kind}><text:p>{text}</text:p></table:table-cell>"

    def saved(age):
        rows = [
            cell("unit") + cell("time"),
            cell("T1", 'office:value-type="string" table:number-rows-spanned="2"') + cell("800"),
            "<table:covered-table-cell/>" + age,
        ]
        with zipfile.ZipFile(SAMPLES / "lives.ods") as source, zipfile.ZipFile(tmp_path / "a.ods", "w") as target:
            for name in source.namelist():
                text = source.read(name).decode()
                if name == "content.xml":
                    start, end = text.index("<table:table-row"), text.rindex("</table:table-row>")
                    text = (
                        text[:start] + "</table:table-row>".join(f"<table:table-row>{row}" for row in rows) + text[end:]
                    )
                target.writestr(name, text)
        return imported(tmp_path / "a.ods", "--event", "")

    assert saved(cell("900"))["records"]["unit"] == ["T1", "T1"]
    assert "Row 3, column B: '#N/A'" in saved(
        cell("#N/A", 'table:formula="of:=NA()" office:value-type="float" office:value="0"')
    )


def test_merged_cells_hidden_sheets_and_far_colours(imported, tmp_path):
    def fill(made, old):
        old.write_column(0, 0, ["hours", 1, 2])
        sheet = made.add_worksheet("Orders")
        sheet.activate()
        old.hide()
        sheet.merge_range(0, 1, 1, 3, "Pump orders")
        sheet.write_row(2, 1, ["Asset", "Date", "Type"])
        sheet.merge_range(3, 1, 5, 1, "P1")
        sheet.write_column(3, 2, map(datetime.date.fromisoformat, DAYS))
        sheet.write_column(3, 3, ["CM", "PM", "CM"])
        sheet.write_blank(900_000, 16_000, None, made.add_format({"bg_color": "red"}))

    found = imported(book(tmp_path / "a.xlsx", fill), *UNTIL)
    assert short(found) == LIVES and found["records"]["unit"] == ["P1"] * 3
    assert short(imported(tmp_path / "a.xlsx", "--sheet", "Lives")) == "1f 2f"


def test_a_far_cell_with_a_value_is_still_refused(imported, tmp_path):
    assert "limits" in imported(
        book(tmp_path / "a.xlsx", lambda _, sheet: [sheet.write(at, at, 1) for at in (0, 16_000)])
    )


def test_one_row_too_many_is_refused_before_the_cells_are_read(monkeypatch):
    monkeypatch.setattr(delimited, "MAX_RECORDS", 30_000)
    assert table_from_text("Title\ntime,event\n" + "5,F\n" * 30_000).height == 30_002
    with pytest.raises(InputError, match="limit"):
        table_from_text("time,event\n" + "5,F\n" * 30_000 + '"an open quote, which reading would meet first\n')


def test_a_silent_asset_is_named_and_can_be_ended(imported):
    rows = [
        f"{2015 + month // 12}-{month % 12 + 1:02}-01,{asset},CM"
        for asset, n in (("A", 10), ("B", 96))
        for month in range(n)
    ]
    table = "\n".join(["date,asset,type", *rows])
    notice = next(each for each in imported(table, *UNTIL)["notices"] if each["code"] == "asset_silent")
    assert "'A'" in notice["message"] and "2015-10-01" in notice["message"] and "'B'" not in notice["message"]
    for flags, longest in ((("--retired", "a"), 31), (("--in-service", "A"), 2648), (("--end-at-last-order",), 31)):
        found = imported(table, *UNTIL, *flags)
        assert max(found["records"]["time"]) == longest and "asset_silent" not in json.dumps(found)
