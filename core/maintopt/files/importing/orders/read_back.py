"""A part's sorted orders in words: what came of them, and what an engineer would not believe."""

from dataclasses import dataclass

import numpy as np

from maintopt.files.importing.cells.reading import some
from maintopt.files.importing.cells.table import Rows
from maintopt.files.importing.orders.part_orders import BY_HAND, PartOrders
from maintopt.files.importing.orders.roles import sorter_for
from maintopt.notices import Notice
from maintopt.progress import Watch
from maintopt.study import Event
from maintopt.study.recorded.imports import Role
from maintopt.units import DAYS_IN, Units, counted, rough

QUESTIONS = (
    "fitted_unknown", "lives_brief", "no_renewals", "renewals_close", "repairs_dear", "renewal_missing", "few_renewals",
    "machines_left_out", "lives_long", "none_in_service",
)  # fmt: skip
_FAR = 5  # times the other renewals' cost
_SOON, _SOON_DAYS = 0.05, 45  # of the mean time between renewals, and at most
_BRIEF_DAYS, _LONG_DAYS = 30, 20 * 365
_FEW = 5  # failures
_DEAREST = 5
_SAMPLE = 3000  # orders that are sorted only to warn


@dataclass(frozen=True)
class Review:
    summary: str
    questions: list[Notice]
    doubts: dict[int, str]  # by order
    shortlist: Rows  # the doubtful orders, the renewals, and the dearest of the others


def review_of(part: PartOrders) -> Review:
    soon, (odd, dear) = _too_soon(part), _odd_costs(part)
    doubts = {at: each.reason for at, each in enumerate(part.said or ()) if not each.is_sure}
    doubts |= {at: f"does not say which; taken as {part.position(at)}" for at in part.placed if part.is_guessed(at)}
    (log, orders), same_job = part.by_unit, "taken as one job with the order before"
    doubts |= odd | dear | soon | dict.fromkeys(orders[log.place < part.log.place[orders]].tolist(), same_job)
    doubts = {at: why for at, why in doubts.items() if part.sorted(at).reason != BY_HAND}
    decided = [at for at, each in enumerate(part.said or ()) if each.reason == BY_HAND]
    others = np.flatnonzero((part.roles != Role.RENEWAL) & (part.log.cost > 0))
    dearest = others[np.argsort(-part.log.cost[others], kind="stable")[:_DEAREST]]
    beside = np.setdiff1d(np.array([*doubts, *decided, *dearest], np.intp), part.renewals)
    shortlist = np.r_[part.renewals, beside[np.argsort(-np.nan_to_num(part.log.cost[beside]), kind="stable")]]
    open_ones = (sum(at in doubts for at in each) for each in (soon, dear))
    return Review(summary(part), _questions(part, *open_ones), doubts, shortlist)


def span(part: PartOrders, length: float) -> str:
    """In the calendar unit that people would use."""
    unit = part.fleet.time_unit or ""
    if not part.fleet.by_meter:
        unit = "year" if length >= 700 else "month" if length >= 90 else "day"
        length /= DAYS_IN[unit]
    return f"{rough(length)} {unit if rough(length) == '1' else Units(unit).times}".strip()


def summary(part: PartOrders) -> str:
    (orders, amounts), lives, size = part.jobs, part.lives, part.fitting.size
    machines = counted(len(part.machines), "machine")
    if not len(orders):
        among = f"No renewal among {counted(len(part.log), 'order')} on {machines}."
        return among if len(part.log) else "No order names it."
    failures = int(amounts[part.log.failed[orders]].sum())
    planned = int(amounts.sum()) - failures
    kinds = f" ({planned:,} planned)" if planned and failures else " (planned)" if planned else ""
    renewals = counted(int(amounts.sum()), "renewal") + kinds
    if part.fitting.is_counted:
        gap = span(part, part.watched / amounts.sum())
        if size is None:
            return f"{renewals} on {machines}, which have one every {gap}."
        units = counted(size * len(part.machines), "unit")
        return f"{renewals} among {units}, counted with no ages; each is renewed about every {gap}."
    whole = np.sort(lives.time[lives.event != Event.RUNNING])
    lasted = (
        "no life was seen from start to end"
        if not len(whole)
        else f"the one whole life lasted {span(part, whole[0])}"
        if len(whole) == 1
        else f"the {len(whole):,} whole lives lasted {span(part, whole[0])} to {span(part, whole[-1])}"
    )
    return f"{renewals} on {counted(len(np.unique(part.by_unit[0].asset)), 'unit')}; {lasted}."


def _too_soon(part: PartOrders) -> dict[int, str]:
    if part.fitting.is_counted or part.said is None or not len(part.jobs[0]):
        return {}
    (log, orders), limit = part.by_unit, _SOON * part.watched / len(part.jobs[0])
    gaps, limit = np.diff(log.place, prepend=np.nan), limit if part.fleet.by_meter else min(limit, _SOON_DAYS)
    is_soon = (np.diff(log.asset, prepend=-1) == 0) & (gaps > 0) & (gaps <= limit)
    return {int(orders[at]): f"only {span(part, gaps[at])} after the last" for at in np.flatnonzero(is_soon)}


def _odd_costs(part: PartOrders) -> tuple[dict[int, str], dict[int, str]]:
    """The renewals that cost far from the others, and the repairs that cost as much as a dear renewal."""
    costs, renewed = part.log.cost, part.roles == Role.RENEWAL
    booked = costs[renewed & (costs > 0)]
    if part.said is None or not len(booked):
        return {}, {}
    usual = float(np.median(booked))
    is_far = renewed & (costs > 0) & ((costs > _FAR * usual) | (_FAR * costs < usual)) & (len(booked) > 2)
    odd = {
        at: f"costs far {'more' if costs[at] > usual else 'less'} than the others"
        for at in np.flatnonzero(is_far).tolist()
    }
    repaired = (part.roles == Role.REPAIR) & (costs > 0)
    is_dear = repaired & (costs > usual / 2)
    if 2 * is_dear.sum() > repaired.sum() > 3:  # a renewal is then no dearer than any other job
        return odd, {}
    return odd, dict.fromkeys(np.flatnonzero(is_dear).tolist(), "costs about as much as a renewal")


def _questions(part: PartOrders, soon: int, dear: int) -> list[Notice]:
    found, lives, (orders, amounts) = list[Notice](), part.lives, part.jobs
    whole = lives.time[lives.event != Event.RUNNING]

    def ask(code: str, message: str, remedy: str) -> None:
        found.append(Notice(code, message, remedy, "data"))

    how_many = "How many does each machine have?"
    if part.fitting.size is None:
        ask("fitted_unknown", f"A machine seems to have several: {part.fitting.hint}.", how_many)
    elif len(whole) > 2 and not part.stated and not part.fleet.by_meter and np.median(whole) < _BRIEF_DAYS:
        ask("lives_brief", f"Half of these lives end within {span(part, float(np.median(whole)))}.", how_many)
    elif (
        part.fitting.is_counted
        and len(orders)
        and not part.fleet.by_meter
        and part.watched > _LONG_DAYS * amounts.sum()
    ):
        message = f"Each would last {span(part, part.watched / amounts.sum())}."
        ask("lives_long", message, "Are there really so many, and is every renewal booked?")
    is_open = part.mapping.for_part(part.mapping.on_all, part.name) is None
    if is_open and len(left_out := np.setdiff1d(part.quiet, part.machines)) and len(part.log):
        message = f"Left out, with no order for it: {counted(len(left_out), 'machine')}."
        ask("machines_left_out", message, "If all have it, it lasts longer: say so in the rule.")
    if len(part.log) and not part.units:
        names = some((f"'{part.fleet.names[code]}'" for code in part.machines), 4)
        message = f"None is in service: its orders are all for {names}, whose records end early."
        ask("none_in_service", message, "If other machines have it too, say so in the rule.")
    if not len(orders) and len(part.log):
        ask(
            "no_renewals", "No order says that it was replaced.", "Mark those that did, or let other orders end a life."
        )
    if soon > 2 * _SOON * len(orders):
        ask("renewals_close", f"{counted(soon, 'renewal')} came very soon after the last.", "Was one job booked twice?")
    if dear:
        ask(
            "repairs_dear", f"{counted(dear, 'repair')} cost about as much as a renewal.", "Was the part replaced then?"
        )
    running = np.flatnonzero(lives.event == Event.RUNNING)
    if (
        len(whole) > 2
        and len(running)
        and lives.time[oldest := running[lives.time[running].argmax()]] > 2.5 * whole.max()
    ):
        unit = lives.unit_names[lives.units[oldest]] or "The unit"
        message = f"{unit} has run {span(part, lives.time[oldest])}, far beyond any whole life."
        ask("renewal_missing", message, "Is a renewal missing from the orders?")
    if len(orders) and (failures := int(amounts[part.log.failed[orders]].sum())) < _FEW:
        message = f"{counted(failures, 'failure') if failures else 'No failure'}: too few to tell how long it lasts."
        ask("few_renewals", message, "Ask the fitters who change it, or its maker.")
    return found


def cautions(parts: list[PartOrders], watch: Watch) -> list[Notice]:
    """For the command. Unsorted orders are warned of if most do not look like renewals."""
    found, doubtful = list[Notice](), list[str]()
    for part in parts:
        watch.check()
        name = part.name or part.mapping.match or "The part"
        if part.said is not None:
            questions = _questions(part, len(_too_soon(part)), len(_odd_costs(part)[1]))
            found += [_for_command(each, part.name).about(name) for each in questions]
        elif not part.mapping.histories and len(texts := part.log.text[part.log.text != ""]):
            sample = texts[:: len(texts) // max(_SAMPLE // len(parts), 10) + 1].tolist()
            sorter = sorter_for(part.name, part.mapping, sample)
            if 2 * (renewals := sum(sorter(text).role == Role.RENEWAL for text in sample)) < len(sample):
                about = "" if len(sample) == len(texts) else "about "
                doubtful.append(f"{name}: {about}{round(renewals * len(texts) / len(sample)):,} of {len(texts):,}")
    if doubtful:
        listed = some(doubtful, 8, "; ")
        message = f"Every order ends a life, but few are renewals ({listed}). The lives may be far too short."
        found.append(Notice("orders_not_renewals", message, "To count only renewals, give --renewals.", "data"))
    return found


def _for_command(notice: Notice, part: str) -> Notice:
    part = part if part.isalnum() else f'"{part}"'  # as shells on all systems take it
    flags = {
        "fitted_unknown": f"Until --fitted {part}=N says how many, the part gets no advice.",
        "lives_brief": f"If a machine has several, give --fitted {part}=N.",
        "machines_left_out": f"If all have it, it lasts longer: give --on-all {part}.",
        "none_in_service": f"If other machines have it too, give --on-all {part}.",
        "no_renewals": "Add your site's words with --words, or give --throwaway.",
    }
    return Notice(notice.code, notice.message, flags.get(notice.code, notice.remedy), notice.topic)
