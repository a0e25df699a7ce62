"""What a part's advice rests on."""

from maintopt.analysis import Analysis
from maintopt.pooling.informed import shares_of
from maintopt.study import Wear
from maintopt.study.experts.replies import takes_counts
from maintopt.units import counted


def experts_behind(analysis: Analysis) -> set[str]:
    sources = analysis.active_modes or [analysis]
    pools = [each.pool for each in sources if each.pool and each.component.model.uses_lives]
    experts = {name for pool in pools for name, weight in pool.weights.items() if weight}
    if analysis.has_notice("settings_from_experts"):
        experts |= set(shares_of(analysis.component, analysis.context.calibration, []))
    return experts


def grounds(analysis: Analysis) -> list[str]:
    """Such as "3 experts" and "19 records". A new kind of evidence takes a line here."""
    part, belief = analysis.component, analysis.belief
    learns = belief is None or not belief.certain
    amounts = {
        "expert": len(experts_behind(analysis)),
        "record": part.records.total() * learns,
        "reading": len(part.readings) * isinstance(part.model, Wear),
    }
    found = [counted(amount, name) for name, amount in amounts.items() if amount]
    if part.counts and takes_counts(part) and not analysis.has_notice("counts_unused"):
        failures = sum(each.failures for each in part.counts)
        found += [counted(failures, "counted failure")] if failures else [] if found else ["a time with no failure"]
    return found
