"""Checks each way of installing, away from the checkout: the bundle, a wheelhouse, and pip from a git URL."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
EXAMPLES = ROOT / "resources" / "maintopt_resources" / "examples"
EXAMPLE = EXAMPLES / "histograms.maintopt"
# What the self-test does not reach with no display, and trimming must spare.
PLUGINS = (
    "iconengines/libqsvgicon",
    "imageformats/libqjpeg",
    "imageformats/libqsvg",
    "platforminputcontexts/libcomposeplatforminputcontextplugin",
    "platforminputcontexts/libibusplatforminputcontextplugin",
    "platforms/libqwayland",
    "platforms/libqxcb",
    "platformthemes/libqgtk3",
    "platformthemes/libqxdgdesktopportal",
    "wayland-decoration-client/libadwaita",
    "wayland-shell-integration/libxdg-shell",
)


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


def check_trimming(bundle: Path) -> None:
    plugins = bundle / "_internal" / "PySide6" / "Qt" / "plugins"
    for name in PLUGINS:
        needs = subprocess.check_output(["ldd", plugins / f"{name}.so"], text=True)
        if lost := [line for line in needs.splitlines() if "libQt" in line and str(bundle) not in line]:
            sys.exit(f"The bundle lacks what {name} needs: {lost}")
    for study in sorted(EXAMPLES.glob("*.maintopt")):  # between them, they use every model
        programs: tuple[list[str | Path], ...] = [bundle / "maintopt"], [sys.executable, "-P", "-m", "maintopt.cli"]
        if len({subprocess.check_output([*each, "analyze", study, "--json"]) for each in programs}) > 1:
            sys.exit(f"The bundle's results for {study.name} differ from the source's.")


def pip(python: Path | str, *arguments: str | Path) -> None:
    result = subprocess.run([python, "-P", "-m", "pip", "-q", *arguments], capture_output=True, text=True)
    if result.returncode:
        sys.exit(result.stdout[-3000:] + result.stderr[-3000:])


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        bundle = shutil.copytree(ROOT / "dist" / "MaintOpt", scratch / "bundle", symlinks=True)
        check("The bundle, with no Python on the path", bundle, scratch)
        check_trimming(bundle)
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
