import pytest
from PySide6.QtCore import QUrl
from PySide6.QtGui import QImage

from maintopt_gui.interview.setup import InterviewSetup
from maintopt_gui.manual import window
from maintopt_gui.manual.search import find
from user import Key

FILLER = "Some words.\n\n" * 80


@pytest.fixture
def folder(tmp_path, monkeypatch):
    pages = {
        "index.md": "# Contents\n\n[Stock](guide/stock.md#how-many-spares)\n",
        "guide/stock.md": f"# Stock\n\n![Wide](../wide.png)\n\n{FILLER}## How many spares?\n\nHold a few.\n\n{FILLER}",
        "reference/rules.md": "# Rules\n\nA spare takes its `lead_time` to <come>.\n",
    }
    for name, text in pages.items():
        (tmp_path / "docs" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "docs" / name).write_text(text, encoding="utf-8")
    (tmp_path / "outside.md").write_text("# Outside\n", encoding="utf-8")
    picture = QImage(3000, 300, QImage.Format.Format_RGB32)
    picture.fill(0)
    picture.save(str(tmp_path / "docs" / "wide.png"))
    monkeypatch.setattr(window, "help_folder", lambda: tmp_path / "docs")
    return tmp_path / "docs"


@pytest.fixture
def manual(user, folder):
    window.show_manual(user.window, window.CONTENTS)
    return user.dialog(window.ManualWindow)


def top_line(reader):
    return reader.cursorForPosition(reader.viewport().rect().adjusted(30, 20, 0, 0).topLeft()).block().text()


def test_a_search_needs_every_word_and_puts_headings_first(folder):
    assert [each.heading for each in find(folder, "SPARES")] == ["How many spares?", "Rules"]
    assert [each.heading for each in find(folder, "spare lead_time")] == ["Rules"]
    assert not find(folder, "spare valve") and not find(folder, " (* ")


def test_typing_searches_and_enter_opens_the_best_section(user, manual):
    user.keys("spares")
    assert manual.found.isVisible() and "Stock › How many spares?" in manual.found.toPlainText()
    user.keys(Key.Key_Return)
    assert manual.reader.isVisible() and manual.reader.page == "guide/stock.md"
    assert top_line(manual.reader) == "How many spares?"
    user.press("Back", manual)
    assert manual.found.isVisible()
    user.keys("Ctrl+F", "valve")
    assert "No section" in manual.found.toPlainText()


def test_a_link_leads_to_its_heading_and_pictures_fit(user, manual):
    manual.reader.anchorClicked.emit(QUrl("guide/stock.md#how-many-spares"))
    user.wait()
    assert top_line(manual.reader) == "How many spares?" and not manual.reader.horizontalScrollBar().maximum()
    user.press("Back", manual)
    assert manual.reader.page == "index.md"


def test_pictures_fit_on_the_page_that_opens_first(user, folder):
    window.show_manual(user.window, "guide/stock.md")
    reader = user.dialog(window.ManualWindow).reader
    user.wait()
    assert reader.document().idealWidth() == pytest.approx(reader.viewport().width(), abs=30)


@pytest.mark.parametrize("link", ["../outside.md", "missing.md", "wide.png", "mailto:nobody"])
def test_no_link_leaves_the_manual(manual, link):
    manual.reader.anchorClicked.emit(QUrl(link))
    assert manual.reader.page == "index.md"


def test_f1_opens_the_page_for_the_screen_in_view(user):
    def asked():
        user.keys(Key.Key_F1)
        manual = user.dialog(window.ManualWindow)
        page = manual.reader.page
        user.keys(Key.Key_Escape)
        return page

    assert asked() == "guide/asking.md"
    user.activate()
    user.tab("Review")
    assert asked() == "guide/review.md"
    user.activate()
    user.keys(Key.Key_F9)
    setup = user.dialog(InterviewSetup)
    assert asked() == "guide/asking.md" and setup.isVisible()
