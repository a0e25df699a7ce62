"""Which of an export's many columns hold an order's date, asset, type, status and cost."""

import re

from maintopt.files.importing.cells.numbers import is_money
from maintopt.files.importing.cells.vocabulary import words_of
from maintopt.files.importing.columns.candidates import Columns
from maintopt.files.importing.columns.order_words import (
    LAST_WORK_RANK,
    Progress,
    cost_kind,
    date_rank,
    is_called,
    progress_of,
)

_OF_THE_ASSET = re.compile(r"\b(equipment|asset|machine|object|part|cost|failure|vehicle|fuel) type\b")


def ranked_dates(columns: Columns) -> list[int]:
    """The best date for the work comes first: when it was finished, not when it was reported or planned."""
    return sorted(columns.dated, key=lambda column: date_rank(columns.headers[column]))


def other_dates(columns: Columns, chosen: int) -> list[int]:
    return [c for c in ranked_dates(columns) if c != chosen and date_rank(columns.headers[c]) <= LAST_WORK_RANK]


def order_candidates(columns: Columns, role: str, taken: set[int]) -> list[int]:
    """One column is taken, and several make a question."""
    headers, roles = columns.headers, columns.structure.roles

    def free(found: list[int]) -> list[int]:
        return [c for c in found if c not in taken and c in columns.filled and c not in columns.dated]

    if role == "date":
        dates = [column for column in ranked_dates(columns) if column not in taken]
        return [column for column in dates if date_rank(headers[column]) == date_rank(headers[dates[0]])]
    if role == "unit":
        named = free(columns.called("unit"))
        plain = [column for column in named if headers[column].casefold() not in ("id", "part", "item")]
        return (free(columns.of_orders("asset")) or plain or free(columns.of_orders("location")) or named)[:1]
    if role == "location":
        gaps = "unit" in roles and "" in columns.aligned[roles["unit"]]
        return free(columns.of_orders("location"))[:1] if gaps else []
    if role == "site":
        return [
            c for c in free(columns.of_orders("site")) if "unit" in roles and not columns.follows(c, roles["unit"])
        ][:1]
    if role == "event":
        return _types(columns, free(columns.filled))
    if role == "status":
        named, known = free(columns.of_orders("status")), free(_with_statuses(columns))
        flags = [
            column
            for column in free(columns.of_orders("done_flag"))
            if column not in columns.numeric or column in columns.flags
        ]
        return ([column for column in named if column in known] or known or named or flags)[:1]
    if role == "cost":
        return _costs(columns, free(columns.filled))
    return free(columns.of_orders("order"))[:1] if role == "order" else []


def cancelling(columns: Columns, taken: set[int]) -> list[int]:
    """A deletion flag, or a further status that can cancel a row."""

    def cancels(cell: str, column: int) -> bool:
        if is_called("status", columns.headers[column]):
            return progress_of(cell) == Progress.CANCELLED
        return words_of(cell) in ("cancelled", "canceled", "deleted", "storniert", "gelöscht") and not is_called(
            "text", columns.headers[column]
        )

    statuses = [
        column for column in columns.filled if any(cancels(cell, column) for cell in set(columns.cells[column]))
    ]
    flags = [column for column, header in enumerate(columns.headers) if is_called("cancelled", header)]
    return [column for column in flags + statuses if column not in taken and column not in columns.dated][:1]


def _with_statuses(columns: Columns) -> list[int]:
    """Whatever their header. A text such as "seal changed, done" is none."""

    def is_status(cell: str) -> bool:
        return (cell.isupper() or len(cell.split()) <= 2) and progress_of(cell) != Progress.UNKNOWN

    telling = (Progress.DONE, Progress.CANCELLED)
    return [
        column
        for column in columns.mostly(is_status)
        if not is_called("text", columns.headers[column])
        and not is_called("cancelled", columns.headers[column])
        and any(progress_of(cell) in telling for cell in set(columns.cells[column]))
    ]


def _types(columns: Columns, free: list[int]) -> list[int]:
    statuses = _with_statuses(columns)
    free = [column for column in free if column not in statuses]
    by_words = [column for column in free if column in columns.states]
    named = [
        column
        for column in free
        if "event" in columns.named[column]
        and (column in columns.flags or column in by_words or not {"time", "cause"} & {*columns.named[column]})
        and not _OF_THE_ASSET.search(words_of(columns.headers[column]))
    ]
    usual = [column for column in columns.of_orders("type") if column in free]
    no_status = [column for column in named if not is_called("status", columns.headers[column])]
    for found in (usual, named):
        if both := [column for column in found if column in by_words]:
            return both
    return usual or by_words or no_status or named


def cost_columns(columns: Columns, kind: str) -> list[int]:
    return [
        column
        for column in columns.filled
        if cost_kind(columns.headers[column]) == kind and any(map(is_money, columns.cells[column]))
    ]


def _costs(columns: Columns, free: list[int]) -> list[int]:
    """What the whole job really cost. Labour and parts are summed if no column has done that."""
    for kind in ("actual", "total", "plain"):
        if found := [column for column in cost_columns(columns, kind) if column in free]:
            return [c for c in found if re.search("tot|ges|sum", columns.headers[c].casefold())] or found
    shares = [column for column in cost_columns(columns, "partial") if column in free]
    if len(shares) < 2:
        return []
    columns.structure.added_costs = shares[1:]
    return shares[:1]
