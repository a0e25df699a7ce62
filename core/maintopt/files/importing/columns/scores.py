"""How well a column fits each role.

A role lists what speaks for it, and what caps it. A column scores the best of the first, held down by the lowest of the
second. An entry holds if all its terms do: `a|b` wants either sign, `!a|b` neither, and `<a|b` a header that speaks of
nothing else. A sign with @ is one of the whole table.
"""

from typing import NamedTuple

from maintopt.files.importing.columns.signs import Column

TAKE, ASK, MENTION = 5, 3, 1  # the least scores for which a column is taken, asked about, and named in a notice
LEAD = 2  # by which a winner is clear


class Role(NamedTuple):
    holds: str  # what its column holds, as a question puts it
    merits: dict[str, int]
    caps: dict[str, int]
    quiet: bool = False  # it cannot change a life, so a close second is only mentioned


def fits(column: Column, entry: str) -> bool:
    def holds(term: str) -> bool:
        signs = set(term.lstrip("!<").split("|"))
        return column.words <= signs if term[0] == "<" else column.signs.isdisjoint(signs) == (term[0] == "!")

    return all(map(holds, entry.split()))


def score(column: Column, role: Role) -> int:
    best = max((points for entry, points in role.merits.items() if fits(column, entry)), default=0)
    return min([best, *(points for entry, points in role.caps.items() if best and fits(column, entry))])


# Each sign of the whole table, and what some column must show for it.
TABLE_SIGNS = {
    "@dated": ["DATES"],
    "@flags": ["FLAGS"],
    "@states": ["STATES"],
    "@sides": ["SIDES event|status|type|censoring !trait"],
    "@plus": ["PLUS"],
    "@repairs": ["REPAIRS"],
    "@jobs": ["order <order|id|number|name|upkeep|work", "type order|upkeep"],
    "@survivors": ["SURVIVORS !trait|order|upkeep", "FLAGS failure|survivor|censoring", "PLUS"],
    "@lives": ["@survivors", "DATES install !@jobs"],
    "@metered": ["NUMBERS install"],
    "@starts": ["NUMBERS start !age"],
    "@years": ["CALENDAR year"],
    "@numbered": ["NUMBERS numbered !bare"],
    "@serials": ["UNIQUE asset"],
    "@bare_tags": ["TAGS REPEATS bare !NUMBERS"],
    "@tags": ["TAGS REPEATS bare", "REPEATS other id|number !trait|order|cost|mode|cause|failure|person|type"],
    "@survivors_apart": ["NUMBERS <survivor|count|number survivor"],
    "@to_failure": ["NUMBERS life|failure"],
    "@units": ["asset|part|id !things"],
}
_TIMES = "time|age|life|span"
_OF_WORK = "work|stop !life|age|gap"
_NO_NAME = f"DATES|EMPTY|STATES|{_TIMES}|type|trait|count|things|cost|status|event|date|mode|cause|person|order|meter"
_NO_AGE = {"ROW_NUMBERS bare": 0, "cost|meter": 0, f"{_OF_WORK} !ZEROS": 0}


def _apart(state: str, kind: str, of: str) -> Role:
    beside = f"{_TIMES}|remove|use" if kind == "ages" else "count|number|things"
    counted = "" if kind == "ages" else "count|number"
    merit = f"NUMBERS|EMPTY {state} {counted} <{state}|planned|upkeep|{beside}"
    return Role(f"the {kind} of {of}", {merit: 8}, {"life @survivors_apart": 0})


_SHARED = {
    "time": Role(
        "the parts' ages",
        {
            "NUMBERS life": 10, f"NUMBERS failure|event {_TIMES}": 10, "NUMBERS time <time|span|use|duration": 9,
            f"NUMBERS age|span|gap <{_TIMES}|use|gap|count|hourly|year|month|day": 8, f"NUMBERS {_TIMES}|gap|upper": 7,
            f"NUMBERS asset|part {_TIMES}": 8,
            "NUMBERS !FLAGS|ROW_NUMBERS|asset|part|id|order|count|number|things|entry|lower !@dated": 5,
            "NUMBERS !FLAGS|ROW_NUMBERS bare|failure @survivors": 5, "time|age|life !DATES|STATES|EMPTY|@dated": 5,
        },
        {
            "cost|entry|risk|cut_off": 0, "CALENDAR @years|@dated": 0, "planned|made|trait|CALENDAR|ZEROS": 5,
            "last good|inspection": 3, "start !age": 3, "end|censoring|observation": 6, "end @starts !@sides": 3,
            "install|remove @metered": 0, _OF_WORK: 5, f"{_OF_WORK} !@survivors": 3, f"{_OF_WORK} @dated": 0,
            "meter": 5, "meter !@survivors": 3, "meter @dated": 0, "gap duration @dated": 0,
            "@dated !@lives|life|age|LONG": 4, "@jobs !@lives|life|age": 4,
            "@dated @repairs|duration !@lives|life|age": 4, "@dated !@lives asset|order|RUNS_ON": 4,
            "duration @repairs !@lives": 4, "lower": 3, f"trait FEW !{_TIMES}": 3,
        },
    ),
    "event": Role(
        "the state",
        {
            f"CODED event|status|type|failure !count|number|{_TIMES}": 10,
            "STATES|SIDES event|status|failure|survivor|censoring": 9, "STATES type": 9,
            "FLAGS event|status|failure|survivor|censoring": 8, "STATES|CODED !NUMBERS": 7,
            f"event|status|censoring|survivor !{_TIMES}|count": 7, f"type|failure !mode|cause|count|number|{_TIMES}": 6,
            "FLAGS": 5, "mode|cause !NUMBERS|@flags": 5, "MARKS": 5, "!@plus|ROW_NUMBERS": 3,
        },
        {
            "DATES !MARKS": 0, "DATES @states|@flags|@plus": 0, "DATES @to_failure": 3, "DATES install": 0,
            "EMPTY": 5, "EMPTY !event|status": 0, "trait !CODED|event|status|type": 3, "text !STATES": 3,
            "count|entry FLAGS": 3, "NUMBERS failure|survivor !FLAGS|CODED|event|status|type": 3,
        },
    ),
    "count": Role(
        "how many parts a row stands for",
        {
            "count <count|number|things|asset|part|event|status": 8, "number things": 8,
            "NUMBERS count|number failure <count|number|things|failure": 6,
            "COUNTS count|things|failure|survivor|bare|number|total|cost|part": 4, "NUMBERS things !FLAGS": 4,
            "WHOLE number <number !RISING": 4, "NUMBERS unheaded": 3, "WHOLE count|bare !FLAGS": 2,
            "WHOLE failure <failure !FLAGS|LONG|@states|@flags": 4,
        },
        {"DATES|STATES": 0, "ROW_NUMBERS number|bare": 0, "@serials !count": 2, "NEAR bare": 3},
    ),
    "entry": Role(
        "the age at which observation began",
        {
            "entry": 8, "NUMBERS start": 4, f"NEAR bare|{_TIMES}|observation": 4, "NEAR ZEROS": 4,
            "BELOW age install|ZEROS": 4, "BELOW bare": 1,
        },
        _NO_AGE | {"DATES|STATES|id|number|person": 0, "start !entry|BELOW": 0, "trait|planned": 1},
    ),
    "last_good": Role(
        "the last age at which a part was known to work",
        {
            "NUMBERS lower": 8, "NUMBERS start @sides": 8, "NUMBERS last good|inspection": 8, "BELOW start": 4,
            f"NUMBERS INSTEAD {_TIMES} !failure|remove": 6, "NUMBERS INSTEAD": 4, f"NEAR bare|{_TIMES}|last": 4,
        },
        _NO_AGE | {"entry": 0, "trait|planned": 1},
    ),
    "end_time": Role(
        "the end of a unit's observation",
        {
            "ABOVE PER_UNIT|GAPS end|censoring|observation": 8, f"ABOVE PER_UNIT @repeats bare|{_TIMES}": 4,
            "ABOVE end|censoring|observation": 3,
        },
        _NO_AGE | {"@starts": 0, "!@units": 0, "trait|planned|made|CALENDAR": 0},
    ),
    "unit": Role(
        "the unit",
        {"asset|part !other|text": 8, "place !other": 6, "id <id": 5, "id|number other|asset|part REPEATS|ONCE": 5},
        {_NO_NAME: 0, "failure|survivor": 0, "COUNTS part !RISING|id|number": 3},
        quiet=True,
    ),
    "start": Role(
        "the date installed",
        {"DATES|EMPTY install": 8, "DATES|EMPTY start !@jobs": 6, "NUMBERS install|start @metered": 6},
        {"failure|planned|actual|basic|report|work|stop|place|cost": 0},
    ),
    "end": Role(
        "the date removed",
        {
            "DATES|EMPTY remove": 8, "DATES|EMPTY end|failure": 7, "NUMBERS remove|end @metered": 6,
            "DATES other <other|date @lives @states !@repairs": 5,
        },
        {"planned|actual|basic|report|work|stop|made|cost|event|mode|cause|type": 0, "failure start|end": 0},
    ),
    "mode": Role(
        "the failure mode",
        {
            "mode <mode|failure|id|type|number": 8, "cause <cause|failure|id !NUMBERS": 6,
            "failure <failure|id REPEATS|UNIQUE !NUMBERS|STATES|CODED": 5,
        },
        {"DATES|EMPTY|FLAGS": 0},
        quiet=True,
    ),
    "cancelled": Role(
        "whether it was cancelled",
        {"cancelled !person": 8, "CANCELS status": 6, "CANCELS !text|mode|cause|asset|part|place|person": 5},
        {"DATES": 0},
        quiet=True,
    ),
    "failure_time": _apart("failure", "ages", "failures"), "failure_count": _apart("failure", "counts", "failures"),
    "running_time": _apart("survivor", "ages", "survivors"), "running_count": _apart("survivor", "counts", "survivors"),
    "preventive_time": _apart("preventive", "ages", "planned removals"),
    "preventive_count": _apart("preventive", "counts", "planned removals"),
}  # fmt: skip
_ORDERS = {
    # The best date for the work is when it was finished, and not when it was reported or planned.
    "date": Role(
        "the orders' dates",
        {
            "DATES actual finish|end": 24, "DATES finish|end": 22, "DATES closed": 20, "DATES start|failure": 18,
            "DATES": 16,
        },
        {
            "basic": 14, "basic !finish|end": 12, "report !finish|closed": 10, "failure end GAPS": 9,
            "planned !basic": 8, "changed": 6, "other !finish|end|closed|start|failure": 14, "install|made": 5,
        },
    ),
    "meter": Role(
        "a meter's readings",
        {"NUMBERS meter": 4, f"NUMBERS {_TIMES} !@chosen": 3},
        {"cost|CALENDAR|@by_date": 0, "gap duration": 0, _OF_WORK: 0},
    ),
    "order": Role("its number", {"order <order|id|number|name|upkeep|work|report !DATES|STATES": 8}, {}, True),
    "unit": Role(
        "the asset",
        {
            "asset id|number !other": 10, "asset !other|name": 9, "asset": 7, "part|other id|number REPEATS|ONCE": 6,
            "part|place !other": 5, "id <id|part|number": 5, "TAGS REPEATS|ONCE bare": 4, "REPEATS|ONCE": 3,
        },
        {
            _NO_NAME: 3, "text": 3, "text|person !asset": 0, "place": 5,
            f"DATES|EMPTY|STATES|STATUSES|cost|work|stop|meter|{_TIMES}": 0, "CALENDAR @years": 0,
            "WORDS @tags !id|number": 5, "@bare_tags !asset": 5,
            "UNIQUE": 7, "UNIQUE id !asset|part": 3,
        },
    ),
    "location": Role("the location", {"place @gaps": 6}, {"DATES|EMPTY|text": 0}, quiet=True),
    "site": Role("the site", {"site <site|id|upkeep @named": 6}, {"PER_UNIT|EMPTY": 0}, quiet=True),
    "event": Role(
        "the type of work",
        {
            "CODED type|event|status|failure": 13, "STATES type order|upkeep": 13, "type order|upkeep": 11,
            "STATES type|event|status": 9, "STATES|CODED !NUMBERS": 7, "FLAGS failure|event": 7,
            "type|event !status": 7, "status": 5,
        },
        {"DATES|EMPTY|STATUSES": 0, f"asset|part|cost|failure|trait|cause|{_TIMES} !STATES|CODED|FLAGS": 0, "trait": 4},
    ),
    "status": Role(
        "the order's status",
        {
            "status STATUSES": 10, "STATUSES !text|cancelled": 8, "status": 6,
            "done <done|finish|closed|planned|event": 5,
        },
        {"DATES|EMPTY|asset": 0, "part !status": 0, "NUMBERS !FLAGS|status": 0},
        quiet=True,
    ),
    "cost": Role(
        "the cost",
        {"MONEY cost actual total": 13, "MONEY cost actual": 11, "MONEY cost total": 9, "MONEY cost": 7, "cost": 1},
        {"planned|stop|trait|EMPTY": 0, "currency !MONEY": 0, "share !upkeep": 0, "share work": 0},
        quiet=True,
    ),
}  # fmt: skip
_ROWS = {
    "unit": Role(
        "the units' names",
        {
            "asset|part|id !numbered|things|count": 8, "FIRST !NUMBERS": 6, "FIRST IN_TURN": 6,
            f"FIRST !unheaded|numbered|failure|{_TIMES}": 6, "FIRST unheaded RISING UNIQUE": 4,
        },
        {f"NUMBERS {_TIMES}": 0},
        quiet=True,
    ),
    "end_time": Role(
        "the end of a unit's observation",
        {
            "NUMBERS end|censoring|observation|survivor|entry|cut_off": 8, "NUMBERS APART !numbered|PLUS": 4,
            "NUMBERS @numbered !numbered|unheaded": 4,
        },
        {"start|trait|id|things": 0, f"count|number !{_TIMES}": 0, "entry !APART": 4},
    ),
}  # fmt: skip
_DATES = {
    "end_time": Role(
        "the day up to which a part still ran",
        {"DATES INSTEAD": 6, "DATES observation|censoring|survivor": 6, "DATES last|inspection": 1},
        {"planned|made|install|start|changed": 0},
    ),
}
LISTING = (
    "DIGITS !count|number|things|trait|id|CALENDAR|made|cost",
    f"DIGITS numbered|{_TIMES} !CALENDAR|count|number",
)  # along a unit's row
COST_SHARE = "MONEY cost share !planned|stop|trait"
NOT_THE_WORK = "NUMBERS|DATES|EMPTY|asset|place|site|person|name|currency"


def role_of(name: str, layout: str) -> Role:
    """A role with no scores is filled only by the user."""
    own = {"orders": _ORDERS, "rows": _ROWS, "dates": _DATES}.get(layout, {})
    return own.get(name) or _SHARED.get(name) or _ORDERS.get(name) or Role(name, {}, {})
