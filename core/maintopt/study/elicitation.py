"""What interviews leave with a part, besides the answers that count."""

from maintopt.study.base import Frozen
from maintopt.study.judgments import Judgment


class Elicitation(Frozen, frozen=True):
    drafts: tuple[Judgment, ...] = ()  # not confirmed, so they enter no pool
