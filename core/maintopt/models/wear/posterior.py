"""Equally likely guesses about the fleet's wear, by adaptive importance sampling (Cappé and others 2004)."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import special

from maintopt.models.belief import DRAWS
from maintopt.models.wear.filtering import Process
from maintopt.models.wear.prior import EVEN_CHANCE, Prior
from maintopt.numerics import Array, floats, quietly
from maintopt.numerics.quadrature import normalised
from maintopt.progress import Watch

_SCOUTS, _FINAL, _MOST_ROUNDS = 160, 640, 40
_TAILS = 7  # degrees of freedom of the proposal
_POWERS = 0.8 ** np.arange(70.0)[:, None]

LogLikelihood = Callable[[Process], Array]


class _Proposal(NamedTuple):
    centre: Array
    root: Array  # of its scale matrix, lower triangular


class _Sample(NamedTuple):
    scores: Array
    process: Process
    log_weights: Array


@cache
def _even_scores(count: int, size: int) -> tuple[Array, Array]:
    """Evenly spread draws of a standard multivariate t, and their log densities."""
    shares = (np.sqrt([2, 3, 5, 7, 11, 13, 17, 19])[: size + 1, None] * np.arange(1, count // 2 + 1)) % 1
    half = special.ndtri(shares[1:]) * np.sqrt(_TAILS / special.chdtri(_TAILS, shares[0]))
    scores = np.c_[half, -half]
    peak = special.gammaln((_TAILS + size) / 2) - special.gammaln(_TAILS / 2) - size / 2 * np.log(_TAILS * np.pi)
    return scores, peak - (_TAILS + size) / 2 * np.log1p((scores**2).sum(axis=0) / _TAILS)


def _sample(prior: Prior, log_likelihood: LogLikelihood, proposal: _Proposal, count: int) -> _Sample:
    standard, densities = _even_scores(count, len(prior.free))
    scores = proposal.centre[:, None] + proposal.root @ standard
    process = prior.process(scores)
    with quietly():
        target = np.nan_to_num(prior.log_density(scores, process) + log_likelihood(process), nan=-1e200, neginf=-1e200)
    return _Sample(scores, process, target - densities + np.log(np.diag(proposal.root)).sum())


def _adapted(prior: Prior, log_likelihood: LogLikelihood, proposal: _Proposal, watch: Watch) -> _Proposal:
    """Each round moves as far towards the posterior as leaves a third of the draws useful."""
    for _ in range(_MOST_ROUNDS):
        watch.check()
        scores, _, log_weights = _sample(prior, log_likelihood, proposal, _SCOUTS)
        tempered = np.exp(np.maximum(_POWERS * (log_weights - log_weights.max()), -600))
        useful = tempered.sum(axis=1) ** 2 / (tempered**2).sum(axis=1) >= _SCOUTS / 3
        choice = int(np.argmax(useful)) if useful.any() else len(useful) - 1
        weights = tempered[choice] / tempered[choice].sum()
        centre = scores @ weights
        apart = scores - centre[:, None]
        # A little of the old width stays, so that a lucky few cannot shrink it to nothing.
        scale = 0.85 * (apart * weights) @ apart.T + 0.1 * proposal.root @ proposal.root.T
        proposal = _Proposal(centre, np.linalg.cholesky(scale))
        if choice <= 1:
            break
    return proposal


def posterior_of(
    prior: Prior, log_likelihood: LogLikelihood, rough_life: float, may_speed_up: bool, watch: Watch
) -> Process:
    """Even wear and wear that changes its speed are sampled apart, and mixed by how well each explains the readings."""
    size = len(prior.free)
    centre, widths = np.zeros(size), np.ones(size)
    if "life" in prior.free:
        median, error = prior.usual["life"]
        centre[0], widths[0] = np.log(rough_life / median) / error, min(0.5 / error, 1)
    proposal = _adapted(prior, log_likelihood, _Proposal(centre, np.diag(widths)), watch)
    samples = [(_sample(prior, log_likelihood, proposal, _FINAL), EVEN_CHANCE)]
    if may_speed_up:
        prior, root = replace(prior, free=(*prior.free, "speed_up")), 0.7 * np.eye(size + 1)
        root[:size, :size] = 1.2 * proposal.root
        proposal = _adapted(prior, log_likelihood, _Proposal(np.r_[proposal.centre, 0], root), watch)
        samples.append((_sample(prior, log_likelihood, proposal, _FINAL), 1 - EVEN_CHANCE))
    process = Process(*np.concatenate([sample.process for sample, _ in samples], axis=1))
    weights = normalised(np.concatenate([sample.log_weights + np.log(chance) for sample, chance in samples]))
    order = np.argsort(process.rate, kind="stable")
    return process.take(order[np.searchsorted(np.cumsum(weights[order]), (np.arange(DRAWS) + 0.5) / DRAWS)])


def typical_of(process: Process) -> Process:
    """One guess, with the median of each quantity."""
    return Process(*floats(np.median(process, axis=1))[:, None])
