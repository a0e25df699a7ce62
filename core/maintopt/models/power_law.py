"""Repairable fleets: the power-law process."""

from dataclasses import replace
from typing import Any

from maintopt.models.belief import Evidence
from maintopt.models.fleet import Fleet
from maintopt.models.power_likelihood import JEFFREYS, SHAPES, PowerBelief, PowerPrior
from maintopt.models.record_checks import check_findings
from maintopt.notices import NeedsInformation, Notice
from maintopt.study import Event, PowerLaw

_VAGUE = 1e-4
_PRIORS = {
    "jeffreys": JEFFREYS,
    "reference": PowerPrior(power=-1.0),
    "gamma": PowerPrior(_VAGUE, _VAGUE, 0.0, _VAGUE, _VAGUE),
    "shifted_gamma": PowerPrior(1 + _VAGUE, _VAGUE, 1.0, _VAGUE, _VAGUE),
}


def prior_of(model: PowerLaw) -> PowerPrior:
    prior = _PRIORS[model.prior]
    if "gamma" in model.prior and (stated := model.shape_prior):
        excess = stated.mean - prior.shift
        prior = replace(prior, power=(excess / stated.sd) ** 2, rate=excess / stated.sd**2)
    if "gamma" in model.prior and (stated := model.count_prior):
        prior = replace(prior, count_shape=(stated.mean / stated.sd) ** 2, count_rate=stated.mean / stated.sd**2)
    return prior


class FleetBelief(PowerBelief):
    def __init__(self, model: PowerLaw, fleet: Fleet) -> None:
        self.fleet, self.prior = fleet, prior_of(model)
        self.assumes_wear = model.wear_out or self.prior.shift > 0
        super().__init__(fleet.likelihood(), self.prior, least_shape=1.0 if model.wear_out else SHAPES[0])
        unrestricted = self.shape_posterior
        if self.assumes_wear or unrestricted is None:
            unrestricted = (JEFFREYS if self.prior.shift else self.prior).posterior(self.likelihood)
        self.wear_probability = 1 - unrestricted.cdf(1.0)
        self.rules_out_action = self.wear_probability < 0.5 and not model.wear_out

    @property
    def typical_span(self) -> float:
        return self.likelihood.unit

    @property
    def figures(self) -> dict[str, Any]:
        return super().figures | {
            "laplace": self.fleet.laplace(),
            "wear_probability": self.wear_probability,
            "current_intensity": self.expected_intensity(self.likelihood.unit),
        }


def believe(model: PowerLaw, evidence: Evidence) -> FleetBelief:
    evidence.require_exact_ages()
    fleet = Fleet(evidence.records) if evidence.records.total(Event.FAILURE) else None
    if fleet:
        evidence.notices.extend(fleet.doubts() + check_findings(evidence.records))
    if not fleet or not (fleet.failure_ages < fleet.ends[fleet.ends > fleet.entries].max()).any():
        raise NeedsInformation(
            "A trend needs at least one failure before the latest record.", "Add the units' histories.", "data"
        )
    belief = FleetBelief(model, fleet)
    evidence.notices.extend(belief.doubts(belief.wear_probability))
    if evidence.pool:
        message = "The experts' answers about lives are not used for repaired units."
        evidence.notices.append(Notice("evidence_unused", message, "State what they know as a prior in the Model tab."))
    if "gamma" not in model.prior and (model.shape_prior or model.count_prior):
        message = f"The stated expectations are not used with the '{model.prior}' prior."
        evidence.notices.append(Notice("evidence_unused", message, "Choose a gamma prior to use them."))
    return belief
