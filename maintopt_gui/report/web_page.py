"""The report as one HTML file that needs no other."""

import base64
from pathlib import Path

from maintopt.files.disk import replacing
from maintopt.views.drawing.chart import Chart
from maintopt.views.drawing.page import Grid, text
from maintopt_gui.plots.painter import chart_svg
from maintopt_gui.report.blocks import Block, Text, Tiles
from maintopt_gui.report.content import Report

_TAGS = {"title": "h1", "chapter": "h2", "heading": "h3"}
_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2530; background: #fff; max-width: 60em; margin: 2em auto;
       padding: 0 1em; overflow-wrap: anywhere }
h2 { margin-top: 2.2em; padding-top: .5em; border-top: 2px solid #0068a5 }
h2, h3 { break-after: avoid }
table { margin: 1em 0; overflow-wrap: break-word }
img { width: 29em; max-width: 100%; break-inside: avoid }
.lead { font-size: 1.1em; font-weight: 600 }
.subtitle { font-size: 1.15em; color: #56616d; margin-top: -.8em }
.alert { font-weight: 600; color: #b3261e }
.tiles { display: flex; flex-wrap: wrap; gap: .6em }
.tiles div { flex: 1 1 12em; padding: .7em 1em; border-radius: .5em; background: #edf4f9; color: #56616d }
.tiles strong { display: block; font-size: 1.6em; color: #1c2530 }
.note { margin: .4em 0 }
.small { font-size: .85em; color: #56616d }
"""


def _image(chart: Chart) -> str:
    drawing = base64.b64encode(chart_svg(chart, 420, 280)).decode()
    return f'<img alt="{text(chart.title)}" src="data:image/svg+xml;base64,{drawing}">'


def _html(block: Block) -> str:
    if isinstance(block, Text):
        tag = _TAGS.get(block.style, "p")
        return f'<{tag} class="{block.style}">{text(block.text)}</{tag}>'
    if isinstance(block, Grid):
        return block.html("#ccd2d8")
    if isinstance(block, Tiles):
        boxes = (
            f"<div>{text(each.label)}<strong>{text(each.figure)}</strong>{text(each.note)}</div>"
            for each in block.tiles
        )
        return f'<div class="tiles">{"".join(boxes)}</div>'
    return f"<div>{' '.join(map(_image, block.charts))}</div>"


def write_html(report: Report, path: Path) -> None:
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8", errors="replace") as file:
        file.write('<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">\n')
        file.write(f"<title>{text(report.title)}</title><style>{_STYLE}</style></head><body>\n")
        file.writelines(f"{_html(block)}\n" for block in report.blocks())
        file.write("</body></html>\n")
