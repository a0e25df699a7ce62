"""What every pane is given."""

from PySide6.QtCore import QObject, Signal

from maintopt_gui.state.analyses import Analyses
from maintopt_gui.state.document import Document
from maintopt_gui.state.listing import Listing
from maintopt_gui.state.planner import Planner
from maintopt_gui.workers.jobs import JobRunner


class Workspace(QObject):
    """Panes never call each other: they edit the document, and ask the window through these signals."""

    import_requested = Signal(object)  # a path, pasted text, or None to ask for a file
    readings_requested = Signal(object)  # the same, for readings of wear
    interview_requested = Signal()
    expert_wanted = Signal(object)  # an interview about the parts with these names
    report_requested = Signal()
    task_list_requested = Signal()
    part_opened = Signal()
    tab_requested = Signal(str)  # by its title

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.jobs = JobRunner(self)
        self.document = Document(self)
        self.analyses = Analyses(self.document, self.jobs)
        self.planner = Planner(self.document, self.jobs, self.analyses)
        self.listing = Listing(self.document, self.planner, self.jobs)
