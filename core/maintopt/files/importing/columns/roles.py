"""Giving each role its column. A clear winner is taken, a close second is asked about, and a weak doubt is named."""

from maintopt.files.importing.cells.reading import Reading
from maintopt.files.importing.cells.vocabulary import code_of
from maintopt.files.importing.columns import scores
from maintopt.files.importing.columns.scores import ASK, LEAD, MENTION, TAKE, Role, fits, role_of
from maintopt.files.importing.columns.signs import Column, mark_beside_ages, mark_beside_units, sampled_columns
from maintopt.files.importing.columns.table_kinds import check_kind, layout_of, refuse_triangle
from maintopt.files.importing.mapping import LAYOUT_ROLES, SHARED_ROLES, Answer, Unsettled, flag_of

_LEADING = ("unit", "time", "start", "end", "date", "event")  # the others are judged beside these
_BUTTONS = {
    "time": "It is the age", "event": "It is the state", "count": "It counts parts", "entry": "Watched from",
    "last_good": "Last known to work", "end_time": "Watched until", "meter": "It is a meter", "unit": "It is the unit",
}  # fmt: skip
_WITHOUT = {"event": "every row is a failure", "unit": "there is none", "meter": "the dates measure the lives"}


class Roles:
    """Fills in the structure's layout and roles, or raises `Unsettled`."""

    def __init__(self, reading: Reading, rules: dict[str, Role] | None = None) -> None:
        self.reading, self.mapping, self.structure = reading, reading.mapping, reading.structure
        self.roles, self.name, self.rules = self.structure.roles, self.structure.name, rules or {}
        self.columns = sampled_columns(reading.table, self.structure, {*map(code_of, self.mapping.codes)})
        self.unused = {self.structure.column_of(name, "unused") for name in self.mapping.unused}
        self.structure.signs = [column.signs for column in self.columns]
        self._mark_all("@chosen", self.mapping.layout)
        self._mark_all("@by_date", "date" in self.mapping.columns)
        for sign, entries in scores.TABLE_SIGNS.items():
            self._mark_all(sign, any(self.showing(entry) for entry in entries))

    def showing(self, entry: str) -> list[Column]:
        return [column for column in self.columns if column.place not in self.unused and fits(column, entry)]

    def ranked(self, role: str, layout: str = "", least: int = TAKE) -> list[tuple[int, Column]]:
        """The free columns, the best first."""
        rule, taken = self.rule(role, layout), self.structure.used | self.unused
        taken -= {self.roles.get("event" if role == "mode" else "mode" if role == "event" else "")}
        found = [(scores.score(each, rule), each) for each in self.columns if each.place not in taken]
        return sorted((pair for pair in found if pair[0] >= least), key=lambda pair: -pair[0])

    def rule(self, role: str, layout: str = "") -> Role:
        return self.rules.get(role) or role_of(role, layout or self.structure.layout)

    def take(self, stated: dict[str, int], *listed: int) -> None:
        self.roles.update(stated)
        own = [*listed, *(column for role, column in stated.items() if role not in SHARED_ROLES)]
        if len(set(own)) < len(own):
            raise Unsettled("One column is chosen for two things.", "Choose another for one of them.")

    def which(self, role: str, rivals: list[Column], *more: Answer) -> Unsettled:
        names = [self.name(column.place) for column in rivals[:6]]
        answers = map(self.taking, (name.strip("'") for name in names), [role] * (4 - len(more)), rivals)
        cause = f"Which column holds {self.rule(role).holds}: {' or '.join(names)}?"
        flag = f"Choose with {flag_of(role)}{'; join several with +' * bool(more)}."
        return Unsettled(cause, "", flag, *answers, *more)

    def assign(self) -> None:
        structure, mapping = self.structure, self.mapping
        names = {role: name for role, name in mapping.columns.items() if name}
        stated = {role: structure.column_of(name, role) for role, name in names.items() if role != "cost"}
        if "cost" in names:
            stated["cost"], *structure.added_costs = structure.columns_of(names["cost"], "cost")
        refuse_triangle(self)
        units = [self.columns[stated["unit"]]] if "unit" in stated else self.showing("asset|part|id !DATES")
        mark_beside_units(self.showing("NUMBERS"), next(iter(units), None), self.showing("DATES"))
        structure.layout = layout = mapping.layout or layout_of(self, stated)
        if not mapping.layout and (foreign := [role for role in stated if role not in LAYOUT_ROLES[layout]]):
            cause = f"{flag_of(foreign[0])} does not apply to the layout '{layout}'."
            raise Unsettled(cause, "Choose the layout.", "Leave it out, or give --layout.")
        self.take({role: column for role, column in stated.items() if role in LAYOUT_ROLES[layout]})
        leading = () if layout == "columns" else _LEADING
        order = sorted(LAYOUT_ROLES[layout], key=lambda role: (*leading, role).index(role))
        is_stated = layout == "columns" and set(self.roles) - {"time", *SHARED_ROLES}
        rivalries = [rivalry for role in ([] if is_stated else order) if (rivalry := self._fill(role))]
        if layout == "columns" and not is_stated:
            self._pair_ages_and_counts()
        self._find_the_rest()
        check_kind(self)
        for role, rivals in rivalries:
            self.roles.pop(role, None)
            raise self.which(role, rivals)
        self._raise_doubts([role for role in order if self.is_open(role) and (layout != "columns" or role == "time")])

    def is_open(self, role: str) -> bool:
        return role not in self.roles and role not in self.mapping.columns

    def taking(self, label: str, role: str, column: Column) -> Answer:
        return Answer(label, self.mapping.with_columns(**{role: self.structure.reference(column.place)}))

    def _mark_all(self, sign: str, holds: object) -> None:
        for column in self.columns:
            column.mark(**{sign: holds})

    def _fill(self, role: str) -> tuple[str, list[Column]] | None:
        """Take the role's best column. Returns it with its rivals, if they are too close."""
        rule, rivals, names = self.rule(role), list[Column](), LAYOUT_ROLES[self.structure.layout]
        others = [self.rule(name) for name in names if self.is_open(name) and name not in SHARED_ROLES]
        # A column goes to the role that it fits best.
        found = [
            (points, column)
            for points, column in (self.ranked(role, least=ASK) if self.is_open(role) else [])
            if all(scores.score(column, other) <= points for other in others) or points > TAKE + 1
        ]
        if found and found[0][0] >= TAKE:
            top, best = found[0]
            self.roles[role] = best.place
            rivals = [each for points, each in found[1:] if top - points < LEAD and not _agrees(each, best, role)]
        if role not in self.roles:
            return None
        chosen = self.columns[self.roles[role]]
        if role in ("time", "end"):
            mark_beside_ages(self.columns, chosen)
        elif role == "unit":
            mark_beside_units(self.columns, chosen, [])
            for sign, holds in (("@named", "!EMPTY"), ("@gaps", "GAPS !ONCE"), ("@repeats", "!UNIQUE")):
                self._mark_all(sign, fits(chosen, holds))
        if rivals and role in ("cost", "unit") and rule.quiet:
            message = f"{self.name(chosen.place)} is taken as {rule.holds}, and not {self.name(rivals[0].place)}."
            self.reading.note("column_in_doubt", message, f"If that is wrong, choose the other ({flag_of(role)}).")
        return (role, [chosen, *rivals]) if rivals and not rule.quiet else None

    def _pair_ages_and_counts(self) -> None:
        """A column for each state: of counts beside one column of ages, or of ages with perhaps a count beside it."""
        roles = self.roles
        if "time" in roles and "time" not in self.mapping.columns and "bare" in self.structure.signs[roles["time"]]:
            del roles["time"]  # a column of no known name is only asked about
        ages = sorted((column, role) for role, column in roles.items() if role.endswith("_time"))
        counts = [column.place for points, column in self.ranked("count")]
        side = -1 if ages and counts and min(counts) < ages[0][0] else 1
        for column, role in ages:
            if "time" in roles:
                roles[role.replace("_time", "_count")] = roles.pop(role)
            elif column + side in counts:
                roles.setdefault(role.replace("_time", "_count"), column + side)

    def _find_the_rest(self) -> None:
        structure, roles = self.structure, self.roles
        if structure.layout == "orders":
            own = self.columns[roles.get("date", 0)]
            dates = (each for points, each in self.ranked("date") if points >= TAKE + LEAD or each.keeps_near(own))
            structure.other_dates = [column.place for column in dates]
            if self.is_open("cost") and len(shares := self._spare(scores.COST_SHARE)) > 1:
                roles["cost"], *structure.added_costs = shares
        if structure.layout == "rows":
            structure.listing = self._spare(*scores.LISTING)
        # The asset's own description would give a "pump" rule every order of the pump.
        headers, taken = structure.headers, {column for role, column in roles.items() if role != "group"}
        twins = {at for at, header in enumerate(headers) if headers.count(header) > 1 and at - 1 == roles.get("unit")}
        texts = [at for at, column in enumerate(self.columns) if fits(column, f"!{scores.NOT_THE_WORK}")]
        texts = sorted(set(texts) - taken - twins, key=lambda at: ("text" not in structure.signs[at], at))
        structure.texts = [roles["text"]] if "text" in roles else texts

    def _spare(self, *entries: str) -> list[int]:
        return sorted({column.place for entry in entries for column in self.showing(entry)} - self.structure.used)

    def _raise_doubts(self, open_roles: list[str]) -> None:
        """About the columns that are left over, and could fill a role that is."""
        if self.structure.header_row is None and {"count", "entry", "unit"} & set(self.mapping.columns):
            open_roles = [role for role in open_roles if role in _LEADING]
        doubts = [(points, role, column) for role in open_roles for points, column in self.ranked(role, least=MENTION)]
        doubts.sort(key=lambda doubt: (doubt[1] != "time", -doubt[0]))
        for column in dict.fromkeys(column for points, _, column in doubts if points >= ASK):
            self._ask([role for points, role, each in doubts if each is column and points >= ASK], column)
        for column, role in {column: role for _, role, column in reversed(doubts)}.items():
            message = f"{self.name(column.place)} is not used, though it could hold {self.rule(role).holds}."
            self.reading.note("column_in_doubt", message, f"If it does, choose it ({flag_of(role)}).")

    def _ask(self, possible: list[str], column: Column) -> None:
        mapping, first = self.mapping, possible[0]
        if first in ("meter", "time") and ("meter" in column.signs) == (first == "time"):
            possible = ["time", "meter"]  # the header speaks of the one, and the table of the other
        answers = [self.taking(_BUTTONS.get(role, "It does"), role, column) for role in possible]
        flag = f"If so, name it with {' or '.join(map(flag_of, possible))}"
        if first in _WITHOUT:
            answers.append(Answer(_WITHOUT[first].capitalize(), mapping.with_columns(**{first: ""})))
            flag += f". Give {flag_of(first)} '' {'or --date ' * (first == 'meter')}if {_WITHOUT[first]}"
        elif first != "time" or self.structure.layout == "columns":
            unused = (*mapping.unused, self.structure.reference(column.place))
            answers.append(Answer("Leave it unused", mapping.but(unused=unused)))
            flag += ", and otherwise with --unused"
        name = self.name(column.place)
        cause = f"{name[0].upper()}{name[1:]} could hold {', or '.join(self.rule(role).holds for role in possible)}."
        if (
            first == "time"
            and "meter" not in possible
            and self.structure.layout == "ages"
            and "trait" not in column.signs
        ):
            cause += " But it may measure the work or the stop; then export the dates too."
        raise Unsettled(cause, "", flag + ".", *answers)


def _agrees(rival: Column, best: Column, role: str) -> bool:
    """Whether the rival would change nothing."""
    if role in ("unit", "event"):
        return rival.follows(best)
    return rival.aligned == best.aligned or (role == "time" and rival.copies(best))
