"""Progress and cancellation through plain callbacks."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from maintopt.errors import Cancelled

ProgressCallback = Callable[[float], None]
CancelCallback = Callable[[], bool]


@dataclass(frozen=True)
class Watch:
    """Long work calls this with its finished share, and stops there if it was cancelled."""

    progress: ProgressCallback | None = None
    cancelled: CancelCallback | None = None
    start: float = 0.0
    span: float = 1.0

    def __call__(self, share: float) -> None:
        self.check()
        if self.progress:
            self.progress(self.start + self.span * share)

    def check(self) -> None:
        if self.cancelled and self.cancelled():
            raise Cancelled

    def part(self, start: float, end: float) -> "Watch":
        """A watch for one step, whose 0 to 1 is `start` to `end` of this one."""
        return replace(self, start=self.start + self.span * start, span=self.span * (end - start))


UNWATCHED = Watch()
