"""Repeats the simulation of the power-law paper: do 95% ranges for the best interval hold the true one?"""

import numpy as np

from maintopt import PowerLaw
from maintopt.models import Evidence, believe
from maintopt.policies.fleet_optimum import best_interval_confidence, best_interval_posterior
from studies import fleet

SHAPE, SCALE, COST_RATIO, REPLICAS = 2, 24, 16, 3000
TRUE_BEST = SCALE / (COST_RATIO * (SHAPE - 1)) ** (1 / SHAPE)


def coverage():
    print(
        "| Units | Observed to | Likelihood: coverage | Mean length | Bayes: coverage | Mean length |\n"
        + "|---" * 6
        + "|"
    )
    for units, end in ((500, 100), (50, 320), (50, 30)):
        ranges = []
        for seed in range(REPLICAS):
            belief = believe(PowerLaw(wear_out=True), Evidence(fleet([end] * units, SHAPE, SCALE, seed)))
            ranges.append(
                [
                    best_interval_confidence(belief, 1 / COST_RATIO),
                    best_interval_posterior(belief, 1 / COST_RATIO).shortest_95,
                ]
            )
        low, high = np.array(ranges).transpose(2, 1, 0)
        cells = (
            f"{np.mean((a < TRUE_BEST) & (b > TRUE_BEST)):.1%} | {np.mean(b - a):.3f}"
            for a, b in zip(low, high, strict=True)
        )
        print(f"| {units} | {end} | {' | '.join(cells)} |", flush=True)
