import errno
import hashlib
import json
import os
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import maintopt
from maintopt import InputError, Records, Study, analyze, load_study, save_study, summarize
from maintopt.files.study_file import checksum, decode_study, encode_study
from maintopt.study import FORMAT, base
from maintopt_resources import EXAMPLES
from strategies import mutations
from studies import SAMPLES, censored_lives, example, example_path, part


def holds(whole, piece):
    if isinstance(piece, dict):
        return all(key in whole and holds(whole[key], value) for key, value in piece.items())
    if isinstance(piece, list):
        return len(whole) == len(piece) and all(map(holds, whole, piece))
    return whole == piece


@pytest.mark.parametrize("version", range(1, FORMAT + 1))
def test_a_sample_of_each_format_opens_whole(version):
    path = SAMPLES / f"format-{version}.maintopt"
    study = load_study(path)
    assert holds(json.loads(b"".join(encode_study(study))), json.loads(path.read_bytes()) | {"format": FORMAT})
    assert all(analyze(part, study).decision for part in study.components)


@pytest.mark.parametrize("each", EXAMPLES, ids=lambda each: each.file)
def test_every_example_is_decided_and_says_where_it_is_from(each):
    study = load_study(each.path)
    assert study.notes and all(analyze(part, study).decision for part in study.components)


def with_part(**fields):
    return json.dumps({"format": 1, "components": [{"name": "Seal", **fields}]}).encode()


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (with_part(unitz=3), r"components\[0\].*'unitz'.*'units'"),
        (with_part(records={"time": [3, -1], "event": ["failure"] * 2}), "'time' of record 2"),
        (with_part(records={"time": [3], "event": ["broke"]}), "'broke'"),
        (with_part(records={"time": [3, 4], "event": ["failure"]}), "'event' has 1 values"),
        (with_part(judgments=[{"kind": "histogram", "expert": "A", "width": 1, "counts": [1, 2, 3]}]), "total 6"),
        (with_part(policy={"kind": "inspection"}), "does not go with"),
        (with_part(policy={"cost": {"failure": -1}}), "'failure' is -1"),
        (b'{"format": 99, "components": []}', "newer MaintOpt"),
        (b'{"format": 1,\n"components": [', "damaged.*line 2"),
        (b'{"format": 1, "title": "a", "title": "b", "components": []}', "twice"),
        (b'{"format": 1, "title": ' + b"[" * 100_000, "nests|damaged"),
        (json.dumps({"format": 1, "components": [{"name": "x"}] * 10_001}).encode(), "limit is 10,000"),
    ],
    ids=range(12),
)
def test_bad_studies_are_refused_with_their_place(data, words):
    with pytest.raises(InputError, match=words):
        decode_study(data)


@pytest.mark.parametrize("sample", sorted(SAMPLES.glob("*.maintopt")), ids=lambda path: path.stem)
@given(data=st.data())
def test_a_damaged_study_opens_or_is_refused(sample, data):
    try:
        study = decode_study(data.draw(mutations(sample.read_bytes())))
    except InputError as error:
        assert str(error).strip().endswith((".", "?"))
    else:
        assert decode_study(b"".join(encode_study(study))) == study


@pytest.mark.parametrize("ending", [b"\n", b"\r\n", b""])
def test_long_columns_round_trip_however_the_lines_end(ending):
    records = censored_lives(120_000)
    named = Records.from_codes(records.time, records.event, unit=np.arange(120_000) % 2, unit_names=('], "a', "b\n"))
    study = Study((part(records=named), part(records=records.take(slice(60_000)))))
    data = b"".join(encode_study(study)).replace(b"\n", ending)
    assert decode_study(data) == study
    with pytest.raises(InputError, match="damaged"):
        decode_study(data.replace(b'"running",', b'"running" ', 1))


def test_an_oversized_file_is_refused_unread(tmp_path):
    with (tmp_path / "huge.maintopt").open("wb") as file:
        file.truncate(base.MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="limit is 500 MB"):
        load_study(tmp_path / "huge.maintopt")


@pytest.mark.parametrize(("code", "words"), [(errno.ENOSPC, "disk is full"), (errno.EACCES, "read-only")])
def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch, code, words):
    path = tmp_path / "study.maintopt"
    save_study(example("fleet"), path)

    def refuse(_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(os, "fsync", refuse)
    with pytest.raises(InputError, match=words):
        save_study(Study(()), path)
    assert load_study(path) == example("fleet") and list(tmp_path.iterdir()) == [path]


def test_the_checksum_is_that_of_the_saved_file(tmp_path):

    save_study(example("plant"), tmp_path / "plant")
    assert checksum(example("plant")) == hashlib.sha256((tmp_path / "plant").read_bytes()).hexdigest()


def test_analyze_prints_the_librarys_results(command):
    study = example("histograms")
    status, output, _ = command("analyze", example_path("histograms"), "--json", "--at", "6,12")
    assert status == 0
    assert json.loads(output) == {"components": [summarize(analyze(study.components[0], study), [6, 12])]}
    assert (
        "Component: replace at about 13 months. Any interval from" in command("analyze", example_path("histograms"))[1]
    )


def test_an_incomplete_part_is_no_error_but_a_bad_file_is(tmp_path, command):
    (tmp_path / "study").write_bytes(with_part())
    status, output, _ = command("analyze", tmp_path / "study", "--json")
    found = json.loads(output)["components"][0]
    assert (status, found["decision"], found["notices"][0]["code"]) == (0, None, "needs_information")
    status, output, error = command("analyze", tmp_path / "missing")
    assert (status, output) == (2, "") and "does not exist" in error


def test_the_library_loads_no_qt():
    code = "import sys, maintopt.cli; sys.exit(any('PySide' in name for name in sys.modules))"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_the_public_names_stay():
    released = (
        "Cancelled Component Costs DelayTime Dirichlet Histogram InputError Moments Policy Pool PowerLaw RandomSign "
        "Records Study ThreePoint Weibull __version__ analyze load_study save_study summarize"
    )
    assert set(released.split()) <= set(maintopt.__all__)
