"""A second round: the others' first answers without their names, and what changed."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import cast

import numpy as np

from maintopt.lifetimes import life_of
from maintopt.study import Component, Expert
from maintopt.study.experts.judgments import Judgment, Reply
from maintopt.study.experts.replies import first_answers, reply_of, topic_of
from maintopt.units import Units
from maintopt.views.drawing.chart import DASHES, Axis, Chart, Series, round_up
from maintopt.views.drawing.page import Fact, Grid
from maintopt.views.evidence.answer_kinds import answer_in_words


@dataclass(frozen=True)
class Others:
    chart: Chart | None
    voices: list[Fact]  # who, and what they said


def _nameless(roster: tuple[Expert, ...]) -> Callable[[str], str]:
    """Takes out whole names, and the capitalised words in them."""
    names = {each.name for each in roster}
    names |= {word for name in names for word in re.findall(r"\w{3,}", name) if word[0].isupper()} - {"Expert", "The"}
    wanted = "|".join(re.escape(name) for name in sorted(names, key=len, reverse=True) if len(name) > 1)
    return lambda text: re.sub(rf"(?<!\w)({wanted})(?!\w)", "[a colleague]", text) if wanted else text


def others_for(expert: str, part: Component, units: Units, roster: tuple[Expert, ...]) -> Others:
    """Always the first round, so that those who come later see what the first one saw."""
    answers, mask = first_answers(part, topic_of(part)), _nameless(roster)
    implied = {each.expert: life_of(cast("Judgment", each)) for each in answers if each.implies_a_life}
    lives = {name: life for name, life in implied.items() if life}

    def rank(answer: Reply) -> tuple[object, ...]:
        """By what was said, since the roster's order would tell who said it."""
        life = lives.get(answer.expert)
        return answer.expert != expert, life.percentile(50) if life else 0, answer.times, answer_in_words(answer, units)

    ordered = sorted(answers, key=rank)
    names = ["You", *(f"Colleague {count}" for count in range(1, len(ordered)))]
    voices = []
    for name, each in zip(names, ordered, strict=True):
        life = lives.get(each.expert)
        said = f"Half fail by {units.span(life.percentile(50))}." if life else answer_in_words(each, units)
        reason = each.rationale if each.expert == expert else mask(each.rationale)
        voices.append((name, f"{said}\n“{reason}”" if reason else said))
    if not lives:
        return Others(None, voices)
    ages = np.linspace(0, round_up(max(life.percentile(95) for life in lives.values())), 160)
    series = [
        Series(
            name,
            ages,
            100 * lives[each.expert].cdf(ages),
            place,
            dash=DASHES[1 + place % 3] if place else "solid",
            bold=not place,
        )
        for place, (name, each) in enumerate(zip(names, ordered, strict=True))
        if each.expert in lives
    ]
    return Others(
        Chart("Failed by each age", Axis(units.age_axis, float(ages[-1])), Axis("Parts of 100", 100), series), voices
    )


def rounds_grid(part: Component, units: Units) -> Grid:
    """Of those who finished a second round."""

    def said(answer: Reply) -> str:
        return f"{answer_in_words(answer, units)}\n{answer.rationale}".strip()

    rows = []
    for first in part.elicitation.first_round:
        if second := reply_of(part, first.expert, first.topic):
            rows.append([first.expert, said(first), "Kept it." if said(second) == said(first) else said(second)])
    return Grid(["Expert", "First round", "After seeing the others' answers"], rows)
