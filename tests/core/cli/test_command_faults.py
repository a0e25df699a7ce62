"""What the commands do about locks, byte-order marks and full disks."""

import subprocess
import sys
from pathlib import Path

import pytest

from maintopt import load_study
from maintopt.files.excalibur import read_excalibur
from maintopt.files.locks import StudyLock
from studies import example_path


def test_an_import_respects_a_lock_unless_told_to_take_over(command, tmp_path):
    (tmp_path / "seal.csv").write_text("time,event\n5,failure\n7,running\n")
    lock = StudyLock(tmp_path / "study.maintopt")
    lock.path.write_bytes(b"4711\nmaintopt-gui\nPLANT-PC-7\n\n\n")
    status, _, error = command("import", tmp_path / "seal.csv", "-o", lock.study)
    assert status == 2 and "PLANT-PC-7" in error and "--take-over" in error and not lock.study.exists()
    assert command("import", tmp_path / "seal.csv", "-o", lock.study, "--take-over")[0] == 0
    assert len(load_study(lock.study).components[0].records) == 2 and not lock.path.exists()


@pytest.mark.parametrize("encoding", ["latin-1", "utf-8-sig", "utf-16"])
def test_an_excalibur_file_is_read_in_the_encoding_that_it_announces(tmp_path, encoding):
    answers = f"* CLASS ASCII OUTPUT FILE. NQ=   3   QU=   5  50  95\n    1 Prüfer 1    1 {'Größe 2':>14} UNI 1 2 3\n"
    (tmp_path / "panel.dtt").write_text(answers, encoding=encoding)
    (tmp_path / "panel.rls").write_text(f"    1 {'Größe 2':>14}  2.5 UNI\n", encoding="latin-1")
    (question,) = read_excalibur(tmp_path / "panel.dtt").questions
    assert (question.text, question.truth, question.answers) == ("Größe 2", 2.5, {"Prüfer 1": (1, 2, 3)})


@pytest.mark.skipif(sys.platform != "linux", reason="needs a device that is always full")
@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_a_full_disk_on_standard_output_is_explained(flags):
    with Path("/dev/full").open("w") as full:
        command = [sys.executable, "-m", "maintopt.cli", "analyze", example_path("histograms"), *flags]
        result = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert result.returncode == 2 and "the disk is full" in result.stderr and result.stderr.count("\n") == 1


def test_running_out_of_memory_is_a_plain_message(command, monkeypatch):
    monkeypatch.setattr("maintopt.cli.plan.load_study", lambda _: bytes(2**62))
    status, _, error = command("plan", "plant.maintopt")
    assert status == 2 and "ran out of memory" in error
