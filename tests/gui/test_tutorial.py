"""The tutorial, followed to the letter, gives what it says."""

import re
from pathlib import Path

from PySide6.QtWidgets import QLineEdit

from maintopt_gui.frame.details import DetailsDialog
from user import Key

TEXT = (Path(__file__).parents[2] / "docs" / "tutorial.md").read_text(encoding="utf-8")


def follow(user):
    user.type_cell(user.window.sidebar.parts, 0, 0, "Shaft seal")
    user.type(user.window.sidebar.units.currency, "EUR")
    user.press("Describe…")
    dialog = user.dialog(DetailsDialog)
    user.type(next(each for each in dialog.findChildren(QLineEdit) if each.accessibleName() == "Units in service"), 12)
    user.press("Close", dialog)
    user.activate()
    pane = user.tab("Answers")
    user.type(pane.editor.reach, 36)
    counts = (1, 3, 6, 10, 14, 17, 16, 13, 9)
    for count in counts:
        user.keys(str(count), Key.Key_Return)
    assert user.part.judgments[0].counts == (*counts, 11) and user.part.judgments[0].width == 5
    assert f"*{pane.sentences.lines[0][:-1]}*" in TEXT
    user.press("New expert")
    user.give_ages("Half, then quarters", 26, 18, 36)
    user.tab("Data")
    user.copy(re.search(r"```\n(.*?)```", TEXT, re.DOTALL)[1])
    user.press("Paste")
    user.enter_costs(400, 3500)
    user.type(user.pane.inputs.today, 24)


def test_the_tutorial_leads_to_its_answer(user):
    follow(user)
    assert user.pane.card.text().split("\n") == [
        line.strip("*\\") for line in re.findall(r"^> (.*)", TEXT, re.MULTILINE)
    ]
