"""Sharing a table's rows out among parts, by a column or by word rules."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from maintopt.errors import InputError
from maintopt.files.importing.cells.header import Structure
from maintopt.files.importing.cells.reading import Reading
from maintopt.files.importing.cells.table import Rows, Table
from maintopt.files.importing.cells.vocabulary import ERROR_CELL
from maintopt.files.importing.mapping import Unsettled
from maintopt.files.importing.orders.texts.word_index import WordIndex
from maintopt.study.base import MAX_COMPONENTS
from maintopt.study.recorded.imports import Mapping, Move, Rule
from maintopt.study.recorded.records import Labels


@dataclass(frozen=True)
class Split:
    members: dict[str, Rows]  # each part's rows
    candidates: Rows  # all that were on offer
    height: int

    @cached_property
    def takers(self) -> NDArray[np.intp]:
        """For each row of the table, how many parts take it."""
        return np.bincount(np.concatenate([np.empty(0, np.intp), *self.members.values()]), minlength=self.height)

    @property
    def shared(self) -> Rows:
        return np.flatnonzero(self.takers > 1)

    @property
    def untaken(self) -> Rows:
        return np.asarray(self.candidates[self.takers[self.candidates] == 0])

    def parts_of(self, row: int) -> list[str]:
        return [name for name, rows in self.members.items() if row in rows[np.searchsorted(rows, row) :][:1]]


def rule_from_text(name: str, text: str) -> Rule:
    """From "hose, hoses, -clamp"."""
    terms = [term.strip() for term in re.split(r"[,;]|\s(?=-\w)", text) if re.search(r"[^\W_]", term)]
    words = tuple(term for term in terms if not term.startswith("-"))
    if not name.strip() or not words:
        raise InputError("A part needs a name, and a word that its rows hold, like Hose=hose,hoses,-clamp.")
    return Rule(name.strip(), words, tuple(term[1:].strip() for term in terms if term.startswith("-")))


def rule_text(rule: Rule) -> str:
    return ", ".join([*rule.words, *(f"-{word}" for word in rule.without)])


def split_rows(reading: Reading, candidates: Rows) -> Split:
    mapping, table = reading.mapping, reading.table
    if "group" in reading.roles and mapping.rules:
        cause = "The rows can be split by a column or by words, but not by both."
        raise Unsettled(cause, "Remove the rules.", "Leave out --group or --part.", setting="parts")
    offered = np.zeros(table.height, dtype=bool)
    offered[candidates] = True
    members = _by_column(reading, offered) if "group" in reading.roles else _by_words(reading, offered)
    if len(members) > MAX_COMPONENTS:
        cause = f"That would make {len(members):,} parts, and the limit is {MAX_COMPONENTS:,}."
        raise Unsettled(cause, "Choose a column with fewer values.", setting="parts")
    if moved := _moved_rows(reading, candidates):
        gone = np.concatenate(list(moved.values()))
        arrivals = {name: moved.get(name, gone[:0]) for name in members}
        members = {name: np.union1d(rows[~np.isin(rows, gone)], arrivals[name]) for name, rows in members.items()}
    return Split(members, candidates, table.height)


def _by_words(reading: Reading, offered: NDArray[np.bool_]) -> dict[str, Rows]:
    if not reading.structure.texts:
        raise Unsettled(
            "No column is known to describe the work.", "Choose it.", "Name it with --text.", setting="parts"
        )
    index = reading.table.remembered(WordIndex.of, *reading.structure.texts, watch=reading.watch.part(0.3, 0.5))
    members = {}
    for rule in reading.mapping.rules:
        reading.watch.check()
        rows = index.taken_by(rule, reading.mapping.renewals)
        members[rule.name] = rows[offered[rows]]
    return members


def _by_column(reading: Reading, offered: NDArray[np.bool_]) -> dict[str, Rows]:
    """In the order of first appearance, in any letter case."""
    codes, names = reading.names(reading.roles["group"])
    labels, spellings = Labels(), {name.casefold(): name for name in reversed(names)}
    wanted = offered[reading.rows]
    codes, rows = labels.encode(name.casefold() for name in names)[codes][wanted], reading.rows[wanted]
    order = np.argsort(codes, kind="stable")
    groups = np.split(rows[order], np.searchsorted(codes[order], np.arange(1, len(labels.names))))
    left_out = {"", *(name.casefold() for name in reading.mapping.left_out)}
    return {
        spellings[name]: rows
        for name, rows in zip(labels.names, groups, strict=False)
        if len(rows) and name not in left_out and not ERROR_CELL.fullmatch(name.upper())
    }


def _key_columns(structure: Structure) -> list[int]:
    roles = structure.roles
    if "order" in roles:
        return [roles["order"]]
    known = [roles[role] for role in ("date", "start", "time", "meter", "unit") if role in roles]
    return known + structure.texts[:1] or [0]


def with_moves(mapping: Mapping, table: Table, structure: Structure, rows: Rows, part: str | None) -> Mapping:
    """Give rows to a part, or to none with "". None hands them back to the rules."""
    keys = dict.fromkeys(tuple(table.cell(row, column) for column in _key_columns(structure)) for row in rows.tolist())
    others = tuple(move for move in mapping.moves if move.cells not in keys)
    return mapping.but(moves=others + (() if part is None else tuple(Move(key, part) for key in keys)))


def _moved_rows(reading: Reading, candidates: Rows) -> dict[str, Rows]:
    targets = {move.cells: move.part for move in reading.mapping.moves if move.cells}
    if not targets:
        return {}
    columns, firsts, found = _key_columns(reading.structure), {key[0] for key in targets}, dict[str, list[int]]()
    for row in np.intersect1d(reading.rows[reading.each(columns[0], firsts.__contains__, bool)], candidates).tolist():
        if (key := tuple(reading.table.cell(row, column) for column in columns)) in targets:
            found.setdefault(targets[key], []).append(row)
    return {name: np.array(rows, dtype=np.intp) for name, rows in found.items()}
