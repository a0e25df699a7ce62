"""The list of parts: the plant at its head, groups, the filter and the marks."""

from PySide6.QtWidgets import QApplication, QInputDialog

from maintopt import Study, Weibull
from maintopt.study import Adopted, new_part
from maintopt.views.plant.plan_words import STATUS_NAMES
from maintopt_gui.widgets import theme
from maintopt_gui.widgets.marks import mark_icon
from studies import part
from user import Key

SEAL = part(100, 900, model=Weibull(2.5, 30)).but(name="Seal", group="Pumps")
STUDY = Study(
    (SEAL, new_part("Belt", group="Conveyors"), SEAL.but(name="Gland", adopted=Adopted(60)), new_part("Lamp"))
)


def lines(user):
    model = user.window.sidebar.model
    return [model.text(row, 0) for row in range(model.size)]


def marks(user):
    model = user.window.sidebar.model
    return {model.text(row, 0): model.mark(row, 0) for row in range(model.size) if model.mark(row, 0)}


def click(user, name):
    user.click_cell(user.window.sidebar.parts, lines(user).index(name), 0)


def test_a_plant_opens_on_its_plan_and_each_side_keeps_its_tab(user):
    window = user.window
    user.load(STUDY)
    assert window.screen_name == "Plan" and window.sidebar.plant.isChecked() and not window.status.isVisible()
    user.tab("Savings")
    click(user, "Seal")
    assert window.status.isVisible() and user.status.startswith("Seal") and not window.sidebar.plant.isChecked()
    user.tab("Model")
    for _ in range(2):
        user.click(window.sidebar.plant)
        assert window.screen_name == "Savings" and window.sidebar.plant.isChecked()
    click(user, "Belt")
    assert (window.screen_name, user.part.name) == ("Model", "Belt")


def test_groups_fold_with_their_most_pressing_mark_and_open_for_the_selected_part(user):
    user.load(STUDY)
    assert lines(user) == ["Lamp", "Pumps", "Seal", "Gland", "Conveyors", "Belt"]
    assert marks(user) == {"Lamp": "needs_input", "Seal": "advised", "Gland": "review", "Belt": "needs_input"}
    click(user, "Pumps")
    assert lines(user) == ["Lamp", "Pumps", "Conveyors", "Belt"] and marks(user)["Pumps"] == "review"
    user.keys(Key.Key_Delete, Key.Key_Down, Key.Key_Left)
    assert lines(user) == ["Lamp", "Pumps", "Conveyors"] and user.document.study == STUDY
    user.document.select(2)
    assert lines(user) == ["Lamp", "Pumps", "Seal", "Gland", "Conveyors"]


def test_a_group_is_renamed_and_a_part_is_moved(user):
    user.load(STUDY)
    user.type_cell(user.window.sidebar.parts, 1, 0, "Line 1")
    click(user, "Lamp")
    user.window.menus.actions["Move to a group…"].trigger()
    user.dialog(QInputDialog)
    user.keys("Yard", Key.Key_Return)
    assert [each.group for each in user.document.study.components] == ["Line 1", "Conveyors", "Line 1", "Yard"]
    assert lines(user)[user.window.sidebar.parts.currentIndex().row()] == "Lamp"


def test_one_filter_serves_the_list_and_the_grid(user):
    user.load(STUDY)
    user.keys("Ctrl+F", "pumps")
    assert lines(user) == ["Pumps", "Seal", "Gland"] and sorted(user.pane.page.model.positions) == [0, 2]
    user.click(user.window.sidebar.statuses)
    menu = QApplication.activePopupWidget()
    next(each for each in menu.actions() if each.text() == "Needs input").trigger()
    menu.close()
    user.activate()
    assert lines(user) == ["Lamp", "Conveyors", "Belt"] and sorted(user.pane.page.model.positions) == [1, 3]
    user.keys("Ctrl+F", "nothing")
    assert not lines(user) and not user.window.sidebar.remove.isEnabled()
    user.press("Add")
    user.keys("Fan", Key.Key_Return)
    assert "Fan" in lines(user) and len(user.document.study.components) == 5


def test_a_mark_follows_an_edit_made_in_the_part(user, qtbot):
    user.load(STUDY)
    click(user, "Seal")
    user.document.edit_part("Adopt", user.part.but(adopted=Adopted(60)))
    qtbot.waitUntil(lambda: user.wait() or marks(user)["Seal"] == "review", timeout=60_000)


def test_marks_differ_in_shape_alone(application):
    def outline(state):
        image = mark_icon(state, theme.LIGHT).pixmap(32).toImage()
        return {(x, y) for x in range(32) for y in range(32) if image.pixelColor(x, y).alpha() > 128}

    outlines = [outline(state) for state in STATUS_NAMES]
    assert all(len(one ^ other) > 80 for at, one in enumerate(outlines) for other in outlines[:at])
