"""No name survives in an anonymised study, wherever and however it was written. The names here are placeholders."""

import msgspec
import pytest

from maintopt import Records, Study, analyze
from maintopt.files.study_file import encode_study
from maintopt.study import Calibration, Component, Question, Readings, Renewal, Wear
from maintopt.study.edits import with_names
from maintopt.study.experts.anonymity import anonymised, remaining_text
from maintopt.study.experts.elicitation import Draft, Elicitation
from maintopt.study.experts.judgments import (
    Counted,
    Defects,
    Histogram,
    Quantiles,
    Revision,
    ThreePoint,
    Trend,
    Warnings,
)
from maintopt.study.experts.name_masks import NameMask
from maintopt.study.experts.panel import Expert, Interview
from maintopt.study.planning import Adopted, Package, PlanSettings, Task
from maintopt.study.recorded.imports import Asset, ImportRecipe, Mapping, Move, Orders, Origin, Rule, Verdict
from maintopt.study.settings import Pool
from maintopt.study.study import Mode
from studies import example

NAMES = ["Given Surname", "Öther van Fämily", "张三", "Second Surname", "Li Si", "Имя Фамилия", "山田 太郎", "E17"]
MASK = NameMask({name: f"<{number}>" for number, name in enumerate(NAMES)})


@pytest.mark.parametrize(
    ("text", "masked"),
    [
        ("Given SURNAME said so", "<0> said so"),
        ("SURNAME, Given; surname second", "<0>; <3>"),
        ("Dr. G. Surname's pump", "<0>'s pump"),
        ("Surname, G. agrees", "<0>. agrees"),
        ("Surname agrees. Given does not.", "an expert agrees. <0> does not."),
        ("Given, Second and Li", "<0>, <3> and <4>"),
        ("given.surname@example.com, (gs77@example.org).", "[e-mail address], ([e-mail address])."),
        ("gsurname, givensurname, given_surname2, AskGiven", "<0>2, Ask<0>"),
        ("van FAMILY, Faemily or Fa\u0308mily took the van", "<1> or <1> took the van"),
        ("Fämilys Pumpe, Familyovi", "<1> Pumpe, <1>"),
        ("ＧＩＶＥＮ or Gi\xadven or G.S.", "<0> or <0> or <0>"),
        ("据张三说，张工和老张都同意", "据<2>说，<2>和<2>都同意"),
        ("请问Given和LI si，或a@example.cn了解", "请问<0>和<4>，或[e-mail address]了解"),
        ("ФАМИЛИЯ имя", "<5>"),
        ("山田さんと太郎、山田太郎", "<6>さんと<6>、<6>"),
        ("e17 and E170", "<7> and E170"),
        ("A lid, a silo, 一张纸, forgiven, 3 @ 5.50 and Dr Who.", None),
    ],
)
def test_a_name_is_masked_however_it_is_written(text, masked):
    assert MASK(text) == (masked or text)


def test_aliases_that_change_places_are_not_masked_twice():
    mask = NameMask({"Expert B": "Expert A", "Expert A": "Expert B"})
    assert mask("Expert A doubts EXPERT B, an expert. A pump.") == "Expert B doubts Expert A, an expert. A pump."


WHO, TEXT = "Given Surname", "ask SURNAME, kept"
VALIDATED = {("PlanSettings", "date"), ("Package", "first_stop"), ("Origin", "rows"), ("Mapping", "codes")}
VALIDATED |= {("Readings", "date"), ("InEffect", "date")}


def wordy_study():
    """A name in every field that takes text."""
    numbers = {
        ThreePoint: {"low": 1, "mode": 2, "high": 3, "maximum": 4},
        Histogram: {"width": 1, "counts": (30, 30, 40)},
        Quantiles: {"values": (1, 2, 3)},
        Defects: {"every": 9, "shortest": 1, "longest": 2},
        Trend: {"low": 1, "high": 2},
        Counted: {"units": 4, "failures": 1, "period": 2},
        Warnings: {"mean_life": 5, "warned": 3},
    }
    answers = [kind(expert=WHO, rationale=TEXT, **fields) for kind, fields in numbers.items()]
    answers = [each.but(history=(Revision(TEXT, each),)) for each in answers]
    asked = {
        "failure_definition": TEXT,
        "pool": Pool(weights={WHO: 1}, left_out=(WHO,)),
        "elicitation": Elicitation((Draft(answers[1]),), tuple(answers[3:]), (WHO, TEXT), (answers[2],)),
    }
    orders = Orders((1,), (TEXT,), (1,), **dict.fromkeys(("mode", "number", "text", "position"), (TEXT,)))
    part = Component(
        TEXT,
        description=TEXT,
        judgments=(answers[0],),
        records=Records([1, 2], ["failure"] * 2, unit=[TEXT, TEXT.lower()], mode=[TEXT, "Surname"]),
        modes=(Mode(TEXT, judgments=(answers[1],), **asked), Mode(TEXT.lower(), judgments=(answers[2],))),
        time_unit=TEXT,
        adopted=Adopted(1, TEXT, TEXT, accepted_doubts=(TEXT,)),
        task=Task(TEXT, TEXT),
        group=TEXT,
        origin=Origin(
            TEXT,
            TEXT,
            orders=orders,
            gone=(TEXT, WHO),
            positions=(TEXT,),
            unnamed=(TEXT,),
            cost_source="mean of Surname's orders",
        ),
        **asked,
    )
    readings = Readings((TEXT,), (1,), (1,), (TEXT,), renewals=(Renewal(TEXT, 1),))
    mapping = Mapping(
        **dict.fromkeys(("match", "until", "time_unit", "source_unit"), TEXT),
        **dict.fromkeys(("unused", "left_out"), (TEXT,)),
        **{key: {TEXT: True} for key in ("done", "retired")},
        fitted={TEXT: 2},
        ends={TEXT: "all"},
        on_all={TEXT: True},
        new={TEXT: "2020-01-01"},
        words={"renewing": (TEXT,)},
        verdicts=(Verdict(TEXT, 1, TEXT, TEXT, "repair", TEXT),),
        columns={"time": TEXT},
        codes={TEXT: "failure"},
        rules=(Rule(TEXT, (TEXT,), (TEXT,)),),
        moves=(Move((TEXT,), TEXT),),
    )
    return Study(
        (part, Component(TEXT.lower(), model=Wear(unit=TEXT), readings=readings)),
        **dict.fromkeys(("title", "notes", "time_unit", "currency", "downtime_unit"), TEXT),
        experts=(Expert(WHO, TEXT, TEXT, TEXT),),
        calibration=Calibration(questions=(Question(TEXT, 1, answers={WHO: (1, 2, 3)}, about=TEXT),)),
        interviews=(Interview(WHO, (TEXT,), subject=TEXT, typed_as=TEXT, asked_in=TEXT),),
        plan=PlanSettings(
            packages=(Package(TEXT, (TEXT, TEXT.lower())),), headers={"part": TEXT}, prepared_by=TEXT, approved_by=TEXT
        ),
        imports=(
            ImportRecipe(
                TEXT,
                (TEXT,),
                mapping,
                (TEXT,),
                assets={TEXT: Asset(1, 1)},
                meter_unit=TEXT,
                others=orders,
                later_files=(TEXT,),
            ),
        ),
    )


def text_fields(kind, owner, seen):
    """Every field below `kind` whose type takes any text."""
    if isinstance(kind, msgspec.inspect.StrType):
        yield owner
    elif isinstance(kind, msgspec.inspect.StructType):
        if kind.cls not in seen:
            seen.add(kind.cls)
            for field in kind.fields:
                yield from text_fields(field.type, (kind.cls.__name__, field.name), seen)
    else:
        for key in ("type", "types", "item_type", "item_types", "key_type", "value_type"):
            inner = getattr(kind, key, ())
            for each in inner if isinstance(inner, tuple) else (inner,):
                yield from text_fields(each, owner, seen)


def texts(value, owner=None):
    if isinstance(value, str):
        yield owner, value
    elif isinstance(value, msgspec.Struct):
        for name in value.__struct_fields__:
            yield from texts(getattr(value, name), (type(value).__name__, name))
    elif isinstance(value, Records):
        yield from texts((value.unit_names, value.mode_names), owner)
    elif isinstance(value, tuple | dict):
        for each in value.items() if isinstance(value, dict) else value:
            yield from texts(each, owner)


def test_the_wordy_study_has_a_name_in_every_text_field():
    """A new text field fails here until it is added above, and then below until it is anonymised."""
    named = {owner for owner, text in texts(wordy_study()) if "surname" in text.lower()}
    fields = set(text_fields(msgspec.inspect.type_info(Study), None, set()))
    assert len(fields) > 60 and fields - named <= VALIDATED


@pytest.mark.parametrize("keeps_text", [True, False])
def test_no_field_keeps_a_name_and_all_that_remains_is_listed(keeps_text):
    result = anonymised(wordy_study(), keeps_text)
    written = b"".join(encode_study(result)).decode().lower()
    assert "surname" not in written and "given" not in written
    listed = "\n".join(remaining_text(wordy_study(), keeps_text))
    left = {(owner, text) for owner, text in texts(result) if "kept" in text}
    assert all(text in listed for _, text in left)
    prose = {"rationale", "notes", "description", "failure_definition", "reason", "text", "title"}
    assert prose & {field for (_, field), _ in left} == (prose if keeps_text else set())


def test_names_that_differed_still_differ_and_references_follow():
    result = anonymised(wordy_study())
    part, names = result.components[0], tuple(each.name for each in result.components)
    assert len(set(names)) == len(set(part.records.unit_names)) == 2 and result.plan.packages[0].parts == names
    assert part.origin.are_gone(part.records.unit_names) == [True, False]
    assert part.records.mode_names[0] == part.modes[0].name and result.calibration.questions[0].about == part.name


@pytest.mark.parametrize("keeps_text", [True, False])
@pytest.mark.parametrize("name", ["plant", "fleet"])
def test_anonymising_changes_no_result(name, keeps_text):
    study = example(name).but(experts=(*example(name).experts, Expert("Month Hour Seal")))
    study = with_names(study, {"Expert A": "Pump Fitter"})
    result = anonymised(study, keeps_text)
    assert result.time_unit == study.time_unit
    before, after = ([analyze(part, one).decision for part in one.components] for one in (study, result))
    assert any(before)
    assert [each and (each.interval, each.cost_rate) for each in before] == [
        each and (each.interval, each.cost_rate) for each in after
    ]
