"""Renaming, merging, anonymising and pasting: edits that touch a whole study."""

import pytest

from maintopt import InputError
from maintopt.files.study_file import encode_study
from maintopt.study.edits import with_component, with_judgment, with_names
from maintopt.study.experts.anonymity import anonymised
from maintopt.study.experts.exchange import incoming_answers, merged, questions_only
from studies import example, three_points

PLANT = example("plant")


def as_text(study):
    return b"".join(encode_study(study)).decode()


def test_renaming_an_expert_reaches_everything_and_cannot_collide():
    renamed = with_names(PLANT, {"Expert A": "Night fitter"})
    assert "Expert A" not in as_text(renamed)
    assert with_names(renamed, {"Night fitter": "Expert A"}) == PLANT
    with pytest.raises(InputError, match="already"):
        with_names(PLANT, {"Expert A": "Expert B"})


def test_the_exported_questions_hold_nothing_that_could_sway():
    text = as_text(questions_only(PLANT))
    assert "Shaft seal" in text and "Seals used last year" in text
    assert not [
        key for key in ("judgments", "records", "truth", "answers", "cost", "current_interval") if f'"{key}"' in text
    ]


def test_merging_shows_conflicts_and_keeps_the_answer_that_gives_way():
    theirs = questions_only(PLANT)
    seal = with_judgment(theirs.components[0], three_points("Expert B", 1, 2, 3))
    theirs = with_component(theirs, 0, with_judgment(seal, three_points("Expert D", 4, 5, 6)))
    incoming = incoming_answers(PLANT, theirs)
    assert [(each.expert, each.conflicts) for each in incoming] == [("Expert B", True), ("Expert D", False)]
    result = merged(PLANT, theirs, incoming, "2030-01-01")
    answer = result.components[0].judgment_of("Expert B")
    assert (answer.mode, answer.history[0].answer.mode) == (2, 22) and "Expert D" in result.expert_names


def test_anonymising_also_masks_names_in_free_text():
    study = with_names(PLANT, {"Expert C": "Turbine Foreman"}).but(notes="Ask Foreman about it.")
    text = as_text(anonymised(study))
    assert "Foreman" not in text and "Fitter" not in text and "Ask Expert C about it." in text
