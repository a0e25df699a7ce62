"""MaintOpt: when to maintain a part, and how sure that is.

The names listed here are the public interface, and keep working in later releases. Submodules are internal.
"""

from maintopt.collecting import few_collections

with few_collections():
    from maintopt.analysis import analyze
    from maintopt.errors import Cancelled, InputError
    from maintopt.files.study_file import load_study, save_study
    from maintopt.planning.results import plan_study
    from maintopt.study import (
        Adopted,
        Blend,
        Component,
        Costs,
        Count,
        DelayTime,
        Dirichlet,
        Histogram,
        Limit,
        Mode,
        Moments,
        Package,
        PlanSettings,
        Policy,
        Pool,
        PowerLaw,
        Quantiles,
        RandomSign,
        Readings,
        Records,
        Redundancy,
        Renewal,
        Study,
        ThreePoint,
        Wear,
        Weibull,
    )
    from maintopt.summary import summarize
    from maintopt.version import __version__

__all__ = [
    "Adopted",
    "Blend",
    "Cancelled",
    "Component",
    "Costs",
    "Count",
    "DelayTime",
    "Dirichlet",
    "Histogram",
    "InputError",
    "Limit",
    "Mode",
    "Moments",
    "Package",
    "PlanSettings",
    "Policy",
    "Pool",
    "PowerLaw",
    "Quantiles",
    "RandomSign",
    "Readings",
    "Records",
    "Redundancy",
    "Renewal",
    "Study",
    "ThreePoint",
    "Wear",
    "Weibull",
    "__version__",
    "analyze",
    "load_study",
    "plan_study",
    "save_study",
    "summarize",
]  # fmt: skip
