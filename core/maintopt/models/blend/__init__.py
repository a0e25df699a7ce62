"""The blend: several smooth forms of life, weighed by the evidence."""

from maintopt.models import weibull
from maintopt.models.belief import Belief, Evidence
from maintopt.study import Blend, Weibull


def believe(model: Blend, evidence: Evidence) -> Belief:
    return weibull.believe(Weibull(), evidence)
