"""Every way out of an interview, from every step: nothing leaks, nothing unconfirmed counts, and nothing is lost."""

import os
import random
import re

import pytest
from PySide6.QtWidgets import QMessageBox

from maintopt import Component, Costs, DelayTime, Policy, Records, Study, ThreePoint, analyze, load_study
from maintopt.study import Calibration, Question, new_part
from maintopt.study.experts.replies import latest_of, replies, topic_of
from maintopt_gui.interview.setup import InterviewSetup
from maintopt_gui.persistence import preferences
from screens import everything_visible
from studies import example
from user import Key

ENTER, ON = Key.Key_Return, Key.Key_PageDown
SECRETS = ("Rival", "6161", "6,161", "4242", "4,242", "77.7", "919", "Hush", "replace at", "recommendation", "Saves")
RIVAL = ThreePoint(expert="Rival", low=3000, mode=6161, high=9000, maximum=20000, rationale="Hush")
COSTS = Policy(cost=Costs(13, 919, 1))
STUDY = Study(
    (
        new_part("Seal", judgments=(RIVAL,), records=Records([77.7], ["failure"]), policy=COSTS),
        Component("Pump", model=DelayTime(), policy=COSTS),
    ),
    calibration=Calibration(questions=(Question("Pumps on site", 4242, answers={"Rival": (1, 6161, 9000)}),)),
)
# The keys that lead on to each stop, and how many answers are confirmed and how many begun by then.
STOPS = {
    "calibration": ([ON, "1", ENTER, "2", ENTER, "3"], 0, 0),
    "half the bars": ([ON, ON, "20", ENTER, "5", ENTER, "15"], 0, 1),
    "all the bars": ([ENTER, "20", ENTER, "25", ENTER, "25", ENTER], 0, 1),
    "read-back": ([ON], 0, 1),
    "reason": ([ON, "Sand"], 1, 1),
    "defects' read-back": ([ON, ON, "12", ENTER, "2", ENTER, "4", ENTER, "2", ON], 1, 2),
    "thanks": ([ON, ON], 2, 2),
}


def check(user, confirmed, begun=None):
    seen = " ".join(everything_visible(user.window))
    assert (
        not [secret for secret in SECRETS if re.search(rf"(?<![\d.]){re.escape(secret)}", seen)]
        and not user.window.menuBar().isVisible()
    )
    seal, pump = parts = user.document.study.components
    counted = [each for part in parts for each in replies(part) if each.expert == "Operator"]
    assert len(counted) == confirmed and all(each.is_confirmed for each in counted)
    assert ("Operator" in analyze(seal).pool.weights, analyze(pump).decision is not None) == (
        confirmed > 0,
        confirmed > 1,
    )
    assert begun is None or begun == sum(bool(latest_of(part, "Operator", topic_of(part))) for part in parts)


def go_to(user, stop):
    user.load(STUDY)
    view = user.interview("Operator")
    for name, (keys, *counts) in STOPS.items():
        user.keys(*keys)
        if name == stop:
            return view, *counts
    raise KeyError(stop)


@pytest.mark.parametrize("stop", STOPS)
def test_skipping_to_the_end_and_pressing_on(user, stop):
    view, confirmed, begun = go_to(user, stop)
    while user.window.interview:
        user.click(view.skip if view.skip.isVisible() else view.next)
        check(user, confirmed, begun)
    user.keys(ON, ENTER, Key.Key_Space, Key.Key_Escape, "Ctrl+Z", "Ctrl+1", "Ctrl+P", Key.Key_F9)
    check(user, confirmed, begun)
    assert ("Operator" in user.document.study.calibration.questions[0].answers) == (stop != "calibration")


@pytest.mark.parametrize("stop", STOPS)
def test_going_back_then_pausing_and_resuming(user, stop):
    view, confirmed, begun = go_to(user, stop)
    step = view.step
    user.press("Pause")
    check(user, confirmed, begun)
    user.press("Resume the interview")
    view = user.window.interview
    assert view.step == step
    while view.back.isEnabled():
        user.keys(Key.Key_PageUp)
        check(user, confirmed, begun)
    user.press("Pause")
    user.press("Show the study")
    assert user.window.sidebar.isVisible() and user.window.menuBar().isVisible()
    user.keys(Key.Key_F9)
    user.press("Resume", user.dialog(InterviewSetup))
    check(user, confirmed, begun)


def test_undoing_everything_stays_in_the_interview(user):
    go_to(user, "thanks")
    for _ in range(user.document.undo_stack.count() + 2):
        user.keys("Ctrl+Z")
        counted = [each for part in user.document.study.components for each in replies(part)]
        check(user, len(counted) - 1)
    check(user, 0, 0)
    assert user.window.interview.step.kind == "practice"


@pytest.mark.parametrize("stop", STOPS)
def test_closing_and_opening_again(user, open_window, choose_file, tmp_path, stop):
    view, confirmed, begun = go_to(user, stop)
    step, path = view.step, choose_file(tmp_path / "study.maintopt")
    user.window.close()
    user.click(user.dialog(QMessageBox).button(QMessageBox.StandardButton.Save))
    later = open_window()
    later.window.commands.open_path(path)
    later.wait()
    check(later, confirmed, begun)
    later.press("Resume the interview")
    assert later.window.interview.step == step


@pytest.mark.parametrize("stop", ["half the bars", "read-back", "reason"])
def test_recovery_after_a_crash(user, open_window, qtbot, stop):
    _, confirmed, begun = go_to(user, stop)
    folder = preferences.home() / "recovery"

    def is_kept():
        user.wait()
        return any(load_study(path) == user.document.study for path in folder.glob("*.maintopt"))

    qtbot.waitUntil(is_kept, timeout=20_000)
    # No window holds the copy, as after a crash.
    (folder / "lost.maintopt").write_bytes(next(folder.glob("*.maintopt")).read_bytes())
    later = open_window()
    later.window.commands.offer_recovery()
    later.press("Recover it")
    check(later, confirmed, begun)


def test_the_last_screen_offers_to_save(user, choose_file, tmp_path):
    go_to(user, "thanks")
    user.press("Finish")
    handover, path = user.window.interviews.handover, choose_file(tmp_path / "study.maintopt")
    assert "not saved" in handover.saved.text() and not handover.resume.isVisible()
    user.press("Save")
    check(user, 2, 2)
    assert handover.saved.text() == "Everything is saved." and load_study(path) == user.document.study


@pytest.mark.parametrize("seed", range(8 if os.environ.get("MAINTOPT_LONG_TESTS") else 1))
def test_hurried_keys_never_leak_or_count_a_draft(user, seed):
    chance = random.Random(seed)
    moves = [ON] * 5 + [
        ENTER,
        Key.Key_PageUp,
        Key.Key_Tab,
        Key.Key_Escape,
        Key.Key_Up,
        Key.Key_Delete,
        "Ctrl+Z",
        "Ctrl+Y",
    ]
    moves += ["Alt+C", "Alt+L", "Alt+H", "Alt+A", "Alt+S"]
    user.load(STUDY)
    user.interview("Operator")
    for _ in range(200):
        if not user.window.interview:
            user.press("Show the study")
            user.interview("Operator")
        values = (
            [chance.choice(["0", "2", "x", "-1", "1e30"])]
            if chance.random() < 0.3
            else sorted(chance.sample(range(1, 30), 3))
        )
        user.keys(
            *(
                [chance.choice(moves)]
                if chance.random() < 0.7
                else [key for value in values for key in (str(value), ENTER)]
            )
        )
        seen = " ".join(everything_visible(user.window))
        assert not [secret for secret in ("Rival", "Hush", "replace at") if secret in seen]
        counted = [each for part in user.document.study.components for each in replies(part) if each != RIVAL]
        assert all(each.is_confirmed for each in counted)


def test_nothing_of_the_study_shows_behind_the_set_up(user):
    user.load(example("plant"))
    user.tab("Cost optimization")
    user.keys(Key.Key_F9)
    setup = user.dialog(InterviewSetup)
    assert set(everything_visible(user.window)) - set(everything_visible(setup)) == {user.window.windowTitle()}
    user.press("Cancel", setup)
    assert user.pane.isVisible() and user.window.menuBar().isVisible()
