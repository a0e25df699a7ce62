"""Limits and decisions in the window, and what the report says of them."""

from PySide6.QtCore import Qt

from maintopt import Blend, Component, Costs, Policy, Records, Study, Weibull, load_study, save_study
from maintopt.study import Adopted, Limit, PlanSettings, Quantiles
from maintopt_gui.frame.files.report_dialog import ReportDialog
from maintopt_gui.panes.cost.task_table import TaskTableView
from maintopt_gui.panes.planning.adopt import AdoptDialog
from maintopt_gui.panes.planning.task_list import TaskListDialog
from maintopt_gui.report import write_report
from maintopt_gui.state.analyses import AnalysisCache
from studies import censored_lives, part

VALVE = Component(
    "Valve",
    model=Blend(wears=True),
    judgments=(Quantiles(expert="Expert A", values=(100, 150, 220)),),
    policy=Policy("test", Costs(600, None, 150), limit=Limit(unavailability=0.01)),
    consequence="people",
)
SEAL = part(100, 800, model=Weibull(2.5, 30), current_interval=24, records=Records([3], ["running"])).but(name="Seal")


def test_an_existing_limit_is_offered_its_confidence_and_a_new_one_gets_it(user):
    user.load(Study((VALVE,)))
    limits = user.tab("Cost optimization").inputs.limits
    user.type(limits.dead, 2)
    assert user.part.policy.limit == Limit(unavailability=0.02)
    user.click(limits.offer)
    assert user.part.policy.limit.confidence == 0.9 and not limits.offer.isVisible()
    user.type(limits.confidence, 100)
    assert user.part.policy.limit.confidence == 0.9
    user.type(limits.dead, "")
    user.type(limits.dead, 1)
    assert user.part.policy.limit == Limit(unavailability=0.01, confidence=0.9)


def test_never_testing_a_valve_takes_a_reason_and_is_then_shown(user):
    user.load(Study((VALVE.but(adopted=Adopted(2, "As advised", "2020-01-01")),)))
    pane = user.tab("Cost optimization")
    user.choose_tab(pane.sections, "Which task")
    user.click(pane.findChild(TaskTableView).buttons["Never test"])
    dialog = user.dialog(AdoptDialog)
    assert dialog.choices["none"].isChecked() and "limit is broken" in dialog.effect.text()
    user.press("Adopt all the same", dialog)
    assert "Give the reason" in dialog.messages.text() and user.part.adopted.interval == 2
    user.keys("It is blanked off", Qt.Key.Key_Return)
    assert (user.part.adopted.interval, user.part.adopted.reason) == (None, "It is blanked off")
    assert [each.reason for each in user.part.earlier_decisions] == ["As advised"]
    user.activate()
    assert user.tab("Plan").planner.rows[0].status == "breaks_limit"


def test_a_plan_is_put_into_effect_in_one_step_that_can_be_undone(user):
    user.load(Study((SEAL.but(adopted=Adopted(12)), SEAL.but(name="Other"))))
    user.tab("Plan")
    user.press("Task list…")
    dialog = user.dialog(TaskListDialog)
    user.click(dialog.date)
    user.keys("Ctrl+A", "2030-02-01")
    user.click(dialog.effect)
    seal, other = user.document.study.components
    assert (seal.current_interval, seal.adopted.in_effect.date, other.current_interval) == (12, "2030-02-01", 24)
    user.activate()
    user.keys("Ctrl+Z")
    assert user.document.study.components[0].current_interval == 24


def test_the_report_records_who_prepared_and_approved_it(user, choose_file, tmp_path):
    user.load(Study((SEAL,), "North works", plan=PlanSettings(date="2015-03-01")))
    path = choose_file(tmp_path / "report.html")
    user.tab("Plan")
    user.press("Write a report…")
    dialog = user.dialog(ReportDialog)
    for field, name in ((dialog.prepared_by, "Planner"), (dialog.approved_by, "Works manager")):
        user.click(field)
        user.keys(name)
    user.press("A web page in one file", dialog)
    user.click(dialog.write)
    page = path.read_text(encoding="utf-8").partition("<body>")[2]
    order = ["North works", "1 year from 1 Mar 2015", "years ago", "Replace at", "Planner", "Works manager", "SHA-256"]
    assert [page.index(each) for each in order] == sorted(page.index(each) for each in order)
    assert user.document.study.plan.approved_by == "Works manager"


def test_twelve_parts_take_few_pages_unless_details_are_asked_for(application, command, tmp_path):
    parts = (
        part(100, 900, model=Weibull(), records=censored_lives(20, seed=at)).but(name=f"P{at}") for at in range(12)
    )
    study = Study(tuple(parts))
    write_report(study, tmp_path / "brief.pdf", False, AnalysisCache())
    assert (tmp_path / "brief.pdf").read_bytes().count(b"/Type /Page\n") <= 6
    save_study(study.but(components=study.components[:4]), tmp_path / "study")
    for flags in ((), ("--details",)):
        assert command("report", tmp_path / "study", "-o", tmp_path / "report.html", *flags)[0] == 0
        assert ("Details, for analysts" in (tmp_path / "report.html").read_text(encoding="utf-8")) == bool(flags)


def test_the_report_names_its_source_files_and_rules(application, command, tmp_path):
    orders = "".join(f"202{year}-0{month}-05,P1,Seal leaks,PM01\n" for year in range(3) for month in (2, 8))
    (tmp_path / "orders.csv").write_text(f"date,asset,text,type\n{orders}")
    flags = "--failure", "PM01", "--part", "Seal=seal,-oil", "--until", "2023-01-01"
    assert command("import", tmp_path / "orders.csv", *flags, "-o", tmp_path / "plant.maintopt")[0] == 0
    (tmp_path / "newer.csv").write_text(f"date,asset,text,type\n{orders}2023-02-05,P1,Seal leaks,PM01\n")
    assert command("import", tmp_path / "newer.csv", "--until", "2023-06-01", "-o", tmp_path / "plant.maintopt")[0] == 0
    write_report(load_study(tmp_path / "plant.maintopt"), tmp_path / "report.html", False, AnalysisCache())
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert all(
        each in page for each in ("The file orders.csv", "newer.csv", "“seal”, but not “oil”", "pm01: a failure")
    )
