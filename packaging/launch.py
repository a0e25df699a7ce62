"""Sets MaintOpt up in an environment of its own, and runs it. Only the first run needs a network.

python packaging/launch.py [STUDY]                       the window
python packaging/launch.py test [PYTEST OPTIONS]         the tests, on all cores; -n0 runs them in one process
python packaging/launch.py COMMAND [OPTIONS]             analyze, import, weigh, plan, review or report, with no display
python packaging/launch.py benchmark [--peers]           speed and memory, beside their baselines
python packaging/launch.py pictures                      the manual's pictures
python packaging/launch.py bundle                        a folder that runs without Python
python packaging/launch.py wheelhouse                    wheels for an offline pip install
python packaging/launch.py tool NAME [OPTIONS]           ruff, mypy, lint-imports or python
"""

import os
import subprocess
import sys

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("MaintOpt needs Python 3.11 or later. Install that, and run this command with it.")

from environment import CONSTRAINTS, ROOT, prepared
from system_packages import ensure_qt_libraries, has_display, install_or_explain


def run(arguments: list[str]) -> int:
    command, rest = (arguments[0], arguments[1:]) if arguments else ("", [])
    if command in ("-h", "--help"):
        print(__doc__)
        return 0
    if command in ("analyze", "import", "weigh", "plan", "review", "report"):
        if command == "report":
            ensure_qt_libraries(window=False)
        return subprocess.call([prepared(), "-P", "-m", "maintopt.cli", *arguments])
    if command == "test":
        ensure_qt_libraries(window=False)
        on_all_cores = ("--numprocesses=auto", "--dist=worksteal")
        return subprocess.call([prepared(), "-P", "-m", "pytest", *on_all_cores, *rest], cwd=ROOT)
    if command == "benchmark":
        ensure_qt_libraries(window=has_display())
        python = prepared("peers") if "--peers" in rest else prepared()
        return subprocess.call([python, "-m", "benchmarks", *rest], cwd=ROOT / "tests")
    if command == "pictures":
        ensure_qt_libraries(window=False)
        return subprocess.call([prepared(), "-m", "pictures"], cwd=ROOT / "tests")
    if command == "bundle":
        ensure_qt_libraries(window=True)
        install_or_explain(programs={"objdump": "binutils"})
        return subprocess.call([prepared("bundle"), ROOT / "packaging" / "bundle.py"])
    if command == "wheelhouse":
        return subprocess.call(
            [prepared(), "-P", "-m", "pip", "wheel", "-c", CONSTRAINTS, "-w", ROOT / "wheelhouse", ROOT]
        )
    if command == "tool" and rest:
        return subprocess.call([prepared("lint").with_name(rest[0]), *rest[1:]], cwd=ROOT)
    ensure_qt_libraries(window=has_display())
    python = prepared()
    if not has_display() and "QT_QPA_PLATFORM" not in os.environ and not command.startswith("--"):
        sys.exit(
            "MaintOpt is set up, but there is no display for its window. Try: python packaging/launch.py analyze STUDY"
        )
    return subprocess.call([python, "-P", "-m", "maintopt_gui", *arguments])


if __name__ == "__main__":
    try:
        sys.exit(run(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
