"""The tutorial, followed to the letter, gives what it says."""

import re
from pathlib import Path

from maintopt.files.importing import read_table
from screens import everything_visible
from tutorial import follow

TEXT = (Path(__file__).parents[2] / "docs" / "guide" / "tutorial.md").read_text(encoding="utf-8")


def test_the_tutorial_leads_from_the_export_to_the_review(open_window, choose_file, tmp_path):
    user, screens, plans = open_window(), {}, {}

    def look(name, shown):
        user.wait()
        screens[name] = " ".join([*everything_visible(shown), user.window.status.tiles.text()])
        plans[name] = user.document.study

    follow(user, look, choose_file, tmp_path)
    quoted = re.findall(r"^> (.*)\n\n!\[.*pictures/(.*)\.png", TEXT, re.MULTILINE)
    assert len(quoted) == TEXT.count("\n> ") == 4
    assert not [(words, screens[name]) for words, name in quoted if words not in screens[name]]
    assert screens["first-plan"].count("Run to failure") >= 3 and plans["first-plan"].currency == "EUR"
    seal, bearing, impeller = user.document.study.components
    assert seal.current_interval == seal.adopted.interval == plans["plan"].components[0].adopted.interval
    assert bearing.adopted.interval is None and impeller.judgments[0].is_confirmed
    assert "Bearing Worse" in screens["review"] and "Mechanical seal As expected" in screens["review"]
    assert (tmp_path / "plan.pdf").read_bytes().startswith(b"%PDF")
    assert "Mechanical seal" in read_table(tmp_path / "tasks.csv").row(1)
