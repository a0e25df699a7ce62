"""Kinds of table that were misread or refused, each in several guises. All tables are made up."""

import datetime
import random

import pytest
import xlsxwriter

from maintopt import load_study
from maintopt.files.importing import Mapping, convert, read_table, table_from_text
from maintopt.planning.due import due_units

UNTIL = ("--until", "2022-12-31")
DAYS, KINDS, MACHINES = ("2022-01-10", "2022-04-20", "2022-09-02", "2022-10-02"), ("CM", "PM", "CM", "CM"), "ABAB"
AGES, STATES = (1200, 3400, 800, 5100), "FSFS"
LIVES, ORDERS = "1200f 3400r 800f 5100r", "235f 120r 165f 90r"
TAGS, PLACES = [f"K-{ord(name)}" for name in MACHINES], ("Depot", "Depot", "Harbour", "Yard")


def table(header, *columns):
    return "\n".join([header, *(",".join(map(str, row)) for row in zip(*columns, strict=True))])


def short(found):
    assert isinstance(found, dict), found
    records = found["records"]
    return " ".join(f"{time:g}{event[0]}" for time, event in zip(records["time"], records["event"], strict=True))


def said(found):
    return {notice["code"]: f"{notice['message']} {notice['remedy']}" for notice in found["notices"]}


SPARE_BESIDE_LIVES = {
    "size": (12, 14, 12, 16), "weight": (120, 140, 95, 180), "Dia": (2.5, 3.5, 2.5, 3), "sex": "FMFF",
    "Side": ("Left", "Right", "Left", "Left"), "Year": (2019, 2020, 2019, 2021), "Bay": (1, 2, 1, 2),
    "Number of cylinders": (4, 6, 4, 8), "Design life": (8000,) * 4, "Date": DAYS, "Spare": (0, 1, 1, 0),
    "x1": (0.3, 1.2, 0.5, 0.9), "Entry no": (7, 9, 11, 12), "Month": (1, 5, 7, 9), "Hours of repair": (2, 0, 3, 0),
}  # fmt: skip
SPARE_BESIDE_ORDERS = {
    "status": ("OK", "Signed", "Invoiced", "Z7"), "State": ("NSW", "QLD", "NSW", "WA"), "Min Gap": (8, 12, 10, 18),
    "Equipment status": ("Active", "Active", "Down", "Active"), "Time": ("08:00", "09:10", "11:00", "12:00"),
    "Priority": ("Emergency", "Planned", "Emergency", "Planned"), "Week": (2, 16, 35, 39), "Qty": (1, 2, 1, 1),
    "Model year": (2010, 2011, 2010, 2011), "Part": ("can", "seal", "can", "seal"), "Location": PLACES,
    "Next due": ("2023-01-01",) * 4, "Approved by": "xyxz",
}  # fmt: skip


@pytest.mark.parametrize("header", SPARE_BESIDE_LIVES)
def test_a_spare_column_beside_lives_is_no_reason_to_refuse(imported, header):
    assert short(imported(table(f"hours,state,{header}", AGES, STATES, SPARE_BESIDE_LIVES[header]))) == LIVES


@pytest.mark.parametrize("header", SPARE_BESIDE_ORDERS)
def test_a_spare_column_beside_orders_is_no_reason_to_refuse(imported, header):
    text = table(f"date,{header},machine,type", DAYS, SPARE_BESIDE_ORDERS[header], MACHINES, KINDS)
    assert short(imported(text, *UNTIL)) == ORDERS


def test_a_weak_doubt_is_named(imported):
    assert "'Bay'" in said(imported(table("hours,state,Bay", AGES, STATES, (3, 7, 4, 9))))["column_in_doubt"]


@pytest.mark.parametrize(
    ("header", "kinds"),
    [
        ("Istende,Maschinennummer,Auftragsart", ("Störung", "geplant")),
        ("Date de réalisation,Équipement,Type d'intervention", ("Curatif", "Préventif")),
        ("Fecha de cierre,Nº equipo,Tipo de mantenimiento", ("Correctivo", "Preventivo")),
        ("Data de conclusão,Equipamento,Tipo de manutenção", ("Corretiva", "Preventiva")),
        ("Datum gereed,Installatie,Soort onderhoud", ("Correctief", "Preventief")),
    ],
)
def test_orders_in_each_language(imported, header, kinds):
    assert short(imported(table(header, DAYS, MACHINES, [kinds[kind == "PM"] for kind in KINDS]), *UNTIL)) == ORDERS


@pytest.mark.parametrize("other", ["Location", "System", "Part", "Equipment", "Equipment type"])
@pytest.mark.parametrize("header", ["TRAM NO", "Vehicle", "Fahrzeug-Nr.", "Kiln ID", "Rig"])
def test_a_place_or_a_kind_is_not_taken_for_the_asset(imported, header, other):
    found = imported(table(f"date,{other},{header},type", DAYS, PLACES, TAGS, KINDS), *UNTIL)
    assert header in found if isinstance(found, str) else short(found) == ORDERS


@pytest.mark.parametrize(
    ("text", "flags", "wanted"),
    [
        ("Unit,t1,t2,Censoring time\nA,20,50,200\nB,30,,180", ("--layout", "rows"), "20f 50f 200r 30f 180r"),
        ("Van,Ages,,Truncated at\n1,,,900\n2,210,400,850", ("--layout", "rows"), "900r 210f 400f 850r"),
        ("km\n950\n1 200\n12 500", (), "950f 1200f 12500f"),
        ("640\n75 640\n310 555 790", ("--layout", "rows"), "640f 75f 640f 310f 555f 790f"),
        ("Age,Survival time,state\n30,900,F\n50,700,S\n40,1200,F", (), "900f 700r 1200f"),
        ("Hours  Count State\n  120      1 F\n 1340     12 S", (), "120f 1340r"),
        ("Unit   Hours   State    Note\nP 1     120    failed   worn out\n        400    running", (), "120f 400r"),
        ("   time status\n1   120      F\n2  1340      S\n3    40      F", (), "120f 1340r 40f"),
        ("Lower,Upper,Censoring\n0,1,Left\n1,2,Interval\n3,,Right", (), "1f 2f 3r"),
        ("Jahr;Monat;Tag;Maschine;Art\n2022;1;10;A;Störung\n2022;3;10;A;geplant", UNTIL, "59p 296r"),
        ("Day,Month,Year,Asset,Type\n10,Jan,2022,A,CM\n10,marzo,2022,A,CM", UNTIL, "59f 296r"),
        ("Start year,Start month,Start day,End year,End month,End day,state\n2022,1,10,2022,3,1,F", UNTIL, "50f"),
        ("Date de pose;Date de dépose;Motif\n2022-01-10;2022-03-01;panne\n2022-03-01;;", UNTIL, "50f 305r"),
        (table("machine,date,type", ("A", "", "B", ""), DAYS, KINDS), UNTIL, "100p 255r 30f 90r"),
        (table("Reported,Completed,asset,type", DAYS, (DAYS[0], "", "", DAYS[3]), MACHINES, KINDS), UNTIL, ORDERS),
        (table("JOB_ID,VEH_NUM,JOB_TYPE,DATE_IN,DATE_OUT", "5678", MACHINES, KINDS, DAYS, DAYS), UNTIL, ORDERS),
        ("Pipe ID,Installed,Burst on,state\nA,2022-01-10,2022-03-01,F", UNTIL, "50f"),
        ("time,at risk,failed,censored\n1,300,4,100\n2,196,5,191", (), "1f 2f 1r 2r"),
        ("Months in service,Failures,Suspensions\n3,1,70\n6,2,50\n9,4,60", (), "3f 6f 9f 3r 6r 9r"),
        ("hours,Failure date\n520,2022-01-10\n400,\n300,2022-02-10", (), "520f 400r 300f"),
        ("hours,Failure date\n520,2022-01-10\n400,N/A\n300,2022-02-10", (), "520f 400r 300f"),
        ("hours,Failure date\n520,2022-01-10\n400,\n300,2022-02-10", ("--preventive", ""), "520f 400p 300f"),
        ("hours,state,exposed\n100,F,1\n200,F,0\n300,F,1", (), "100f 200f 300f"),
        ("Installed,Removed,Reason,Last check\n2022-01-10,2022-03-01,F,2022-02-01\n2022-03-01,,,2022-03-31",
         ("--end-time", "Last check"), "50f 30r"),
        ("Miles,Suspended\n120,\n400,x\n300,", (), "120f 400r 300f"),
        ("Age,In service\n12,0\n40,1", (), "12f 40r"),
        ("hours,Machine failure\n120,1\n400,0", (), "120f 400r"),
        ("Part,Hours to failure,Current hours\nA,120,\nB,,400\nC,300,", (), "120f 400r 300f"),
        ("Installed,Failure date\n2022-01-10,2022-03-01\n2022-03-01,", UNTIL, "50f 305r"),
        ("Installed,Failure date,Last seen\n2022-01-10,2022-03-01,\n2022-03-01,,2022-03-31", (), "50f 30r"),
        ("Install year,Retirement year,Status\n1990,2015,failed\n2002,,in service", UNTIL, "25f 20r"),
        ("Tyre,Fit hours,Removal hours,Reason\nA,300,1000,failure\nB,900,2100,planned", (), "700f 1200p"),
        ("From,To,Censoring type\n0,100,Left\n100,200,Interval\n300,,Right", (), "100f 200f 300r"),
        ("# fans\n# hours status\n450 F\n1460 S", (), "450f 1460r"),
        ("# hours status\n1 450 F\n2 1460 S\n3 90 F", (), "450f 1460r 90f"),
        (table("Job,Plant No,Date in,Date out,Job type", "5678", MACHINES, DAYS, (DAYS[0], "", "", DAYS[3]), KINDS),
         UNTIL, ORDERS),
        (table("date,Operator ID,Crane,type", DAYS, ("E1", "E1", "E2", "E2"), TAGS, KINDS), UNTIL, ORDERS),
    ],
)  # fmt: skip
def test_tables_that_need_no_question(imported, text, flags, wanted):
    assert short(imported(text, *flags)) == wanted


@pytest.mark.parametrize(
    ("text", "flags", "words"),
    [
        ("System,F1,F2,F3,T\n1,20,50,,200\n2,30,,,180", ("--layout", "rows"), "'T'"),
        ("1,20,50,,200\n2,30,,,180\n3,5,9,30,100", ("--layout", "rows"), "Column E"),
        ("98 667\n326 653", ("--layout", "rows"), "space"),
        ("unit,ages\nA,98 667\nB,326\nC,55", (), "space"),
        ("Age,Operating hours,state\n3,9000,F\n5,7000,S\n4,12000,F", (), "'Age' or 'Operating hours'"),
        ("hours,state,already\n120,F,0\n250,S,0\n310,F,200\n440,F,0", (), "--entry"),
        ("time,Engine hours,state\n1.2,900,F\n3,700,S", (), "'time' or 'Engine hours'"),
        ("time,state,Pumps\n5,F,1\n7,S,15\n8,F,1", (), "--count"),
        ("date,equipment,type\n2022-01-01,P1,CM\n2022-01-05,N/A,CM\n2022-01-08,_,CM", UNTIL, "'N/A'"),
        (table("date,vehicle,type", DAYS, (4001, 0, 4002, 4001), KINDS), UNTIL, "'0' names none"),
        (table("date,vehicle,type", DAYS, ("A", "TBD", "B", "(blank)"), KINDS), UNTIL, "'TBD' names none"),
        (table("date,Part No,Rig,type", DAYS, ("A-1", "A-1", "B-2", "B-2"), TAGS, KINDS), UNTIL, "'Part No' or 'Rig'"),
        (table("date,Location,Rake,type", DAYS, PLACES, (4711, 4712) * 2, KINDS), UNTIL, "'Location' or 'Rake'"),
        ("Age at install,Service life,state\n3,900,F\n0,700,S\n0,1200,F", (), "--entry"),
        ("age,initial age,state\n120,0,F\n250,0,S\n310,200,F", (), "--entry"),
        (
            "Time to failure,Failure date\n520,2022-01-10\n400,\n300,2022-02-10",
            (),
            "'Failure date' could hold the state",
        ),
        (table("Load,N,state", (20, 30) * 3, range(3000, 9000, 1000), "FFFFFS"), (), "--time"),
        ("hours,Failure date\n520,2022-01-10\n400,\n300,2022-02-10\n90,scrapped", (), "'scrapped'"),
        ("hours,Failure date\n520,2022-01-10\n400,unknown\n300,2022-02-10", (), "'unknown'"),
        ("Installed,Failed or removed\n2022-01-10,2022-03-01\n2022-03-01,", UNTIL, "--event"),
        ("Install year,Retirement year,Status\n1990,2015,failed\n2002,,in service", (), "2015-12-31"),
    ],
)
def test_tables_that_need_one(imported, text, flags, words):
    assert words in imported(text, *flags)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("time,n.risk,n.event\n5,20,2\n9,15,1\n12,9,3", "at risk"),
        ("Month,Shipped,Jul 20,Aug 20,Sep 20\nJun 20,100,3,3,5\nJul 20,140,,2,4\nAug 20,150,,,4", "warranty"),
        ("Sold in,Units,1,2,3\n2020-01,100,3,3,5\n2020-02,140,2,4,\n2020-03,150,4,,", "warranty"),
        ("Vehicle,Miles,Event\n1,100,Start\n1,150,Fail\n1,200,End\n1,500,Start\n1,700,End", "windows"),
        ("unit,window start,window end,failures\nA,0,100,2\nA,300,400,1", "windows"),
        ("Lag,Right truncation time,Count\n5,20,1\n7,12,2", "right truncation"),
        ("Hours,Survivors,Failures\n100,97,3\n200,92,5\n300,84,8", "at risk"),
        ("Equipment,Operating hours,Number of failures\nP1,2500,2\nP2,1900,0\nP3,4000,3", "no age at any failure"),
    ],
)  # fmt: skip
def test_an_unsupported_kind_is_named_and_gets_no_flag(imported, text, words):
    assert words in (refusal := imported(text)) and "--" not in refusal


def test_a_name_holds_for_its_block_but_not_for_unnamed_survivors(imported):
    blocks = "Belt ID,hours,event\nG1,300,F\n,950,F\n,1200,S\nG2,700,F\n,1100,S"
    assert imported(blocks)["records"]["unit"] == ["G1"] * 3 + ["G2"] * 2
    sparse = table(
        "Unit,age,event", ("A", "", "", "B", "C", "", "D", "E"), (10, 40, 90, 70, 20, 95, 80, 60), "FFSSFSSS"
    )
    assert imported(sparse)["records"]["unit"] == [*"AAABCCDE"]
    serials = "serial,hours,state\nA1,30,F\nA2,40,F\nA3,50,F\n,70,S\n#,70,S"
    assert imported(serials)["records"]["unit"] == ["A1", "A2", "A3", "", ""]


@pytest.mark.parametrize(
    "form", ["Rp {}.000", "R$ {}.000,00", "{} 000 kr", "€ {}.000,-", "¥{},000", "US$ {}000", "S/. {}000", "{}000 ₴"]
)
def test_any_one_currency(imported, form):
    costs = [f'"{form.format(each)}"' for each in (2, 3, 4, 6)]
    found = imported(table("date,asset,type,cost", DAYS, MACHINES, KINDS, costs), *UNTIL)
    assert found["costs"] == {"preventive": 3000, "failure": 4000}


def test_a_cost_below_a_share_is_a_share_too(imported):
    def failure(other):
        text = table("date,asset,type,Labour cost,Garage cost", DAYS, MACHINES, KINDS, (300,) * 4, other)
        return imported(text, *UNTIL)["costs"]["failure"]

    assert failure((0, 50, 100, 50)) == 350 and failure((500,) * 4) == 500


def test_a_cost_that_cannot_be_read_is_named(imported):
    found = imported(table("date,asset,type,cost", DAYS, MACHINES, KINDS, ("5k",) * 4), *UNTIL)
    assert not found["costs"] and "--cost" in said(found)["column_in_doubt"]


def test_orders_that_mostly_only_start_a_life_are_put_to_the_user(imported):
    found = said(imported(table("date,serial,type", DAYS, "ABCA", KINDS), *UNTIL))
    assert found["mostly_first_orders"].startswith("Of 4 orders, 3 only start a life: each is the first in 'serial'.")
    assert "mostly_first_orders" not in said(imported(table("date,serial,type", DAYS, MACHINES, KINDS), *UNTIL))


def book(path, sheets, **options):
    with xlsxwriter.Workbook(path, {"default_date_format": "dd/mm/yy", **options}) as made:
        for name, rows in sheets.items():
            sheet = made.add_worksheet(name)
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
    return path


@pytest.mark.parametrize(
    "fitted", [(datetime.date(2022, 12, 1) - datetime.date(1904, 1, 1)).days, datetime.date(2022, 12, 1)]
)
def test_a_workbook_that_counts_from_1904(imported, tmp_path, fitted):
    path = book(tmp_path / "a.xlsx", {"A": [["installed", "removed", "reason"], [fitted]]}, date_1904=True)
    assert short(imported(path, *UNTIL)) == "30r"


def test_failures_and_survivors_on_two_sheets(imported, tmp_path):
    sheets = {
        "Failures": [["Fan", "Hours at failure"], ["A", 120.125], ["B", 300]],
        "Fans in service": [["Fleet list"], [], ["Hours so far", "Fan"], [900, "C"]],
    }
    path, both = book(tmp_path / "a.xlsx", sheets), "Failures+Fans in service"
    assert both in imported(path) and both in read_table(path).sheets
    assert short(imported(path, "--sheet", both)) == "120.125f 300f 900r"
    assert "no sheet 'X'" in imported(path, "--sheet", "Failures+X")
    assert both in said(imported(path, "--sheet", "Failures", "--event", ""))["no_survivors"]


def test_the_reading_is_said_back(imported):
    text = table("date,TRAM NO,type,status", DAYS, TAGS, KINDS, ("closed", "closed", "cancelled", "closed"))
    found = said(imported(text, *UNTIL))
    assert found["reading"].startswith(
        "Each row is an order on the machine in 'TRAM NO', dated by 'date', marked as failed or not by 'type'. "
        "2 machines, 2022, 1 failure, 2 not yet failed."
    )
    assert "1 row is left out because by 'status'" in found["many_left_out"] and "no_survivors" not in found
    assert "'state'" in said(imported("age,state\n5,F\n7,F"))["no_survivors"]


@pytest.mark.parametrize(
    ("text", "flags", "due"),
    [
        ("age,state\n5,F\n7,Suspended\n9,Suspended", (), 0),
        ("age\n5\n7+", (), 0),
        ("age,state\n5,F\n7,Suspended\n9,Suspended", ("--still-running",), 2),
        ("unit,age,state\nA,5,F\nB,7,Suspended\nC,9,in service", (), 1),
        ("unit,installed,removed,state\nA,2022-01-01,2022-02-01,S\nB,2022-01-01,,", UNTIL, 1),
        ("unit,installed,failed on,last seen\nA,2022-01-01,2022-02-01,\nB,2022-01-01,,2022-03-01", (), 0),
    ],
)
def test_a_suspended_part_is_not_taken_to_be_in_service(command, tmp_path, text, flags, due):
    (tmp_path / "a.csv").write_text(text, encoding="utf-8")
    assert command("import", tmp_path / "a.csv", "-o", tmp_path / "a.maintopt", *flags)[0] == 0
    assert (
        len(due_units(load_study(tmp_path / "a.maintopt").components[0], None, None, datetime.date(2022, 12, 31)).ages)
        == due
    )


# Each column's names, the last of which the reader cannot know, and its cells.
KNOWN = {
    "lives": [
        (("hours", "Time to failure", "Laufzeit", "Durée de vie", "Edad", "qq"), AGES),
        (("state", "Event", "Zustand", "Estado", "zz"), STATES),
        (("count", "Qty", "Anzahl", "Aantal", "ww"), (1, 40, 2, 7)),
        (("entry", "Age at entry", "Eintrittsalter", "tl", "vv"), (0, 2000, 0, 0)),
    ],
    "dates": [
        (("installed", "Date fitted", "Einbaudatum", "Fecha de instalación", "qq"), ("2021-01-10",) * 2 + DAYS[:2]),
        (("removed", "Date out", "Ausbaudatum", "Date de dépose", "zz"), (DAYS[1], "", DAYS[2], DAYS[3])),
        (("reason", "State", "Grund", "Motif", "ww"), ("failure", "", "preventive", "failure")),
    ],
    "orders": [
        (("date", "Actual finish", "Datum", "Fecha", "qq"), DAYS),
        (("asset", "Vehicle No", "Anlage", "Equipamento", "zz"), TAGS),
        (("type", "Work type", "Auftragsart", "Soort", "ww"), KINDS),
    ],
}
SPARES = {
    "lives": SPARE_BESIDE_LIVES,
    "dates": {"size": (12, 14, 12, 16), "Note": "abac"},
    "orders": SPARE_BESIDE_ORDERS,
}


@pytest.mark.parametrize("kind", KNOWN)
def test_shuffled_renamed_and_added_columns_give_the_same_records_or_a_question(kind):
    def read(columns):
        text = table(",".join(header for header, _ in columns), *(cells for _, cells in columns))
        return text, convert(table_from_text(text), Mapping(until=UNTIL[1]))

    draw, answered = random.Random(23), 0
    wanted = read([(names[0], cells) for names, cells in KNOWN[kind]])[1].records
    for _ in range(150):
        columns = [(draw.choice(names), cells) for names, cells in KNOWN[kind]]
        columns += draw.sample(sorted(SPARES[kind].items()), draw.randint(0, 2))
        draw.shuffle(columns)
        text, result = read(columns)
        assert result.blocking or result.records.to_dict() == wanted.to_dict(), text
        answered += not result.blocking
    assert len(wanted) and answered > 50
