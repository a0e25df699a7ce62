"""A part with five failure modes beside the same part as a whole, under each policy."""

from functools import partial

from benchmarks.cores import plant
from benchmarks.measuring import in_turns, show_multiple
from maintopt import Blend, Costs, Mode, Policy, Records, analyze, summarize
from studies import censored_lives


def full_analysis(part):
    return summarize(analyze(part))


def five_modes():
    panels, lives = plant(5, Blend()).components, censored_lives(200, scale=30)
    modes = tuple(Mode(each.name, "", each.judgments, failure_cost=5 + 3 * place) for place, each in enumerate(panels))
    records = Records(lives.time, lives.values("event"), mode=[modes[row % 5].name for row in range(200)])
    policies = (
        *(Policy(kind, Costs(1, 5)) for kind in ("age", "minimal_repair", "block")),
        Policy("test", Costs(1, 5, 0.1), demand_rate=0.1),
    )
    for policy in policies:
        whole = panels[0].but(records=records, policy=policy)
        parts = whole.but(judgments=(), modes=modes), whole
        assert all(analyze(each).decision.interval for each in parts)
        several, one = in_turns(*(partial(full_analysis, each) for each in parts), turns=9, repeats=3)
        show_multiple(f"Full analysis with 5 failure modes: {policy.kind}", several, "as a whole", one, 5)
