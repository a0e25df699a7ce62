"""What people said and recorded: frozen, validated data."""

from maintopt.study.judgments import Answer, Histogram, Judgment, Revision, ThreePoint
from maintopt.study.panel import Calibration, Expert, Interview, Question
from maintopt.study.records import EVENTS, Event, Records
from maintopt.study.settings import (
    Costs,
    DelayTime,
    Dirichlet,
    Model,
    Moments,
    PlanSettings,
    Policy,
    Pool,
    PowerLaw,
    RandomSign,
    Shelf,
    Weibull,
)
from maintopt.study.study import FORMAT, Component, Study

__all__ = [
    "EVENTS", "FORMAT", "Answer", "Calibration", "Component", "Costs", "DelayTime", "Dirichlet", "Event", "Expert",
    "Histogram", "Interview", "Judgment", "Model", "Moments", "PlanSettings", "Policy", "Pool", "PowerLaw",
    "Question", "RandomSign", "Records", "Revision", "Shelf", "Study", "ThreePoint", "Weibull",
]  # fmt: skip
