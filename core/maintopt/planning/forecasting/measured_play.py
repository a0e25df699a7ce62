"""Measured wear played out over the horizon, from each unit's own readings."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from maintopt.models.wear.belief import Futures, WearBelief
from maintopt.numerics import Array, floats
from maintopt.planning.forecasting.lives import Indices
from maintopt.planning.forecasting.tally import Tally
from maintopt.policies.decision import Decision
from maintopt.policies.figures import action_level

if TYPE_CHECKING:
    from maintopt.planning.due import Due
    from maintopt.planning.forecasting.plays import Stage


@dataclass(frozen=True)
class WearStart:
    belief: WearBelief
    level: float  # the action level, as wear
    entries: Indices  # of the belief's units: those that the first simulated ones stand for
    since: Array  # their last readings
    replaces: Array  # whether their first job is a replacement

    @classmethod
    def of(cls, decision: Decision, due: "Due", entries: Indices) -> "WearStart | None":
        belief, level = decision.outlook.belief, action_level(decision)
        if not isinstance(belief, WearBelief):
            return None
        wear = 1.0 if level is None else belief.ruler.wear(level)
        if due.replaces is None:
            return cls(belief, wear, entries[:0], np.empty(0), np.empty(0))
        return cls(belief, wear, due.tags[entries].astype(np.intp), due.unseen[entries], due.replaces[entries])

    def crossings(self, stage: "Stage") -> Array:
        """For every history: when a reading would show the action level, and when it fails. NaN if it was not read."""
        times = np.full((2, len(stage.members), len(stage.ages)), np.nan)
        for place, futures in enumerate(self.belief.futures([self.belief.units[at] for at in self.entries])):
            drawn = futures.pick(stage.members).crossings(self.level, stage.random)
            times[:, :, place] = np.maximum(drawn - self.since[place], 0)
        return floats(times.reshape(2, -1))

    def new_units(self, stage: "Stage", run: Indices) -> Array:
        """The same for a new unit in each of these runs."""
        process = self.belief.typical if self.belief.certain else self.belief.process
        guesses = process.take(stage.members[run] % len(process.rate))
        return Futures.of_new(guesses, stage.random).crossings(self.level, stage.random)


def measured(stage: "Stage", tally: Tally) -> None:
    wear, (run, _, first) = stage.wear, stage.start()
    assert wear
    shows, fails = wear.new_units(stage, run)
    # A unit with no readings is anywhere on its way, and was found fit one interval before its first reading.
    lived = stage.random.random(len(run)) * shows + np.maximum(stage.interval - first, 0) * (first < tally.horizon)
    lived *= lived < fails
    read = wear.crossings(stage)
    shows, fails = np.where(np.isnan(read), [shows - lived, fails - lived], read)
    is_due = np.zeros(len(run), dtype=bool)
    is_due.reshape(-1, len(stage.ages))[:, : len(wear.entries)] = wear.replaces
    for _ in stage.rounds():
        passed = np.where(is_due, 0, np.maximum(np.ceil((shows - first) / stage.interval), 0))
        run, clock, first = stage.looked(tally, run, first, passed, fails, floats(~is_due))
        if not len(run):
            return
        (shows, fails), is_due = clock + wear.new_units(stage, run), np.zeros(len(run), dtype=bool)
