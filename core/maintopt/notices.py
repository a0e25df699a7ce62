"""Things that the user should know about a result."""

from dataclasses import dataclass, replace
from typing import Literal

Topic = Literal["judgment", "pool", "data", "model", "cost", "plan"]


@dataclass(frozen=True)
class Notice:
    code: str
    message: str
    remedy: str = ""
    topic: Topic = "model"  # where it can be put right

    @property
    def text(self) -> str:
        return f"{self.message} {self.remedy}".strip()

    def about(self, subject: str) -> "Notice":
        return replace(self, message=f"{subject}: {self.message}")

    def to_dict(self) -> dict[str, str]:
        return {"code": self.code, "message": self.message, "remedy": self.remedy}


class NeedsInformation(Exception):
    """The inputs are valid but do not yet lead to an answer."""

    def __init__(self, message: str, remedy: str, topic: Topic, figures: dict[str, float] | None = None) -> None:
        super().__init__(message)
        self.notice = Notice("needs_information", message, remedy, topic)
        self.figures = figures or {}  # what can be said all the same
