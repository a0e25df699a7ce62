"""The headers and statuses of maintenance systems, among them SAP PM and Maximo, in English and German.

Headers are compared without their spaces, since one field appears as "Actual Finish", "ACTFINISH" and "act_finish".
"""

import re
from enum import IntEnum

from maintopt.files.importing.cells.vocabulary import words_of


class Progress(IntEnum):
    UNKNOWN = 0
    DONE = 1
    UNDER_WAY = 2  # done only if it has a finish date
    WAITING = 3
    CANCELLED = 4


# The first that fits wins: SAP lists several statuses in one cell, and a deleted order keeps its TECO.
_STATUSES = {
    Progress.CANCELLED: r"can|canc|cancell?ed|cancel|deleted?|dlfl|dlt|ncmp|void(ed)?|rejected|declined|duplicate|"
    r"withdrawn|abandoned|aborted|not (done|required|executed|performed|needed)|lövm|lökz|lovm|loevm|storniert|storno|"
    r"gelöscht|abgelehnt|abgebrochen|nicht durchgeführt|annul[ée]e?|geannuleerd|cancelad[oa]|anulad[oa]",
    Progress.WAITING: r"(not|nicht|non) \w+|incomplete|unapproved|(a?waiting|pending)( \w+)*|wappr",
    Progress.DONE: r"closed?|comp|completed?|done|finished|resolved|executed|histedit|teco|clsd|cnf|"
    r"noco|tabg|abgs|rück|"
    r"mmab|erledigt|abgeschlossen|geschlossen|fertig|beendet|terminée?|clôturée?|gereed|afgerond|cerrad[oa]",
    Progress.UNDER_WAY: r"inprg|in (progress|work|arbeit|bearbeitung)|started|open|active|rel|released|pcnf|nopr|frei|"
    r"freigegeben|trüc|miar|offen|en cours|ouverte?",
}
_NOT_BEGUN = (
    r"appr|approved|wsch|wmatl|wpcond|crtd|osno|created|new|draft|requested|planned|scheduled|assigned|(on )?hold|"
    r"deferred|postponed|backlog|erof|eröf|eröffnet|moff|angelegt|neu|geplant|genehmigt|wartend"
)
_STATUS_PATTERNS = [
    (progress, re.compile(rf"\b({words})\b"))
    for progress, words in (*_STATUSES.items(), (Progress.WAITING, _NOT_BEGUN))
]
_NUMBER = "(id|no|nr|num|number|nummer|code|tag|name)?"
_HEADERS = {
    "order": rf"(wo|workorder|order|auftrags?|job|ticket|notification|meldungs?){_NUMBER}|aufnr|qmnum",
    "type": r"(order|work|wo|workorder|job|pm|maint|maintenance|notification|notifictn)(type|class|category)|auart|"
    r"typeof(work|maintenance|order)|(auftrags|auf|meldungs|arbeits|instandhaltungs|wartungs)(art|typ)",
    "status": r"(?!.*(date|datum)).*(status|statut)|(order|wo|work|job)?state|sttxt|syst?stat|zustand",
    "cancelled": r"(is)?(cancell?ed|deleted|void(ed)?|storniert|storno|gelöscht)(flag)?|del(etion)?(flag|indicator)|"
    r"lösch(vormerkung|kennzeichen)|loekz",
    "done_flag": r"(is)?(approved|completed?|done|closed|finished|executed|erledigt|genehmigt|abgeschlossen)(flag|yn)?",
    "asset": rf"(asset|equipment|equip|eq|machine|maschinen?|anlagen?|geräte?|vehicle|fahrzeug|"
    rf"truck|équipement){_NUMBER}|"
    r"equnr|technicalobject|technischesobjekt",
    "location": r"func(t|tional)?loc(ation)?|floc|tplnr|techn(ischer)?platz|location|standort",
    "site": r"site(id)?|(maint(enance)?)?plant|(standort)?werk",
    "text": r".*(description|text|beschreibung|bezeichnung|comments?|remarks?|bemerkung(en)?|notes?|"
    r"summary|details)|desc",
    "not_the_work": r"(descriptionof)?(asset|equip|machine|func|techn|object|objekt|location|anlage).*|"
    r"bezeichnung(des)?(techn|equip|objekt).*|.*(by|von|name|technician|supervisor|lead|crew|planner|workcent(er|re)|"
    r"workctr|arbeitsplatz|priority|priorität|currency|währung)",
    "currency": r"currency(code)?|curr|crcy|währung|waers",
}
_PATTERNS = {kind: re.compile(pattern) for kind, pattern in _HEADERS.items()}
_FINISH = r"fin|compl|comp(date)?$|done|^end|end(date|time|e|ed|termin|datum)?$|erledigt|fertig|resol|getri|repaired"
# The first that fits gives the rank, and the lowest rank is the best date for the work.
_DATE_RANKS = (
    (10, r"install|commission|einbau|inbetrieb|purchas|manufact|baujahr|warranty|startup"),
    (9, r"changed(on|at)|changedate|statusdate|modif|updat|geändert|änderung|print|export"),
    (5, rf"^(bas|bsc|eck).*({_FINISH})|gltrp"),
    (6, r"^(bas|bsc|eck)|gstrp"),
    (8, r"sched|targ|plan|due|soll|terminiert|fällig|required|^est|expected|next"),
    (0, rf"^(act|ist|tats).*({_FINISH})|getri"),
    (1, _FINISH),
    (2, r"clos|teco|abschluss|abgeschlossen"),
    (7, r"report|creat|enter|rais|request|open|notif|erfass|angelegt|erstell|meld|issued|logged|erdat"),
    (3, r"start|beginn|gstri|fail|malf|breakdown|störung|ausfall"),
)
FINISH_RANK, PLAIN_RANK, LAST_WORK_RANK = 2, 4, 8
_COST = re.compile(
    r"cost(?!cent|ctr|code|elem|type|obj)|kosten(?!st|art|träger)|coût|costo|custo|^amount|^betrag|spend"
)
_PLANNED_COST = re.compile(r"plan(?!t)|pln|^est|estim|budget|soll|schätz|quot|forecast|target|appr|varian|diff")
_PARTIAL_COST = re.compile(r"lab|mat(?!ed)|part|spare|tool|serv|contract|extern|intern|lohn|personal|fremd|teil|other")
_OTHER_COST = re.compile(r"down|lost|loss|production|stillstand|ausfall|unitcost|perhour|rate")


def squashed(header: str) -> str:
    return words_of(header).replace(" ", "")


def is_called(kind: str, header: str) -> bool:
    return bool(_PATTERNS[kind].fullmatch(squashed(header)))


def progress_of(cell: str) -> Progress:
    words = words_of(cell)
    return next((progress for progress, pattern in _STATUS_PATTERNS if pattern.search(words)), Progress.UNKNOWN)


def date_rank(header: str) -> int:
    name = squashed(header)
    return next((rank for rank, pattern in _DATE_RANKS if re.search(pattern, name)), PLAIN_RANK)


def cost_kind(header: str) -> str | None:
    """One of planned, other, partial, actual, total and plain; None for no cost."""
    name = squashed(header)
    if not _COST.search(name):
        return None
    patterns = {"planned": _PLANNED_COST, "other": _OTHER_COST, "partial": _PARTIAL_COST}
    kind = next((kind for kind, pattern in patterns.items() if pattern.search(name)), None)
    if kind == "partial" and "maint" in name:
        kind = None
    return kind or (
        "actual" if re.search("act|ist|réel", name) else "total" if re.search("tot|ges|sum", name) else "plain"
    )
