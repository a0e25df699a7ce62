"""Reports as PDF, HTML and xlsx. They use no widget, so they need no display."""

import os
import sys
from pathlib import Path

from PySide6.QtGui import QFontDatabase, QGuiApplication

from maintopt.errors import InputError
from maintopt.progress import UNWATCHED, Watch
from maintopt.study import Study
from maintopt_gui.report.content import Report
from maintopt_gui.report.pdf import write_pdf
from maintopt_gui.report.web_page import write_html
from maintopt_gui.report.workbook import write_workbook
from maintopt_gui.state.analyses import AnalysisCache

_WRITERS = {".pdf": write_pdf, ".html": write_html, ".htm": write_html, ".xlsx": write_workbook}


def write_report(
    study: Study,
    path: Path,
    anonymise: bool,
    cache: AnalysisCache,
    watch: Watch = UNWATCHED,
    keeps_text: bool = True,
    details: bool | None = None,
) -> None:
    write = _WRITERS.get(path.suffix.lower())
    if write is None:
        raise InputError(f"'{path.name}' is not a kind of report. End the name with .pdf, .html or .xlsx.")
    write(Report(study, anonymise, cache, watch, keeps_text, details), path)


def write_headless(
    study: Study, path: Path, anonymise: bool, keeps_text: bool = True, details: bool | None = None
) -> None:
    """For `maintopt report`."""
    if QGuiApplication.instance() is None:
        # Elsewhere the usual platform needs no display, and knows the system's fonts.
        if sys.platform not in ("win32", "darwin"):
            os.environ["QT_QPA_PLATFORM"] = "offscreen"
        QGuiApplication(["maintopt"])
    if path.suffix.lower() == ".pdf" and not QFontDatabase.families():
        raise InputError("This machine has no fonts, so a PDF would be blank. Install one, such as DejaVu Sans.")
    write_report(study, path, anonymise, AnalysisCache(), keeps_text=keeps_text, details=details)
