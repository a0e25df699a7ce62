"""Counted failures, typed in or remembered by experts."""

import pytest

from maintopt import Count, Records, Study, analyze
from maintopt.errors import InputError
from maintopt.files.typed_counts import count_text, with_count_text
from maintopt.pooling.informed import informed
from maintopt.pooling.usage import why_unused
from maintopt.study import Calibration, new_part
from maintopt.study.experts.judgments import Counted
from maintopt.study.experts.replies import with_reply

STUDY, SEAL = Study(()), new_part("Seal")


@pytest.mark.parametrize(
    ("part", "text", "count"),
    [
        (SEAL, "12 of 40 in 3 years", Count(12, 1440, None, 40)),
        (SEAL.but(units=10, current_interval=24), "0 failed in 18", Count(0, 180, 24, 10)),
        (SEAL.but(current_interval=24), "3 of 5 in 1.5 years, run to failure", Count(3, 90, None, 5)),
        (SEAL, "3 among 5 in 7.5 months, changed at 2 years", Count(3, 37.5, 24, 5)),
        (SEAL.but(time_unit="hour", use_per_year=2000), "12 of 40 in 3 years", Count(12, 240_000, None, 40)),
    ],
)
def test_a_count_is_read_from_one_cell_and_written_back(part, text, count):
    typed = with_count_text(part, STUDY, text)
    assert typed.counts == (count,) and typed.units == count.units
    assert with_count_text(part, STUDY, count_text(typed, STUDY)) == typed


def test_a_new_text_replaces_the_typed_count_and_leaves_imported_ones():
    imported = Count(7, 300)
    part = with_count_text(SEAL.but(counts=(imported,)), STUDY, "12 of 40 in 3 years")
    assert with_count_text(part, STUDY, "5 in 1 year").counts == (Count(5, 480, None, 40), imported)
    assert with_count_text(part, STUDY, " ").counts == (imported,)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("12", "not a count"),
        ("12 in 3 years", "Among how many"),
        ("1.5 of 4 in 3", "whole"),
        ("1 of 4 in 0", "above 0"),
    ],
)
def test_a_count_that_lacks_something_says_what(text, complaint):
    with pytest.raises(InputError, match=complaint):
        with_count_text(SEAL, STUDY, text)


def remembered(*failures):
    part = SEAL
    for expert, count in zip("ABC", failures, strict=False):
        part = with_reply(part, Counted(expert=expert, units=40, period=36, failures=count))
    return part


def test_failures_that_two_experts_remember_count_once():
    once = informed(remembered(10, 14), Calibration(), [])
    assert once.counts == (Count(12, 1440, None, 40),) and informed(once, Calibration(), []) == once
    assert not why_unused(once, once.elicitation.answers[0], Calibration())


@pytest.mark.parametrize("known", [{"counts": (Count(11, 1400),)}, {"records": Records([9], ["failure"])}])
def test_remembered_failures_give_way_to_those_in_the_data(known):
    part = remembered(12).but(**known)
    assert informed(part, Calibration(), []) == part
    assert "already holds" in why_unused(part, part.elicitation.answers[0], Calibration())


def test_very_different_memories_are_a_doubt():
    assert analyze(remembered(2, 30)).has_notice("counts_disagree")
    assert not analyze(remembered(0, 3)).has_notice("counts_disagree")
