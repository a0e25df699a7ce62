"""Which orders renew a part. The texts are made up, and model-labelled."""

import pytest

from maintopt.errors import InputError
from maintopt.files.importing.orders.texts.lexicon import lexicon_with, read_words
from maintopt.files.importing.orders.texts.sorting import Sorter
from maintopt.study.recorded.imports import Role

RENEWALS = {
    "pump": """Replace pump | PUMP CHANGEOUT | c/o pump R.H. | C/OUT No.2 pump - warranty | Pump seized - change out
        R&R hyd. pump | remove and replace pump | removed & replaced feed pump | Replacement of the pump
        repalce pump
        Pump needs replacing | pump to be replaced | new pump fitted | Fit new pump | install replacement pump
        swap out pump assy | replace pump and coupling | replace coupling and pump | replace pump due to seal failure
        pump leaking, replaced with spare | Check noise and replace pump | replace pump hydraulic | chnage out pump
        replace pump @ 12000 hrs | replace pump - seal leaking | replace pump leaking oil | P-101A pump replaced
        replace piston pump | replace seal water pump | pump not working replace | Renew pump on engine
        pump replaced seal checked | TK12-pump change-out | exchange pump complete | 8000 hr replace pump
        replace pump, flush system | replace charge pump | remove pump for replacement | rpl pump | New pump
        replace fuel pump r/h engine | replace pump/motor | change out - pump | pump u/s. replaced""",
    "tyre": """change pos 3 tyre | replace position 1 and 2 tyres | fit 2 new front tyres | change out tyre worn
        replace tyres and rims | change flat tyre pos 4 | replace set of tyres | replace 4 x tyres""",
    "bearing": """replace bearings pump 2 | change DE bearing on motor | replace motor bearing
        bearing noisy - replace""",
    "final drive": "LH final drive change out | replace final drives | c/o r/h/s final drive (metal in oil)",
    "valve": "replace check valve | replace solenoid valve | change out relief valve on pump | renew drain valve",
    "pumpe, *pumpe": """Pumpe getauscht | Austausch der Pumpe | Pumpe defekt, erneuert | Hydraulikpumpe gewechselt
        Pumpenwechsel | neue Pumpe eingebaut | Pumpe 2 tauschen wegen Lagerschaden | Pumpe und Kupplung ersetzt
        Pumpe am Motor ausgetauscht | Pumpe getauscht Dichtung geprüft | Pumpe neu | defekte Pumpe links ersetzen""",
    "radsatz*": "Radsatztausch Drehgestell 2 | Radsätze gewechselt | Radsatz verschlissen - Tausch",
    "starter": "rem/repl starter, would not crank | mount and install new starter | replace 3/4 starter",
    "brush": "replace carbon brushes on traction motor | pantograph brush renewal",
}
NO_RENEWALS = {
    "pump": """Replace pump guard | replace filter on RH pump | repair oil leak on pump | check pump noise
        pump leaking
        change pump oil | pump oil change | replace seal pump 2 | replace o-ring main pump | seal on pump replaced
        replace pump pressure switch | replace pump check valve | Pump 2 - replace seal | do not replace pump
        pump changeout cancelled | prepare for pump change out | order new pump | inspect after pump replacement
        new pump leaking | refit pump | reseal pump | replace pump drive coupling | replace pump motor
        pump not replaced
        replace pump to tank hose | replace pump and motor bearings | replace pump suction | replace pump mech. seal
        pump change over valve stuck | replace hose / pump | rebuild spare pump | replace pump gaurd
        charge pump fault
        remove pump and replace gasket | pump bearing replacement | replace pump wear ring | replace pump flibbet""",
    "engine": """change engine and transmission oil | replace engine exhaust | replace turbo engine
        engine oil & filters changed
        replace eng. mounts | replace starter LH engine | replace engine temp sender | tune engine
        replace engine door""",
    "tyre": "rotate tyres | replace tyre valve | check tyre pressures | change tyre sensor | repair tyre",
    "pumpe, pumpe*": """Dichtung an Pumpe getauscht | Pumpendichtung erneuert | Ölwechsel Pumpe | Pumpe geprüft
        Pumpe undicht
        Pumpe nicht getauscht | Pumpe neu eingestellt | Motor der Pumpe getauscht | Pumpe prüfen, Lager tauschen
        Lagerwechsel Pumpe 2 | Pumpenmotor ersetzt | Pumpe: Filter gewechselt | neue Pumpe bestellt""",
    "cylinder": "replace grease line clam cylinder | replace valve boom cylinder | replace cylinder head",
    "tür": "Türantrieb getauscht | Tür 3 Taster erneuert | Tür eingestellt | Scheibe Tür 2 ersetzt",
}


def sorter(terms, words=None, **options):
    return Sorter(lexicon_with(words or {}), [term.strip() for term in terms.split(",") if term], **options)


def texts(listed):
    return [text.strip() for line in listed.splitlines() for text in line.split("|")]


@pytest.mark.parametrize("terms", RENEWALS)
def test_renewals_are_found(terms):
    sort = sorter(terms)
    assert [(text, sort(text).reason) for text in texts(RENEWALS[terms]) if sort(text).role != Role.RENEWAL] == []


@pytest.mark.parametrize("terms", NO_RENEWALS)
def test_other_work_is_no_renewal(terms):
    assert [text for text in texts(NO_RENEWALS[terms]) if sorter(terms)(text).role == Role.RENEWAL] == []


@pytest.mark.parametrize(
    ("text", "role", "word"),
    [
        ("repair oil leak RH engine", Role.REPAIR, "repair"),
        ("change engine oil", Role.REPAIR, "oil"),
        ("replace engine bay lights", Role.OTHER, "lights"),
        ("replace fuel pump r/h engine", Role.OTHER, "pump"),
        ("engine door latch broken", Role.OTHER, "latch"),
        ("engine changeout", Role.RENEWAL, "changeout"),
    ],
)
def test_the_reason_names_the_deciding_word(text, role, word):
    found = sorter("engine")(text)
    assert found.role == role and f"“{word}”" in found.reason and found.is_sure


@pytest.mark.parametrize(
    ("text", "positions", "amount"),
    [
        ("replace L / H roller", {"left"}, 0),
        ("c/o rh no-3 roller", {"right", "3"}, 0),
        ("replace rollers 6&7", {"6", "7"}, 0),
        ("replace l & r rollers", {"left", "right"}, 0),
        ("replace 2 rollers", set(), 2),
        ("replace rollers x 5 @ 40 hrs", set(), 5),
        ("roller failed - RH - replace", {"right"}, 0),
        ("replace roller and LH hose", set(), 0),
        ("Rolle vorne links getauscht", {"front", "left"}, 0),
    ],
)
def test_positions_and_amounts_are_read(text, positions, amount):
    found = sorter("roller, rolle")(text)
    assert (set(found.positions), found.amount, found.role) == (positions, amount, Role.RENEWAL)


def test_a_fault_alone_renews_only_a_part_that_is_never_mended():
    assert sorter("hose")("hose on boom burst")[::2][:2] == (Role.REPAIR, False)
    assert sorter("hose", throwaway=True)("hose on boom burst").role == Role.RENEWAL
    assert sorter("hose", throwaway=True)("hose clamp broken").role == Role.OTHER


def test_an_order_that_is_known_to_be_the_parts_need_not_name_it():
    sort = sorter("Gearbox")
    assert [sort(text).role for text in ("Replaced unit", "replace breather", "noisy")] == [0, 2, 1]


def test_a_site_adds_its_own_words(tmp_path):
    (path := tmp_path / "dutch.toml").write_text(
        'renewing = "vervangen"\npieces = ["pakking"]\npositions = "left=bakboord"', encoding="utf-8"
    )
    sort = sorter("pomp", read_words(path))
    assert sort("pomp bakboord vervangen")[:4:3] == (Role.RENEWAL, ("left",))
    assert sort("pomp pakking vervangen").role == Role.OTHER and sorter("pomp")("pomp vervangen").role != Role.RENEWAL
    for bad, said in (("verbs = 'a'", "no kind of word"), ("renewing = 3", "must hold words"), ("a b", "no file")):
        path.write_text(bad, encoding="utf-8")
        with pytest.raises(InputError, match=said):
            read_words(path)
