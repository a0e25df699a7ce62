"""A chart as a card: its title, its legend, its canvas, and a menu to copy or save it."""

from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import (
    QContextMenuEvent,
    QFont,
    QFontMetricsF,
    QGuiApplication,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QLabel, QMenu, QSizePolicy, QToolButton, QWidget

from maintopt.views.drawing.chart import Chart
from maintopt_gui.plots import shapes
from maintopt_gui.plots.canvas import Canvas
from maintopt_gui.plots.titles import fitted_title
from maintopt_gui.widgets import file_dialogs, theme
from maintopt_gui.widgets.layout import column, row
from maintopt_gui.workers.jobs import JobRunner

LOWEST = 140  # pixels
_KINDS = "PNG picture (*.png);;SVG drawing (*.svg);;Its data as CSV (*.csv);;Its data for Excel (*.xlsx)"


class _Title(QLabel):
    def __init__(self, card: QWidget) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._card, self._whole = card, ""

    def show_title(self, title: str) -> None:
        self._whole, font = title, self._card.font()
        font.setWeight(QFont.Weight.DemiBold)
        lines, font = fitted_title(title, font, self.width())
        self.setFont(font)
        self.setText("\n".join(lines))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_title(self._whole)


class _Legend(QWidget):
    chart: Chart | None = None

    def show_chart(self, chart: Chart | None) -> None:
        self.chart = chart
        height = shapes.legend_layout(chart, QFontMetricsF(self.font()), self.width() - 20)[1] if chart else 0
        self.setFixedHeight(round(height))
        if height:
            self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_chart(self.chart)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.chart:
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                shapes.paint_legend(painter, self.chart, theme.current(), QPointF(10, 1), self.width() - 20)


class ChartView(QWidget):
    def __init__(self, jobs: JobRunner, canvas: Canvas | None = None) -> None:
        super().__init__()
        self._jobs, self.canvas = jobs, Canvas() if canvas is None else canvas
        self._title, self._legend = _Title(self), _Legend()
        self.menu = QMenu(self)
        self.menu.addAction("Copy as a picture", self.copy)
        self.menu.addAction("Save as PNG, SVG or data…", self.save)
        self._more = QToolButton(autoRaise=True)
        self._more.setIcon(theme.icon("more"))
        self._more.setToolTip("Copy or save this plot")
        self._more.setAccessibleName("Copy or save this plot")
        self._more.clicked.connect(self._open_menu)
        top = row((self._title, 1), self._more)
        top.setContentsMargins(10, 2, 2, 0)
        self.setLayout(column(top, self._legend, (self.canvas, 1), spacing=0, margin=3))
        self.canvas.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setMinimumSize(150, LOWEST)

    def show_chart(self, chart: Chart) -> None:
        shown = self.canvas.chart
        if shown is None or chart.title != shown.title:
            self._title.show_title(chart.title)
            self.canvas.setAccessibleName(chart.title)
        if shown is None or shown.legend or chart.legend:
            self._legend.show_chart(chart)
        self.canvas.show_chart(chart)
        self.canvas.dim(False)

    def hide_menu_button(self) -> None:
        self._more.hide()

    def hide_title(self) -> None:
        self._title.hide()
        self._more.hide()

    def copy(self) -> None:
        from maintopt_gui.plots.painter import chart_image

        if chart := self.canvas.chart:
            self._jobs.submit("clipboard", lambda _: chart_image(chart), QGuiApplication.clipboard().setImage)

    def save(self) -> None:
        from maintopt_gui.plots.painter import save_chart

        chart = self.canvas.chart
        if chart and (path := file_dialogs.ask_to_save(self, "Save the plot", _KINDS, chart.title)):
            self._jobs.submit(path, lambda _: save_chart(chart, path), lambda _: None, essential=True)

    def _open_menu(self) -> None:
        self.menu.popup(self._more.mapToGlobal(self._more.rect().bottomLeft()))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu.popup(event.globalPos())

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.FontChange) and self.canvas.chart:
            self._title.show_title(self.canvas.chart.title)
            self.show_chart(self.canvas.chart)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            theme.paint_card(painter, self.rect())
