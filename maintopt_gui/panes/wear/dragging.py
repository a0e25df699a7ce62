"""The limit and the action level on a plot of wear, with what they cost while they are dragged."""

import math
from collections.abc import Hashable
from contextlib import suppress

from PySide6.QtCore import QObject

from maintopt.analysis import Analysis
from maintopt.errors import InputError
from maintopt.models.wear.belief import WearBelief
from maintopt.study import Component
from maintopt.views.wear.charts import ACTION, LIMIT, level_shown
from maintopt.views.wear.trials import trial_in_words
from maintopt_gui.plots.levels import Level, LevelCanvas
from maintopt_gui.state.workspace import Workspace


def _moved(part: Component, level: Level) -> Component:
    if level.key == LIMIT:
        return part.but(model=part.model.but(limit=level.value))
    return part.but(policy=part.policy.but(action_level=level.value))


class LevelDragging(QObject):
    def __init__(self, workspace: Workspace, canvas: LevelCanvas) -> None:
        super().__init__(canvas)
        self._document, self._jobs, self.canvas = workspace.document, workspace.jobs, canvas
        self._analysis: Analysis | None = None
        self._selection: object = None
        canvas.moved.connect(self._try)
        canvas.finished.connect(self._keep)

    def show_analysis(self, analysis: Analysis | None) -> None:
        """None where the canvas shows anything but wear."""
        if self.canvas.is_dragging:
            return
        belief = analysis and analysis.belief
        self._analysis, self._selection = analysis, self._document.selection
        if analysis is None or not isinstance(belief, WearBelief):
            self.canvas.show_levels([])
            return
        ruler, stated = belief.ruler, analysis.component.policy.action_level
        inner = ruler.new if stated is None else stated
        levels = [Level(LIMIT, ruler.limit, (inner, math.inf) if ruler.rises else (-math.inf, inner), "alert")]
        if (action := level_shown(analysis)) is not None:
            levels.append(Level(ACTION, action, (min(ruler.new, ruler.limit), max(ruler.new, ruler.limit)), "good"))
        self.canvas.show_levels(levels[::-1])

    def _try(self, level: Level) -> None:
        analysis = self._analysis
        assert analysis and isinstance(analysis.belief, WearBelief)
        name, part = f"{level.key} {analysis.belief.ruler.text(level.value)}", _moved(analysis.component, level)
        self.canvas.show_caption(name)

        def show(words: str) -> None:
            if words and self.canvas.is_dragging and self.canvas.caption == name:
                self.canvas.show_caption(f"{name}: {words}")

        self._jobs.submit(self, lambda watch: trial_in_words(analysis, part, watch), show)

    def _keep(self, level: Level, gesture: Hashable) -> None:
        self._jobs.cancel(self)
        part, shown = self._document.part, self._analysis
        # The plot may still be that of another part, or of this one before an undo.
        if shown and self._selection == self._document.selection and part.policy_kind == shown.component.policy_kind:
            what = "limit" if level.key == LIMIT else "action level"
            with suppress(InputError):
                self._document.edit_part(f"Move the {what}", _moved(part, level), gesture)
