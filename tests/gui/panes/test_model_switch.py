from maintopt import PowerLaw, Records, Study
from studies import part


def test_lives_become_histories_and_come_back(user):
    lives = Records([30, 10, 5], ["failure", "failure", "running"], unit=["A"] * 3)
    user.load(Study((part(records=lives),)))
    pane = user.tab("Model")
    user.press("Repaired, and left as old")
    assert user.part.records.values("time") == [30, 40, 45] and "added up" in pane.notices.text()
    user.press("Replaced, or made as new")
    assert user.part.records == lives


def test_separate_lives_are_refused_as_histories(user):
    user.load(Study((part(records=Records([30, 10, 5], ["failure", "running", "running"])),)))
    pane = user.tab("Model")
    user.press("Repaired, and left as old")
    assert user.part.model != PowerLaw() and "separate lives" in pane.notices.text()
    assert pane.questions.repair.value() is None
