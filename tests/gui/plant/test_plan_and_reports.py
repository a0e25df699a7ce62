import os
import subprocess
import sys

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from pytest import approx

from maintopt import Study, Weibull, analyze, save_study
from maintopt.files.importing import read_table
from maintopt.files.study_file import checksum
from maintopt.study.edits import with_names
from maintopt.version import __version__
from maintopt.views.answer.recommendation import answer
from maintopt.views.drawing.page import text
from maintopt_gui.frame.files.sharing import ReportDialog
from maintopt_gui.report import write_report
from maintopt_gui.state import analyses
from studies import OPTIMIST, example, part


def column(pane, key):
    return [pane.page.model.text(row, pane.page.model.keys.index(key)) for row in range(pane.page.model.size)]


def test_the_plan_sorts_filters_and_recomputes_only_what_changed(user, monkeypatch):
    user.load(example("plant"))
    costs = [row.cost_now for row in user.pane.planner.rows]
    assert [costs[position] for position in user.pane.page.model.positions] == sorted(costs, reverse=True)
    pane, header = user.pane, user.pane.page.table.horizontalHeader()
    place = QPoint(header.sectionViewportPosition(pane.page.model.keys.index("saving")) + 20, 9)
    QTest.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=place)
    savings = [float(cell.replace(",", "")) for cell in column(pane, "saving")]
    assert savings in (sorted(savings), sorted(savings, reverse=True))
    user.type(user.window.sidebar.filter, "lamp")
    assert column(pane, "name") == ["Yard lamp"]
    monkeypatch.setattr(analyses, "analyze_in", None)
    lamp = pane.page.model.positions[0]
    before = pane.planner.rows[lamp].cost_now
    user.type_cell(pane.page.table, 0, pane.page.model.keys.index("units"), 80)
    assert pane.planner.rows[lamp].cost_now == approx(2 * before)


def test_use_a_year_is_asked_for_when_time_is_not_calendar_time(user):
    user.load(Study((part(model=Weibull(3, 50_000)),), time_unit="km"))
    pane = user.tab("Plan")
    assert "use per year" in pane.page.about.text() and column(pane, "then") == [""]
    user.type_cell(pane.page.table, 0, pane.page.model.keys.index("use"), 20_000)
    assert pane.planner.rows[0].cost_planned == approx(20_000 * analyze(user.part).decision.cost_rate)


def test_todays_interval_is_typed_in_the_unit_that_the_plan_shows(user):
    user.load(example("inspection"))
    pane = user.tab("Plan")
    assert column(pane, "today") == ["182 days"]
    user.type_cell(pane.page.table, 0, pane.page.model.keys.index("today"), 73)
    assert column(pane, "today") == ["73 days"] and user.part.current_interval == approx(2.4)


def test_a_report_prints_every_notice_that_it_counts(application, tmp_path):
    study = Study((part(model=Weibull(3, 50_000)),), time_unit="km")
    write_report(study, tmp_path / "report.html", False, analyses.AnalysisCache())
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "1 notice" in page and "Enter the use per year." in page


def test_a_thousand_parts_are_pasted(user):
    pane = user.tab("Plan")
    user.copy("".join(f"Valve {number}\t10\t{100 + number}\n" for number in range(1000)))
    user.press("Paste")
    assert pane.page.model.size == 1000 and not pane.planner.stale
    assert user.document.study.components[-1].policy.cost.failure == 1099


def test_the_windows_report_has_its_numbers_and_can_hide_names(user, choose_file, tmp_path):
    user.load(with_names(example("plant"), {"Expert A": "Nightshift"}))
    path, recommendation = choose_file(tmp_path / "report.html"), answer(analyze(user.part, user.document.study))
    user.press("Write a report…")
    dialog = user.dialog(ReportDialog)
    user.press("A web page in one file", dialog)
    user.press("Hide the experts' names and roles", dialog)
    user.click(dialog.details)
    user.click(dialog.write)
    page = path.read_text(encoding="utf-8")
    assert text(recommendation.saving) in page and "Running dry at start-up" in page
    assert checksum(user.document.study) in page and __version__ in page
    assert "Nightshift" not in page and "Fitter" not in page
    assert page.count('src="') == page.count('src="data:') > 20


def test_reports_need_no_display_and_keep_text_as_text(tmp_path):
    hostile = part(10, 100, judgments=(OPTIMIST.but(rationale="<script>x</script> " + "word " * 3000),)).but(
        name="=<b>1+1"
    )
    save_study(Study((hostile, part().but(name="Undecided"))), tmp_path / "study")
    bare = {
        key: value for key, value in os.environ.items() if key not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    }

    def report(name):
        command = [sys.executable, "-m", "maintopt.cli", "report", tmp_path / "study", "-o", tmp_path / name]
        return subprocess.run(command, env=bare, capture_output=True).returncode

    assert [report(name) for name in ("r.pdf", "r.html", "r.xlsx", "r.doc")] == [0, 0, 0, 2]
    assert (tmp_path / "r.pdf").read_bytes().count(b"/Type /Page\n") > 3
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "<script>" not in page and "<b>" not in page and "&lt;script&gt;" in page
    assert read_table(tmp_path / "r.xlsx", "Plan").row(1)[:2] == ["=<b>1+1", "18"]
