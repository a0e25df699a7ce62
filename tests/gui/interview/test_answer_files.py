"""Answers that come from another machine, from SHELF or from paper."""

from maintopt import Component, DelayTime, Study, load_study, save_study
from maintopt.study import Calibration, Mode, Question, new_part
from maintopt.study.edits import with_component, with_judgment
from maintopt.study.experts.elicitation import Draft
from maintopt.study.experts.replies import confirmed, with_draft
from maintopt_gui.interview.merge import MergeDialog
from maintopt_gui.interview.sheets import PrintSetup, SheetEntry
from maintopt_gui.report import write_report
from maintopt_gui.state.analyses import AnalysisCache
from studies import example, three_points
from user import Key

PAPER = Study(
    (new_part("Gearbox", modes=(Mode("Wear"), Mode("Shock"))), Component("Pump", model=DelayTime())),
    calibration=Calibration(questions=(Question("Pumps on site", 4242),)),
)


def command(user, name):
    user.window.menus.actions[name].trigger()
    user.wait()


def test_questions_go_out_and_answers_are_merged_back(user, choose_file, tmp_path):
    user.load(example("plant"))
    path = choose_file(tmp_path / "questions.maintopt")
    command(user, "Export the questions…")
    away = load_study(path)
    for expert in ("Expert B", "Expert D"):
        away = with_component(away, 0, with_judgment(away.components[0], three_points(expert, 1, 2, 3)))
    save_study(away, path)
    user.type_cell(user.tab("Experts").roster_table, 1, 0, "Night operator")
    command(user, "Merge answers…")
    dialog = user.dialog(MergeDialog)
    rows = [(dialog.model.text(row, 0), dialog.model.text(row, 1)) for row in (0, 1)]
    assert rows == [("conflict", "Night operator"), ("new", "Expert D")]
    user.click(dialog.merge)
    assert [user.part.judgment_of(expert).mode for expert in ("Night operator", "Expert D")] == [22, 2]


def test_a_shelf_file_is_read_into_a_mode_and_written_again(user, choose_file, tmp_path):
    user.load(PAPER)
    text = ",A,B\nL,0,5\n0.25,25,30\n0.5,30,35\n0.75,35,50\nU,100,Inf\n"
    choose_file(tmp_path / "in.csv").write_text(text)
    command(user, "Read a SHELF file…")
    assert "failure modes first" in user.window.banner.text()
    user.document.select(0, 1)
    command(user, "Read a SHELF file…")
    user.click(user.dialog(MergeDialog).merge)
    assert user.part.experts == ["A", "B"] and not user.document.part.modes[0].judgments
    path = choose_file(tmp_path / "out.csv")
    command(user, "Write a SHELF file…")
    assert path.read_text("utf-8-sig") == text


def test_the_questionnaire_is_written_as_a_pdf(user, choose_file, tmp_path):
    user.load(PAPER)
    path = choose_file(tmp_path / "sheets.pdf")
    command(user, "Paper questionnaire…")
    user.click(user.dialog(PrintSetup).write)
    assert path.read_bytes().startswith(b"%PDF") and path.stat().st_size > 5000


def test_a_sheet_is_typed_with_enter_alone_and_a_slip_loses_nothing(user):
    user.load(PAPER)
    command(user, "Type in paper sheets…")
    dialog = user.dialog(SheetEntry)
    boxes = ("Fitter", "", "", "", "", "30", "41", "22", "Stones", "12", "2", "4", "3", "", "5", "50", "500")
    user.keys(*(key for box in boxes for key in (box, Key.Key_Return)), "Ctrl+Return")
    assert dialog.messages.text().startswith("1.2, Gearbox: Shock") and not user.document.is_modified
    user.keys(Key.Key_Escape)
    assert dialog.isVisible() and "not added yet" in dialog.messages.text()
    user.type_cell(dialog.table, 5, 3, 22)
    user.keys("41", "Ctrl+Return")
    study = user.document.study
    wear, shock = study.components[0].modes
    assert not wear.judgments and (shock.judgments[0].values, shock.judgments[0].rationale) == ((22, 30, 41), "Stones")
    assert study.components[1].elicitation.answers[0].dependability == 8
    assert study.calibration.questions[0].answers == {"Fitter": (5, 50, 500)} and not dialog.model.filled


def test_the_report_shows_both_rounds_drafts_and_unused_answers(application, tmp_path):
    first, day = three_points("A", 11, 22, 29), "2030-01-01"
    part = Component("Seal", judgments=(first, three_points("B", 5, 8, 15)))
    part = confirmed(with_draft(part, Draft(first.but(mode=27)), day), "A", "life", day, second_round=True)
    pump = Component("Pump", judgments=(first,), model=DelayTime(1, 2))
    study = Study((with_draft(part, Draft(first.but(expert="C")), day), pump))
    write_report(study, tmp_path / "report.html", False, AnalysisCache())
    text = (tmp_path / "report.html").read_text("utf-8")
    rounds = text[text.index("The second round") :]
    assert rounds.index("Most likely 22") < rounds.index("Most likely 27")
    assert "Not confirmed, so not used." in text and "Not used: this part" in text
