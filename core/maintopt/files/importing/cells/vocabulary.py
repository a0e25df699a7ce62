"""The words that people put in headers and state columns. Only words with one meaning are listed."""

import re

from maintopt.study import Event

_STATE_WORDS = {
    Event.FAILURE: "f|fail|failed|failure|failures|broken|broke|breakdown|corrective|cm|fault|faulty|unplanned|"
    "em|emergency|unscheduled|corrective maintenance|left censored|interval censored|störung|ungeplant|korrektiv|"
    "correctif|correctivo|ausfall|ausgefallen|panne|défaillance|storing|fallo|falha",
    Event.PREVENTIVE: "pm|preventive|preventative|planned|scheduled|overhaul|preventive maintenance|"
    "preventive replacement|planned replacement|removed unfailed|vorbeugend|geplant|préventif|preventief|"
    "präventiv|preventivo",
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
ERROR_CELL = re.compile(r"#(N/A|NV|NO VALUE|[A-ZÜ/0]{3,12}[!?])")
_BLANKS = {"", "-", "--", "–", "?", "na", "n/a", "nan", "null", "none", "unknown", "unbekannt", "ok", "no failure"}
COUNT_WORDS = re.compile(r"count|qty|quant|anzahl|\bn\b|\b(no|nr)\.? of\b|(group|lot|batch|sample) size")
FAILURE_WORDS = re.compile(r"fail|breakdown|malfunction|ausfall|störung|panne")
HOUR_METER = re.compile(r"hour|stunden|\bsm[ur]\b|\bhmr\b|hor[oó]metro|horaire")
BOUND_WORDS = re.compile(r"\b(t?(start|stop|end)|begin|from|until|t[012])\b")
DURATION_WORDS = re.compile(r"\b(duration|dauer|durée|minutes?|mins?)\b")
MACHINE_WORDS = re.compile(r"\b(machine|asset|equipment|vehicle|order|wo)\b")
GAP_WORDS = re.compile(r"\b(between|tbf|gaps?|inter ?arrival|since (last|previous))\b")
INSPECTION_WORDS = re.compile(r"inspect|\bfound\b|detected|discovered|prüf|inspekt|entdeckt|festgestellt")
INSTALL_WORDS = re.compile(
    r"install|fitted|commission|in service|einbau|eingebaut|inbetrieb|\b(date in|pose|montage)\b"
)
# A number that measures the work or the stop, and not the part.
WORK_TIME = re.compile(
    r"\b(down|(?<!between )(?<!since )(?<!last )(?<!at )repair|labou?r|lab|man|lead|wait|waiting|"
    r"stamp|cost|date|outage|"
    r"stoppage|delay|response|lost|m?ttr|wrench|crew|restor\w*|fix|travel|work|worked|spent|booked|actual hours|"
    r"est|estimated|arrêt|réparation|parada)\b|"
    r"downtime|manhours?|(lab|labou?r|work|repair)(hrs|hours|time)|estdur|stillstand|ausfall(dauer|stunden)|"
    r"reparatur|arbeit|aufwand|stilstand|breakdown dur"
)
# Headers that name a part's own age, and so can be trusted beside dates.
LIFE_WORDS = re.compile(
    r"\b(age|ages|life|lives|lifetime|ttf|tbf|(to|between) failures?|in service|since \w+|survival|alter|lebensdauer|"
    r"standzeit|durée de vie|âge|levensduur|edad)\b"
)
# Numbers that describe a part or its use, and can be neither its count nor one of its ages.
TRAIT_WORDS = re.compile(
    r"\b(id|no|nr|index|row|obs|serial|batch|lot|group|type|class|model|version|site|plant|line|position|code|year|"
    r"temp\w*|celsius|volt\w*|kv|stress|load|pressure|speed|rpm|humidity|current|power|diameter|length|rating|"
    r"priority|price|cost|costs|kosten|baujahr|charge|druck|spannung|drehzahl|rank)\b|unnamed"
)
FOUND_LATER = {"left": "new", "left censored": "new", "interval": "previous", "interval censored": "previous"}
_FAILED, _UNFAILED = (
    "failed|broken|failures?",
    "(right )?censored|suspended|suspensions?|survived|survivors?|running|not failed|unfailed",
)
_AMOUNT = "count|counts|quantity|quantities|qty|number|freq|frequency|n|anzahl|nombre|aantal"
_THINGS = "units|parts|items|events|obs|cases|pieces|records"
_AT = r"(\w+ )+(at|bei) "
_HEADERS = {
    "entry": r"entry( age| time)?|(left )?trunc\w*( age| time)?|(age|time) at (entry|start)|start(ing)? age|"
    r"watched from|eintrittsalter",
    "last_good": r"(\w+ )?(at )?(last|previous|prev|prior) (known |seen )?(good|ok|working|inspect\w*|check\w*|test\w*)"
    r"( age| time)?|(lower|left)( bound| limit| end| endpoint)?( age| time)?|(interval|inspection) (start|from)|"
    r"start of interval|letzte (prüfung|inspektion|kontrolle)|zuletzt (gut|geprüft|intakt)",
    "end_time": r"(end|censor\w*|closing) (time|age)|(end|stop) of (observation|obs|study|test|follow up|records?)|"
    r"(observation|obs|study|follow up) (end|time|period)|(observed|watched) (until|to)|follow ?up|beobachtungsende",
    "count": rf"({_AMOUNT})( in state| (of )?({_THINGS}))?|(no|num|nr) (of )?({_THINGS})|({_THINGS}|unit|event) count|"
    r"stück|stückzahl|menge|häufigkeit|cantidad|quantité|quantidade|pcs",
    "start": rf"(date (of )?|{_AT})?(install\w*|fitted|commission\w*|start\w*|in service|einbau\w*|eingebaut|pose)"
    r"( date| on| at| am| time)?|date in|from",
    "end": rf"(date (of )?|{_AT})?(remov\w*|replaced|end\w*|stop\w*|ausbau\w*|ausgebaut|"
    r"dépose)( date| on| at| am| time)?|"
    r"(failure|fail) date|date (out|failed|of failure)|failed on|ausfalldatum|to",
    "date": r".*(date|datum|timestamp).*|when|day|created|reported|completed|fecha|data",
    "meter": r".*(meter(?<!kilometer)(?<!diameter)(?<!parameter)|odo|\bsm[ur]|\bhmr|reading|counter|zähler\w*|"
    r"(km|kilometer|stunden) ?stand|compteur|hor[oó]metro)\b.*",
    "failure_count": rf"({_AMOUNT}|no)( of)? ({_FAILED})|({_FAILED}) ({_AMOUNT})",
    "running_count": rf"({_AMOUNT}|no)( of)? ({_UNFAILED})|({_UNFAILED}) ({_AMOUNT})",
    "failure_time": rf"({_FAILED})( times?| ages?)?|(time|age)s? (to|at) failure|ttf|f",
    "running_time": rf"({_UNFAILED})( times?| ages?)?|(time|age)s? (to|at) suspension|still running|in service|s",
    "preventive_time": r"(preventive|planned)( removals?| times?| ages?)?|pm",
    "time": r".*\b(times?|age|ages|life|lives|lifetime|runtime|duration|ttf|tbf|mileage|distance|alter|zeit|laufzeit|"
    rf"lebensdauer|standzeit|durée|temps|{'|'.join(word for word in TIME_UNITS if len(word) > 1)})\b.*|t|h|x|"
    r"(upper|right)( bound| limit| end| endpoint)?|(interval|inspection) (end|to)|end of interval",
    "event": rf".*\b(event|state|status|reason|outcome|result|type|zustand|ereignis|état)\b.*|{_FAILED}|{_UNFAILED}|"
    r"is (failed|censored)|cens\w*|flag|f s|f or s|code|(ausbau)?grund|art|typ|tipo",
    "mode": r"(fail(ure)? ?)?mode( of failure)?|(problem|damage|fault|defect) ?(code|mode)|damage|problem|fecod|"
    r"schadens?(bild|code|art)|ausfall(art|modus)|fehler(art|code|bild)|mode de défaillance",
    "cause": r"failure|fault|(failure |root )?cause( code| of failure)?|failure ?code|(ausfall|schadens)?ursache",
    "unit": r"(unit|asset|serial|equipment|machine|system|tag|item|pump|engine|vehicle|anlage|gerät|part|truck|plane|"
    r"aircraft|maschine|fahrzeug|serien|sys)( ?(id|no|nr|num|number|nummer|name|tag)| \w)?|id|s n|functional location",
}
_PATTERNS = {role: re.compile(pattern) for role, pattern in _HEADERS.items()}


def words_of(text: str) -> str:
    """Lower-case words, with camel case and punctuation undone."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]|ID\b)|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", text[:200])
    return " ".join(re.findall(r"[^\W_]+", spaced.casefold()))


def _without_unit(header: str) -> str:
    words = words_of(re.sub(r"\(.*?\)|\[.*?\]", " ", header[:200])).split()
    if len(words) > 1 and words[-1] in TIME_UNITS:
        words = words[:-2] if words[-2] == "in" else words[:-1]
    return " ".join(words)


def roles_named_by(header: str) -> list[str]:
    forms = {words_of(header), _without_unit(header)}
    roles = [role for role, pattern in _PATTERNS.items() if any(pattern.fullmatch(form) for form in forms if form)]
    if not roles and time_unit_in(" ".join(re.findall(r"[(\[](.*?)[)\]]", header[:200]))):
        roles = ["time"]
    if "meter" in roles or is_work_time(header):
        return [role for role in roles if role != "time"]
    return roles


def is_work_time(header: str) -> bool:
    return bool(WORK_TIME.search(words_of(header)))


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
    code = " ".join(cell.casefold().replace("_", " ").replace("−", "-").replace("-censored", " censored").split())
    return re.sub(r"^(?:\+|(-))?(\d+)(?:[.,]0+)?$", r"\1\2", code)


def is_blank(cell: str) -> bool:
    """Whether a cell says that it has nothing to say."""
    return cell.casefold() in _BLANKS or bool(ERROR_CELL.fullmatch(cell.upper()))


def stem_of(header: str) -> str:
    """What "Failure 1" and "2nd failure" share; empty for a header that numbers no failure or time."""
    name = _without_unit(header)
    stem = re.sub(r"\d+(st|nd|rd|th)?|\b(first|second|third|fourth|fifth)\b", "", name).strip()
    is_time = re.search(r"fail|time|age|repair|event|tbf|gap|ausfall|panne|^[ft]$", stem)
    return stem if stem != name and is_time else ""
