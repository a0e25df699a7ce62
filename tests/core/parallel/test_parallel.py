"""Work on several cores gives what one core gives, whatever becomes of the other processes."""

import os
import subprocess
import threading
import time
from collections import deque
from functools import partial
from queue import SimpleQueue

import pytest

from maintopt import Blend, Cancelled, Records, Study, parallel, save_study
from maintopt.parallel import helper, on_all_cores
from maintopt.progress import Watch
from maintopt.units import number, set_number_marks
from studies import PANEL, censored_lives, example, part


@pytest.fixture
def processes(monkeypatch):
    """Helpers start however little there is to do. Afterwards, none may be left."""
    started, start = [], subprocess.Popen
    monkeypatch.setenv("MAINTOPT_CORES", "2")
    monkeypatch.setattr(parallel, "_START_SECONDS", 1e-12)
    monkeypatch.setattr(
        subprocess, "Popen", lambda *given, **named: started.append(start(*given, **named)) or started[-1]
    )
    yield started
    assert all(each.poll() is not None for each in started)
    assert not [thread for thread in threading.enumerate() if thread.name == "maintopt-helper"]


@pytest.fixture
def helped(processes, monkeypatch):
    """This process waits for its helpers, so that they surely take part."""
    call_helpers = parallel._Run._call_helpers

    def waiting(run, seconds):
        had_helpers = run._called
        call_helpers(run, seconds)
        while run._called and not had_helpers and run._news.empty():
            time.sleep(0.01)

    monkeypatch.setattr(parallel, "_QUICKEST_ITEM", 0)
    monkeypatch.setattr(parallel._Run, "_call_helpers", waiting)
    return processes


def test_results_come_in_order_with_progress_and_this_process_s_number_marks(helped):
    shares, arrivals = [], []
    set_number_marks(",", ".")
    try:
        found = on_all_cores(
            number,
            [count + 0.5 for count in range(40)],
            Watch(shares.append),
            here=lambda item, _: "here",
            arrived=lambda index, _: arrivals.append(index),
            spare_this_process=True,
        )
    finally:
        set_number_marks(".", ",")
    assert all(text in ("here", f"{count},5") for count, text in enumerate(found)) and found[-1] == "39,5"
    assert sorted(arrivals) == list(range(40)) and shares == sorted(shares) and len(helped) == 2


@pytest.mark.parametrize("name", ["analyze", "plan"])
def test_a_command_prints_the_same_on_one_core_and_on_two(name, command, helped, tmp_path, monkeypatch):
    plant = example("plant")
    more = (part(judgments=PANEL, records=censored_lives(30, scale=12, seed=seed), model=Blend()) for seed in range(6))
    save_study(plant.but(components=(*more, *plant.components)), tmp_path / "study")
    shared = command(name, tmp_path / "study", "--json")
    monkeypatch.setenv("MAINTOPT_CORES", "1")
    assert command(name, tmp_path / "study", "--json") == shared and shared[0] == 0 and len(helped) == 1


def test_records_reach_another_process_whole(helped):
    records = Records([3, 9], ["failure", "running"], [2, 1], [1, 0], ["a", "b"], [2, None], ["Wear", ""])
    items = [records, censored_lives(300_000), Records()] * 3
    assert on_all_cores(partial(Records.take, rows=slice(None)), items, spare_this_process=True) == items


def test_items_of_a_process_that_dies_are_done_here(helped):
    assert on_all_cores(os._exit, range(9), here=lambda item, _: item, spare_this_process=True) == list(range(9))


def test_work_goes_on_when_no_process_can_start(processes, monkeypatch):
    monkeypatch.setattr(helper, "_command", lambda: ["no-such-program"])
    assert on_all_cores(abs, range(-9, 0), spare_this_process=True) == list(range(9, 0, -1))


def test_an_error_is_raised_here(helped):
    with pytest.raises(ValueError, match="x"):
        on_all_cores(int, ["1"] * 9 + ["x"], spare_this_process=True)


def test_cancelling_stops_the_processes_in_mid_item(helped):
    with pytest.raises(Cancelled):
        asked = []
        watch = Watch(cancelled=lambda: asked.append(1) or len(asked) > 12)
        on_all_cores(time.sleep, [3600] * 40, watch, here=lambda *_: None, spare_this_process=True)
    assert len(helped) == 2


def test_a_helper_can_be_stopped_at_any_moment_of_its_start(processes):
    for step in range(60):
        with helper.Helper(abs, [-1], deque([0]), SimpleQueue()):
            time.sleep(step / 1000)
    assert len(processes) == 60


def test_a_helper_ends_when_its_input_does():
    with subprocess.Popen(helper._command(), stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdin.write(helper.pickle.dumps((time.sleep, (".", ","))) + helper.pickle.dumps([3600]))
        process.stdin.close()
        assert process.wait(120) == 0


def test_a_small_study_starts_no_process(command, tmp_path, monkeypatch):
    monkeypatch.setattr(parallel, "Helper", None)
    save_study(Study((part(judgments=PANEL), part(judgments=PANEL))), tmp_path / "study")
    assert command("analyze", tmp_path / "study")[1].count("Part: replace") == 2


def test_a_large_study_calls_its_helper_before_the_first_item_and_only_once(processes, monkeypatch):
    monkeypatch.setattr(parallel, "_START_SECONDS", 0.7)
    seen = []
    results = on_all_cores(abs, range(-1000, 0), here=lambda item, _: seen.append(len(processes)) or -item)
    assert results == list(range(1000, 0, -1))
    assert set(seen) == {1}
