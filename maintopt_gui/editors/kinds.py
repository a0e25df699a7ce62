"""The editor for each kind of answer."""

from collections.abc import Callable
from functools import partial
from typing import Any

from maintopt.study.experts.judgments import Counted, Defects, Histogram, Quantiles, Reply, ThreePoint, Trend, Warnings
from maintopt.views.interview.questions import QUESTIONS
from maintopt_gui.editors.ages import QuantileEditor, ThreePointEditor
from maintopt_gui.editors.base import AnswerEditor
from maintopt_gui.editors.histogram import HistogramEditor
from maintopt_gui.editors.numbers import ListEditor
from maintopt_gui.workers.jobs import JobRunner

EDITORS: dict[type[Reply], Callable[[JobRunner], AnswerEditor[Any]]] = {
    Histogram: HistogramEditor,
    ThreePoint: ThreePointEditor,
    Quantiles: QuantileEditor,
    **{kind: partial(ListEditor, questions=QUESTIONS[kind.topic]) for kind in (Defects, Trend, Warnings, Counted)},
}
