"""Ten times the input. Each size runs in a process of its own, so that its peak memory is its own."""

import json
import subprocess
import sys
import time
from pathlib import Path

from benchmarks.measuring import ms, show
from maintopt import Study, Weibull, analyze, load_study, save_study, summarize
from maintopt.files.exports import records_sheet, save_sheet
from maintopt.files.importing import Mapping, convert, read_table
from maintopt.planning.plan import plan_row
from studies import PANEL, censored_lives, part


def peak_megabytes():
    """Linux only; the figure that getrusage gives would include the parent process's."""
    status = Path("/proc/self/status")
    return int(status.read_text().split("VmHWM:")[1].split()[0]) / 1000 if status.exists() else float("nan")


def records_job(path):
    study = Study((part(judgments=PANEL, records=convert(read_table(path), Mapping()).records),))
    save_study(study, path.with_suffix(".maintopt"))
    summarize(analyze(load_study(path.with_suffix(".maintopt")).components[0]))


def parts_job(path):
    study = load_study(path)
    return [plan_row(analyze(each, study), study.plan) for each in study.components]


def scaling(folder):
    for job, sizes in (("records", (100_000, 1_000_000)), ("parts", (100, 1000))):
        figures = []
        for size in sizes:
            path = folder / f"{job}-{size}.csv"
            if job == "records":
                save_sheet(records_sheet(censored_lives(size, scale=12)), path)
            else:
                save_study(
                    Study(tuple(part(model=Weibull(), records=censored_lives(30, seed=seed)) for seed in range(size))),
                    path,
                )
            figures.append(json.loads(subprocess.check_output([sys.executable, "-m", __name__, job, path])))
        (small_time, small_peak), (time_taken, peak) = figures
        work = "Import, save, open and analyse 1,000,000 records" if job == "records" else "Plan 1,000 parts"
        times, memory = time_taken / small_time, peak / small_peak
        show(
            work,
            f"{ms(time_taken)}, {times:.1f} times; {peak:.0f} MB, {memory:.1f} times",
            f"a tenth, {ms(small_time)}; {small_peak:.0f} MB",
            "at most 12 times; under 1 GB",
            max(times, memory) <= 12 and peak < 1000,
        )


if __name__ == "__main__":
    analyze(part(judgments=PANEL, records=censored_lives(30, scale=12)))  # loads what is imported on first use
    start = time.perf_counter()
    {"records": records_job, "parts": parts_job}[sys.argv[1]](Path(sys.argv[2]))
    print(json.dumps([time.perf_counter() - start, peak_megabytes()]))
