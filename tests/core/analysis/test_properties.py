import json
import re

import numpy as np
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from pytest import approx

from maintopt import Study, analyze, summarize
from maintopt.files.study_file import decode_study, encode_study
from maintopt.planning.pieces import Plan
from maintopt.planning.plan import plan_row
from maintopt.planning.totals import Totals
from maintopt.progress import UNWATCHED
from maintopt.study import PlanSettings
from maintopt.views.answer.explaining.details import decision_facts
from maintopt.views.answer.explaining.sections import cost_sections
from maintopt.views.answer.explaining.task_choice import task_table
from maintopt.views.answer.recommendation import answer, headline
from maintopt.views.evidence.models import model_facts, model_sections
from maintopt.views.evidence.pooling import pool_facts, pool_sections
from maintopt.views.evidence.records import timeline
from maintopt.views.interview.feedback import feedback
from maintopt.views.plant.first_page import plan_in_lines
from maintopt.views.plant.plan import plan_columns
from strategies import components, rescaled, studies

_unshrunk = settings(phases=[Phase.generate])  # shrinking a whole part takes minutes


@given(studies())
def test_any_study_round_trips(study):
    assert decode_study(b"".join(encode_study(study))) == study


@_unshrunk
@given(components())
def test_any_part_analyses_to_strict_json_and_is_decided_or_says_why_not(component):
    found = summarize(analyze(component), [1, 20])
    json.dumps(found, allow_nan=False)
    assert found["decision"] or {"needs_information", "limit_unreachable"} & {each["code"] for each in found["notices"]}


@_unshrunk
@given(components())
def test_any_part_can_be_shown_and_planned(component):
    study = Study((component.but(name="Part"),), plan=PlanSettings((3, 12)))
    analysis, units = analyze(study.components[0], study), study.labels
    row = plan_row(analysis, study.plan)
    totals = Totals(Plan.with_rows(study, [row]))
    sections = pool_sections(analysis) | model_sections(analysis) | cost_sections(analysis, detailed=True)
    panels = [build(UNWATCHED) for title, build in sections.items() if title != "Leave one out"]
    charts = [timeline(component, units), *(chart for panel in panels for chart in panel.charts)]
    charts += [chart for said in component.judgments for chart in feedback(said, component, units, 0).charts.values()]
    for axis in (axis for chart in charts for axis in (chart.x, chart.y)):
        assert np.isfinite([axis.low, axis.high]).all() and axis.low < axis.high
        assert all(np.isfinite(place) for place, _ in axis.ticks(6))
    words = [
        headline(analysis),
        model_facts(analysis, detailed=True),
        pool_facts(analysis),
        decision_facts(analysis, analysis.decision),
        answer(analysis),
        task_table(analysis, UNWATCHED).grid(),
        plan_in_lines(totals),
        [column.text(row) for column in plan_columns(totals).values()],
    ]
    assert not re.search(r"\b(nan|inf)\b", str(words))


@_unshrunk
@given(components(), st.sampled_from([2.0**-20, 2.0**13]), st.sampled_from([0.001, 1e6]))
def test_another_time_unit_or_currency_only_rescales(component, time, money):
    plain, scaled = analyze(component).decision, analyze(rescaled(component, time, money)).decision
    assert (plain is None) == (scaled is None)
    if plain:
        tolerance = 1e-4 + 4 * plain.outlook.rates.standard_error
        tolerance += 0.01 * bool(plain.outlook.belief.control)  # free-form modes rest on 500 random curves
        assert scaled.cost_rate * time / money == approx(plain.cost_rate, rel=tolerance)
        assert plain.curve(scaled.interval and scaled.interval / time) == approx(plain.cost_rate, rel=tolerance)


@_unshrunk
@given(components())
def test_no_interval_on_a_dense_grid_beats_the_optimum(component):
    decision = analyze(component).decision
    if decision and decision.interval:
        grid = np.geomspace(decision.interval / 300, decision.interval * 100, 3000)
        grid = grid[grid <= decision.outlook.intervals[-1]]
        assert decision.allows(decision.interval)
        assert decision.curve.at(grid)[decision.allowed(grid)].min(initial=np.inf) >= decision.cost_rate * (1 - 1e-4)
        assert decision.window[0] <= decision.interval <= decision.window[1]
