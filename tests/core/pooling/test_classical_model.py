import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from maintopt import InputError, Pool, Study, analyze
from maintopt.files.excalibur import read_excalibur
from maintopt.pooling.classical import weigh
from strategies import mutations
from studies import PANEL, part, write_panel

TRUTHS = list(range(10, 110, 10))
ANSWERS = {
    "A": [(truth - 8, truth + (-1) ** (truth // 10), truth + 8) for truth in TRUTHS],
    "B 2": [(truth + 1, truth + 2, truth + 3) for truth in TRUTHS],
}
MASSES = np.array([0.05, 0.45, 0.45, 0.05])


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_scores_follow_cookes_definitions(tmp_path, command, ending):
    status, output, _ = command("weigh", write_panel(tmp_path, ANSWERS, TRUTHS, ending), "--json")
    scores = weigh(read_excalibur(tmp_path / "panel.DTT"))
    assert status == 0 and set(json.loads(output)["pools"]) == {"equal", "global", "optimised"}
    assert scores.experts["A"].calibration == approx(stats.chi2(3).sf(20 * stats.entropy([0, 0.5, 0.5, 0], MASSES)))
    assert scores.experts["B 2"].calibration == approx(stats.chi2(3).sf(20 * np.log(20)))
    assert scores.experts["B 2"].information == approx(stats.entropy(MASSES, np.diff([-9.6, 1, 2, 3, 9.6])))
    assert scores.pools["optimised"].weights["A"] == approx(1)


def test_a_missing_answer_is_not_scored_and_few_questions_are_noticed(tmp_path):
    answers = {name: [(-999.5,) * 3, *given[1:5]] if name == "A" else given[:5] for name, given in ANSWERS.items()}
    scores = weigh(read_excalibur(write_panel(tmp_path, answers, TRUTHS[:5])))
    assert {name: score.answered for name, score in scores.experts.items()} == {"A": 4, "B 2": 5}
    assert [notice.code for notice in scores.notices] == ["few_questions"]


def test_performance_weights_are_used_or_explained(tmp_path):
    calibration = read_excalibur(write_panel(tmp_path, {"A": ANSWERS["A"], "B": ANSWERS["B 2"]}, TRUTHS))
    component = part(judgments=PANEL[:2], pool=Pool("performance"))
    assert analyze(component, Study((component,), calibration=calibration)).pool.weights["A"] == approx(1)
    assert "performance_unavailable" in [notice.code for notice in analyze(component).notices]


def test_a_panel_without_its_true_values_is_refused(tmp_path, command):
    path = write_panel(tmp_path, ANSWERS, TRUTHS)
    (tmp_path / "panel.rls").unlink()
    status, _, error = command("weigh", path)
    assert status == 2 and ".rls" in error


@given(st.data())
def test_a_damaged_panel_gives_scores_or_a_refusal(tmp_path, data):
    path = write_panel(tmp_path, ANSWERS, TRUTHS)
    damaged = data.draw(st.sampled_from([path, tmp_path / "panel.rls"]))
    damaged.write_bytes(data.draw(mutations(damaged.read_bytes())))
    try:
        scores = weigh(read_excalibur(path))
    except InputError as error:
        assert str(error).endswith(".")
    else:
        assert np.isfinite([[each.calibration, each.information] for each in scores.experts.values()]).all()
