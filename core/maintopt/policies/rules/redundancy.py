"""Like devices that are tested together, and work as a group while enough of them do."""

import numpy as np
from scipy import special

from maintopt.numerics import Array, floats
from maintopt.study.settings import Redundancy


def group_out(group: Redundancy, one_out: Array) -> Array:
    """The chance that the group is out of action, from the same for one device."""
    common = (group.common_cause or 0) * one_out
    alone = one_out - common
    too_many = sum(
        special.comb(group.fitted, out) * alone**out * (1 - alone) ** (group.fitted - out)
        for out in range(group.spare + 1, group.fitted + 1)
    )
    return floats(common + (1 - common) * np.minimum(too_many, 1))
