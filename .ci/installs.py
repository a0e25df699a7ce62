"""Checks each way of installing, away from the checkout: the bundle, a wheelhouse, and pip from a git URL."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
EXAMPLE = ROOT / "resources" / "maintopt_resources" / "examples" / "histograms.maintopt"


def check(title: str, programs: Path, scratch: Path) -> None:
    print(f"== {title}", flush=True)
    bare = {"PATH": str(scratch / "nothing"), "HOME": str(scratch), "LANG": "C.UTF-8"}
    report = scratch / "report.pdf"
    report.unlink(missing_ok=True)
    subprocess.run([programs / "maintopt-gui", "--self-test"], cwd=scratch, env=bare, check=True, timeout=600)
    subprocess.run(
        [programs / "maintopt", "report", shutil.copy(EXAMPLE, scratch), "-o", report],
        cwd=scratch,
        env=bare,
        check=True,
    )
    if not report.read_bytes().startswith(b"%PDF"):
        sys.exit(f"{title}: the report is not a PDF.")


def pip(python: Path | str, *arguments: str | Path) -> None:
    result = subprocess.run([python, "-P", "-m", "pip", "-q", *arguments], capture_output=True, text=True)
    if result.returncode:
        sys.exit(result.stdout[-3000:] + result.stderr[-3000:])


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        bundle = shutil.copytree(ROOT / "dist" / "MaintOpt", scratch / "bundle", symlinks=True)
        check("The bundle, with no Python on the path", bundle, scratch)
        wheels, programs = scratch / "wheelhouse", scratch / "environment" / "bin"
        pip(sys.executable, "wheel", "-c", ROOT / "packaging" / "constraints.txt", "-w", wheels, ROOT)
        subprocess.run([sys.executable, "-m", "venv", programs.parent], check=True)
        pip(programs / "python", "--isolated", "install", "--no-index", "--find-links", wheels, "maintopt")
        check("The wheel, from a wheelhouse", programs, scratch)
        pip(programs / "python", "uninstall", "-y", "maintopt")
        pip(programs / "python", "install", f"git+{ROOT.as_uri()}")
        check("pip from a git URL", programs, scratch)


if __name__ == "__main__":
    main()
