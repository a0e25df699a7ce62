"""The words that people put in headers and state columns. Only words with one meaning are listed."""

import re

from maintopt.study import Event

_STATE_WORDS = {
    Event.FAILURE: "f|fail|failed|failure|failures|broken|broke|breakdown|corrective|cm|fault|faulty|unplanned|"
    "ausfall|ausgefallen|panne|défaillance|storing|fallo|falha",
    Event.PREVENTIVE: "pm|preventive|preventative|planned|scheduled|overhaul|preventive maintenance|"
    "preventive replacement|planned replacement|removed unfailed|vorbeugend|geplant|préventif|preventief",
    Event.RUNNING: "s|susp|suspended|suspension|censored|right censored|running|still running|in service|"
    "still in service|survived|survivor|surviving|working|operating|unfailed|not failed|in betrieb|en service",
    Event.DEFECT: "defect|defect found",
    Event.INTACT: "intact|no defect",
}
STATES = {word: event for event, words in _STATE_WORDS.items() for word in words.split("|")}
YES, NO = {"1", "yes", "y", "true", "ja", "wahr", "oui"}, {"0", "no", "n", "false", "nein", "falsch", "non"}
_UNIT_WORDS = {
    "hour": "h|hr|hrs|hour|hours|std|stunden|betriebsstunden|heures|uren",
    "day": "d|day|days|tage|jours|dagen",
    "week": "wk|wks|week|weeks|wochen",
    "month": "mo|mth|mths|month|months|monate|mois",
    "year": "yr|yrs|year|years|jahre",
    "minute": "min|mins|minute|minutes",
    "km": "km|kms|kilometre|kilometres|kilometer|kilometers",
    "mile": "mi|mile|miles",
    "cycle": "cycle|cycles|zyklen",
}
TIME_UNITS = {word: unit for unit, words in _UNIT_WORDS.items() for word in words.split("|")}
TOTAL = re.compile(
    r"((grand|sub)[ -]?)?(totals?|sum|summe|gesamt|totaal|totale|average|mean)( (hours|time|count|rows|cost))?\s*:?",
    re.IGNORECASE,
)
ORDER_WORDS = re.compile(r"\b(order|wo|labou?r|cost|description|short ?text|auftrag)\b")
GAP_WORDS = re.compile(r"\b(between|tbf|gaps?|inter ?arrival|since (last|previous))\b")
_FAILED, _UNFAILED = (
    "failed|broken|failures?",
    "(right )?censored|suspended|suspensions?|survived|survivors?|running",
)
_AMOUNT = "count|counts|quantity|quantities|qty|number|freq|frequency|n|anzahl|nombre|aantal"
_NOT_AN_AGE = r"(?!.*\b(down|repair|labou?r|lead|wait|waiting|stamp|cost|date)\b)"
_HEADERS = {
    "entry": r"entry( age| time)?|(left )?trunc\w*( age| time)?|(age|time) at (entry|start)|start(ing)? age",
    "count": rf"({_AMOUNT})( in state| of (units|parts|items))?|no of (units|parts|items)",
    "start": r"(date )?(install\w*|fitted|commission\w*|start\w*|in service|einbau\w*)( date| on| at)?|date in|from",
    "end": r"(date )?(remov\w*|replaced|end\w*|stop\w*|ausbau\w*)( date| on| at)?|"
    r"(failure|fail) date|date (out|failed)|to",
    "date": r".*(date|datum|timestamp).*|when|day|created|reported|completed",
    "failure_count": rf"({_AMOUNT}|no)( of)? ({_FAILED})|({_FAILED}) ({_AMOUNT})",
    "running_count": rf"({_AMOUNT}|no)( of)? ({_UNFAILED})|({_UNFAILED}) ({_AMOUNT})",
    "failure_time": rf"({_FAILED})( times?| ages?)?|(time|age)s? (to|at) failure|ttf|f",
    "running_time": rf"({_UNFAILED})( times?| ages?)?|(time|age)s? (to|at) suspension|still running|in service|s",
    "preventive_time": r"(preventive|planned)( removals?| times?| ages?)?|pm",
    "time": _NOT_AN_AGE + r"(.*\b(times?|age|ages|life|lives|lifetime|runtime|duration|ttf|tbf|mileage|distance|"
    rf"alter|zeit|laufzeit|durée|temps|{'|'.join(word for word in TIME_UNITS if len(word) > 1)})\b.*|t|h|x)",
    "event": rf".*\b(event|state|status|reason|outcome|result|type|zustand|ereignis|état)\b.*|{_FAILED}|{_UNFAILED}|"
    r"is (failed|censored)|cens\w*|flag|f s|f or s|code",
    "unit": r"(unit|asset|serial|equipment|machine|system|tag|item|pump|engine|vehicle|anlage|gerät|part)"
    r"( (id|no|nr|number|name|tag|\w))?|id|s n|functional location",
    "cost": r"(.* )?(costs?|kosten|coût)( .*)?",
}
_PATTERNS = {role: re.compile(pattern) for role, pattern in _HEADERS.items()}


def words_of(text: str) -> str:
    """Lower-case words, with camel case and punctuation undone."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", text[:200])
    return " ".join(re.findall(r"[^\W_]+", spaced.casefold()))


def _without_unit(header: str) -> str:
    words = words_of(re.sub(r"\(.*?\)|\[.*?\]", " ", header[:200])).split()
    if len(words) > 1 and words[-1] in TIME_UNITS:
        words = words[:-2] if words[-2] == "in" else words[:-1]
    return " ".join(words)


def roles_named_by(header: str) -> list[str]:
    forms = {words_of(header), _without_unit(header)}
    return [role for role, pattern in _PATTERNS.items() if any(pattern.fullmatch(form) for form in forms if form)]


def is_plain_age_header(header: str) -> bool:
    return _without_unit(header) in ("time", "age", "life")


def time_unit_in(header: str) -> str | None:
    found = {TIME_UNITS[word] for word in words_of(header).split() if word in TIME_UNITS}
    return found.pop() if len(found) == 1 else None


def meaning_of_yes(header: str) -> Event | None:
    """What 1 stands for, where the header leaves no doubt."""
    name = _without_unit(header).removeprefix("is ").removesuffix(" flag")
    if re.search(r"[01]\s*[=:]|=\s*[01]", header):
        stated = re.search(r"1\s*[=:]\s*([^\W\d]+)", header)
        return STATES.get(stated[1].casefold()) if stated else None
    if re.fullmatch(_FAILED, name):
        return Event.FAILURE
    return Event.RUNNING if re.fullmatch(_UNFAILED, name) else None


def code_of(cell: str) -> str:
    """A state cell in the form in which codes are compared."""
    code = " ".join(cell.casefold().replace("_", " ").split())
    return re.sub(r"^(\d+)[.,]0+$", r"\1", code)
