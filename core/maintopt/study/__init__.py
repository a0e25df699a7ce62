"""What people said and recorded: frozen, validated data."""

from maintopt.study.experts.judgments import Answer, Histogram, Judgment, Quantiles, Revision, ThreePoint
from maintopt.study.experts.panel import Calibration, Expert, Interview, Question
from maintopt.study.models import Blend, DelayTime, Dirichlet, Model, Moments, PowerLaw, RandomSign, Wear, Weibull
from maintopt.study.planning import Adopted, Package, PlanSettings
from maintopt.study.recorded.counts import Count
from maintopt.study.recorded.readings import Readings, Renewal
from maintopt.study.recorded.records import EVENTS, Event, Records
from maintopt.study.settings import Costs, Limit, Policy, Pool, Redundancy, Shelf
from maintopt.study.study import FORMAT, Component, Mode, Study, new_part

__all__ = [
    "EVENTS",
    "FORMAT",
    "Adopted",
    "Answer",
    "Blend",
    "Calibration",
    "Component",
    "Costs",
    "Count",
    "DelayTime",
    "Dirichlet",
    "Event",
    "Expert",
    "Histogram",
    "Interview",
    "Judgment",
    "Limit",
    "Mode",
    "Model",
    "Moments",
    "Package",
    "PlanSettings",
    "Policy",
    "Pool",
    "PowerLaw",
    "Quantiles",
    "Question",
    "RandomSign",
    "Readings",
    "Records",
    "Redundancy",
    "Renewal",
    "Revision",
    "Shelf",
    "Study",
    "ThreePoint",
    "Wear",
    "Weibull",
    "new_part",
]  # fmt: skip
