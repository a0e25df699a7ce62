import pytest
from PySide6.QtWidgets import QMessageBox

from maintopt import Histogram, ThreePoint, analyze, load_study
from maintopt.views.answer.recommendation import headline
from maintopt_gui.frame.tabs import PANES
from maintopt_gui.plots.canvas import Canvas
from maintopt_gui.widgets import theme
from studies import example
from user import Key


def test_from_three_experts_to_a_saved_recommendation(user, open_window, choose_file, tmp_path):
    for point in ((3, 2), (9, 4), (15, 9), (21, 16), (27, 20), (33, 18)):
        user.give_bars(point)
    user.press("New expert")
    user.give_bars((3, 3), (33, 23))
    user.press("New expert")
    editor = user.give_ages("Low, likely", 18, 30, 48)
    user.drag(editor.density, (18, 0), (12, 0))
    user.drag(editor.failed, (48, 50), (40, 50))
    first, second, third = user.part.judgments
    assert first.counts == (2, 4, 9, 16, 20, 18, 31) and second.counts == (3, 7, 11, 15, 19, 23, 22)
    assert isinstance(third, ThreePoint) and (third.low, third.mode, third.high) == (12, 30, 40)

    user.tab("Data")
    user.copy("14\tfailure\n24\tpreventive\n26\tfailure\n9\trunning\n")
    user.press("Paste")
    assert user.part.records.values("time") == [14, 24, 26, 9]
    assert "no advice yet" in user.status

    user.enter_costs(100, 900)
    recommendation = user.status
    assert recommendation == headline(analyze(user.part, user.document.study)) and "replace at" in recommendation
    user.type(user.pane.inputs.prices["cost", "failure"], 90)
    assert "run to failure" in user.status
    user.keys("Ctrl+Z")
    assert user.status == recommendation and user.pane.inputs.prices["cost", "failure"].text() == "900"

    path = choose_file(tmp_path / "seal.maintopt")
    user.keys("Ctrl+S")
    assert load_study(path) == user.document.study and not user.window.isWindowModified()
    assert user.window.close()
    again = open_window()
    again.press("seal")
    assert again.status == recommendation


def coloured_pixels(canvas):
    image = canvas.grab().toImage()
    return sum(
        image.pixelColor(x, y).saturation() > 90
        for x in range(0, image.width(), 3)
        for y in range(0, image.height(), 2)
    )


@pytest.mark.parametrize("look", ["light", "dark"])
def test_every_plot_is_drawn_and_every_tab_fits_a_small_screen(user, look):
    user.load(example("plant"))
    theme.apply(look)
    try:
        for title in PANES:
            user.tab(title)
            canvases = [each for each in user.pane.findChildren(Canvas) if each.isVisible()]
            assert canvases or title in (
                "Experts",
                "Plan",
                "Budget and spares",
                "Review",
            )  # these have no plot at first
            assert all(coloured_pixels(each) > 20 for each in canvases), title
            assert user.pane.width() > 1000 and (user.window.width(), user.window.height()) == (1366, 730)
    finally:
        theme.apply("light")


def test_the_first_page_offers_the_examples_and_the_plant_opens_on_its_plan(open_window):
    user = open_window()
    user.press("A small plant")
    assert isinstance(user.pane, PANES["Plan"]) and user.window.commands.storage.path is None


@pytest.mark.parametrize(
    ("answer", "closes", "saves"), [("Cancel", False, False), ("Discard", True, False), ("Save", True, True)]
)
def test_closing_asks_about_unsaved_work(user, choose_file, tmp_path, answer, closes, saves):
    user.give_bars((3, 5))
    path = choose_file(tmp_path / "study.maintopt")
    assert not user.window.close()
    box = user.dialog(QMessageBox)
    box.button(getattr(QMessageBox.StandardButton, answer)).click()
    user.wait()
    assert (not user.window.isVisible(), path.exists()) == (closes, saves)


def test_saving_takes_what_is_still_being_typed(user, choose_file, tmp_path):
    path = choose_file(tmp_path / "study.maintopt")
    user.click(user.give_bars((3, 0)).counts[0])
    user.keys("Ctrl+A", "12", "Ctrl+S")
    assert load_study(path).components[0].judgments == (
        Histogram(expert="Expert A", width=6, counts=(12, 0, 0, 0, 0, 0, 88)),
    )


def test_parts_are_added_renamed_duplicated_and_removed(user):
    user.press("Add")
    user.keys("<b>Fan</b>", Key.Key_Return)
    user.press("Duplicate")
    user.keys(Key.Key_Return)
    assert [part.name for part in user.document.study.components] == ["Part 1", "<b>Fan</b>", "<b>Fan</b> 2"]
    for _ in range(3):
        user.press("Remove", user.window.sidebar)
    user.give_bars((3, 5))
    assert len(user.document.study.components) == 1
