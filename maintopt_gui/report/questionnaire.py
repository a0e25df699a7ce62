"""The paper questionnaire as a PDF. Like the interview, it offers no number."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QPointF
from PySide6.QtGui import QAbstractTextDocumentLayout, QColor, QPainter, QPalette, QTextDocument

from maintopt.views.drawing.page import shortened, text
from maintopt.views.interview.paper import REASON, Section
from maintopt.views.interview.questions import Ask
from maintopt_gui.plots.painter import pixel_font
from maintopt_gui.report.pdf_file import pdf_file

# In pixels at 96 to the inch. The height also fits US Letter.
_LEFT, _TOP, _WIDTH, _BOTTOM = 60.0, 50.0, 674.0, 1010.0
_BOX = 'style="border:1px solid #555"'
_INTRODUCTION = (
    "Answer alone, from what you have seen, and look nothing up. There are no wrong answers, and this is not an "
    "appraisal. Leave out a part that you do not know. When you have answered, read your numbers once more."
)


def _line(mark: str, ask: Ask) -> str:
    start = f'<tr><td width="44" valign="middle"><b>{mark}</b></td>'
    if ask.choices:
        boxes = "".join(
            f"<br>{place} [&nbsp;&nbsp;&nbsp;] {text(words)}" for place, (_, words) in enumerate(ask.choices, 1)
        )
        return f'{start}<td colspan="3">{text(ask.prompt)} Tick one.{boxes}</td></tr>'
    if ask is REASON:
        return f'{start}<td colspan="3" {_BOX}><span style="color:#555">{text(ask.prompt)}</span><br><br></td></tr>'
    unit = text(shortened(ask.unit, 12))
    box = f'<td width="100" {_BOX}>&nbsp;</td><td width="84" valign="middle">{unit}</td>'
    return f'{start}<td valign="middle">{text(ask.prompt)}</td>{box}</tr>'


def _section(section: Section) -> str:
    asks = [*section.asks, *[REASON] * section.has_reason]
    notes = "<br>".join(text(shortened(" ".join(note.split()), 900)) for note in section.notes)
    lines = "".join(_line(section.mark_of(index), ask) for index, ask in enumerate(asks))
    return (
        f'<p style="font-size:15px;margin:0"><b>{section.mark}&nbsp; {text(shortened(section.title, 400))}</b></p>'
        + (f'<p style="margin:3px 0 0 0">{notes}</p>' if notes else "")
        + f'<table width="100%" cellspacing="4" cellpadding="5">{lines}</table>'
    )


def _laid_out(html: str) -> QTextDocument:
    document = QTextDocument()
    document.setDefaultFont(pixel_font(12))
    document.setDocumentMargin(0)
    document.setHtml(html)
    document.setTextWidth(_WIDTH)
    return document


def _draw(painter: QPainter, document: QTextDocument, top: float) -> float:
    context = QAbstractTextDocumentLayout.PaintContext()
    palette = QPalette()
    palette.setColor(QPalette.ColorRole.Text, QColor("black"))  # whatever the window's theme
    context.palette = palette
    painter.save()
    painter.translate(QPointF(_LEFT, top))
    document.documentLayout().draw(painter, context)
    painter.restore()
    return top + document.size().height() + 14


def write_questionnaire(title: str, sections: Sequence[Section], path: Path) -> None:
    opening = f'<p style="font-size:22px;margin:0"><b>{text(shortened(title, 120))}</b></p><p>{_INTRODUCTION}</p>'

    def head(page: int) -> float:
        """On every page, since sheets come apart."""
        return _draw(painter, _laid_out(f"Name or role {'_' * 44} &nbsp; Date {'_' * 18} &nbsp; Page {page}"), _TOP)

    with pdf_file(path, title) as (writer, painter):
        page, top = 1, head(1)
        for block in map(_laid_out, (opening, *map(_section, sections))):
            if top + block.size().height() > _BOTTOM:
                writer.newPage()
                page += 1
                top = head(page)
            top = _draw(painter, block, top)
