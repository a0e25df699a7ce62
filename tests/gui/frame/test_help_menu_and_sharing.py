"""The Help menu's check and shortcut, and the anonymous report."""

import base64
import configparser
import re
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from maintopt import load_study, save_study
from maintopt.files.locks import guarded
from maintopt.study.edits import with_component_name, with_names
from maintopt_gui.frame import self_check
from maintopt_gui.frame.files.report_dialog import ReportDialog
from maintopt_gui.frame.self_check import SelfCheck
from maintopt_gui.persistence import preferences, shortcuts
from studies import example


def choose(user, command):
    user.window.menus.actions[command].trigger()
    user.wait()


def checked(user, qtbot):
    choose(user, "Check this installation…")
    check = user.dialog(SelfCheck)
    qtbot.waitUntil(lambda: "Checking" not in check.verdict.text(), timeout=900_000)
    return check


def test_the_self_test_shows_its_result_and_leaves_the_study_alone(user, qtbot):
    user.give_bars((3, 5))
    study = user.document.study
    check = checked(user, qtbot)
    assert "works on this computer" in check.verdict.text(), check.lines.toPlainText()
    assert "ok     the pdf report is written" in check.lines.toPlainText()
    user.press("Close", check)
    assert user.document.study is study and user.document.is_modified and not preferences.recent_files()


@pytest.mark.parametrize(
    ("command", "words"),
    [([sys.executable, "-c", "print('FAILED it'); 1 / 0"], "(?s)FAILED it.*ZeroDivision"), (["no such program"], ".")],
)
def test_a_failed_self_test_says_why(user, qtbot, monkeypatch, command, words):
    monkeypatch.setattr(self_check, "_command", lambda: command)
    check = checked(user, qtbot)
    assert "does not work" in check.verdict.text() and re.search(words, check.lines.toPlainText())


def test_closing_the_check_stops_it_and_clears_up(user, qtbot, monkeypatch):
    script = "import tempfile, time; print(tempfile.mkdtemp(), flush=True); time.sleep(600)"
    monkeypatch.setattr(self_check, "_command", lambda: [sys.executable, "-c", script])
    choose(user, "Check this installation…")
    check = user.dialog(SelfCheck)
    qtbot.waitUntil(lambda: bool(check.lines.toPlainText()), timeout=120_000)
    folder = Path(check.lines.toPlainText())
    assert folder.is_dir()
    user.press("Close", check)
    assert not folder.exists()


@pytest.mark.skipif(sys.platform != "linux", reason="Linux only")
def test_the_menu_entry_comes_and_goes(user, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    monkeypatch.setattr(shortcuts, "_program", lambda: Path("/my $tools/100%/maintopt-gui"))
    choose(user, "Add to the application menu")
    entry = configparser.RawConfigParser()
    entry.read(tmp_path / "data" / "applications" / "maintopt.desktop")
    assert entry["Desktop Entry"]["Exec"] == r'"/my \\$tools/100%%/maintopt-gui" %f'
    kind = ElementTree.parse(tmp_path / "data" / "mime" / "packages" / "maintopt.xml").getroot()[0]
    assert f"{kind.get('type')};" == entry["Desktop Entry"]["MimeType"] and "double-click" in user.window.banner.text()
    choose(user, "Remove from the application menu")
    assert not [*tmp_path.glob("data/applications/maintopt*"), *tmp_path.glob("data/mime/packages/*")]


@pytest.mark.skipif(sys.platform != "win32", reason="Windows only")
def test_the_start_menu_entry_comes_and_goes(user, tmp_path, monkeypatch):
    import winreg

    from PySide6.QtCore import QFileInfo

    root, link = r"Software\MaintOpt tests", tmp_path / "MaintOpt.lnk"
    monkeypatch.setattr(shortcuts, "_CLASSES", root)
    monkeypatch.setattr(shortcuts, "_entry", lambda: link)
    monkeypatch.setattr(shortcuts, "_program", lambda: Path(sys.executable))
    choose(user, "Add to the Start menu")
    kind = winreg.QueryValue(winreg.HKEY_CURRENT_USER, rf"{root}\.maintopt")
    command = winreg.QueryValue(winreg.HKEY_CURRENT_USER, rf"{root}\{kind}\shell\open\command")
    assert command == f'"{sys.executable}" "%1"' and (preferences.home() / "maintopt.ico").stat().st_size
    assert Path(QFileInfo(str(link)).symLinkTarget()) == Path(sys.executable)
    choose(user, "Remove from the Start menu")
    assert not link.exists()
    for key in (rf"{root}\.maintopt", root):  # which fails if anything else is left
        winreg.DeleteKey(winreg.HKEY_CURRENT_USER, key)


def test_the_switch_interval_is_no_zero_wait_on_windows(application):
    assert 0 < sys.getswitchinterval() < 0.002 and (sys.platform != "win32" or sys.getswitchinterval() >= 0.001)


def test_the_questions_are_not_exported_over_an_open_study(user, choose_file, tmp_path):
    save_study(example("fleet"), path := choose_file(tmp_path / "theirs.maintopt"))
    with guarded(path):
        choose(user, "Export the questions…")
    assert "open in another window" in user.window.banner.text() and load_study(path) == example("fleet")
    choose(user, "Export the questions…")
    assert "questions only" in user.window.banner.text() and load_study(path) != example("fleet")


def telling_study():
    study = with_component_name(with_names(example("histograms"), {"Expert A": "Given Surname"}), 0, "SURNAME's pump")
    part = study.components[0]
    reason = part.judgments[0].but(rationale="As the tall one says; ask surname.")
    return study.but(components=(part.but(judgments=(reason, *part.judgments[1:])),))


def words_of(page):
    """The charts' too, each of which must be valid."""
    text = page.read_text(encoding="utf-8")
    charts = [ElementTree.fromstring(base64.b64decode(each)) for each in re.findall(r'base64,([^"]+)', text)]
    assert charts
    return (text + "".join("".join(chart.itertext()) for chart in charts)).lower()


@pytest.mark.parametrize("leave_out", [False, True])
def test_the_remaining_text_is_shown_first_and_can_be_left_out(user, choose_file, tmp_path, leave_out):
    user.load(telling_study())
    page = choose_file(tmp_path / "report.html")
    user.keys("Ctrl+P")
    dialog = user.dialog(ReportDialog)
    assert not dialog.remaining.isVisible()
    user.press("A web page in one file", dialog)
    user.click(dialog.anonymise)
    assert "As the tall one says; ask Expert A." in dialog.remaining.toPlainText()
    assert dialog.width() < 1000 and dialog.height() < 560
    if leave_out:
        user.click(dialog.leave_out)
    assert ("tall one" in dialog.remaining.toPlainText()) != leave_out
    user.click(dialog.write)
    assert "surname" not in words_of(page) and ("tall one" in words_of(page)) != leave_out


@pytest.mark.parametrize(("flag", "remains"), [("--anonymise", True), ("--no-free-text", False)])
def test_the_command_lists_the_remaining_text_or_leaves_it_out(application, command, tmp_path, flag, remains):
    save_study(telling_study(), tmp_path / "study")
    status, output, listed = command("report", tmp_path / "study", "-o", tmp_path / "r.html", flag)
    words = words_of(tmp_path / "r.html")
    assert (status, output) == (0, "") and "Expert A's pump" in listed and "surname" not in words
    assert ("tall one" in listed) == ("tall one" in words) == remains


def test_control_characters_leave_the_charts_valid(application, command, tmp_path):
    odd = "Odd\x00\x07\x0b\x1b\ufffe name"
    study = with_component_name(with_names(example("histograms"), {"Expert A": odd}), 0, odd)
    save_study(study.but(title=odd, currency=odd, time_unit=odd), tmp_path / "study")
    assert command("report", tmp_path / "study", "-o", tmp_path / "r.html")[0] == 0
    assert not re.search("[\x00\x07\x0b\x1b]", words_of(tmp_path / "r.html"))
