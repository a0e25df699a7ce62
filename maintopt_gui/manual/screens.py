"""Which page explains which screen."""

from PySide6.QtWidgets import QWidget

CONTENTS = "index.md"
# By a tab's title, or a dialog's class.
PAGES = {
    "guide/tutorial.md": ("Start",),
    "guide/importing.md": ("Data", "ImportDialog"),
    "guide/asking.md": ("Answers", "Interview", "InterviewSetup"),
    "guide/asking.md#where-they-disagree": ("Pooling",),
    "guide/answer.md": ("Cost optimization", "AdoptDialog"),
    "guide/answer.md#does-the-life-look-right": ("Model",),
    "guide/measuring.md": ("ReadingsDialog",),
    "guide/planning.md": ("Plan", "Savings", "AdoptSeveralDialog"),
    "guide/planning.md#when-and-at-what-cost": ("What is due", "Budget and spares"),
    "guide/planning.md#which-jobs-should-share-a-stop": ("Packages",),
    "guide/planning.md#hand-it-over": ("TaskListDialog", "ReportDialog"),
    "guide/review.md": ("Review",),
    "reference/interviews.md#calibration-questions": ("Experts", "ReadyQuestions"),
    "reference/interviews.md#on-paper": ("PrintSetup", "SheetEntry"),
    "reference/interviews.md#on-another-machine": ("MergeDialog",),
    "reference/plan.md#time-units": ("UnitChangeDialog",),
}


def page_for(window: QWidget) -> str:
    screen = getattr(window, "screen_name", type(window).__name__)
    return next((page for page, screens in PAGES.items() if screen in screens), CONTENTS)
