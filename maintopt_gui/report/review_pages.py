"""The report's page on the review."""

from collections.abc import Iterator

from maintopt.progress import Watch
from maintopt.review.jobs import ALL_TIME
from maintopt.review.plant import review_of
from maintopt.study import Study
from maintopt.units import counted
from maintopt.views.review import findings, money, outcomes
from maintopt_gui.report.blocks import Block, Figures, Text

_MOST_FINDINGS, _MOST_PLOTS = 10, 2


def review_pages(study: Study, watch: Watch) -> Iterator[Block]:
    review, units = review_of(study, ALL_TIME, watch), study.labels
    if not review.by_part and not review.outcomes:
        return
    charts = money.money_charts(review)
    yield Text("The review", "chapter", starts_page=True)
    yield Text("Where the money goes", "heading")
    yield Text(money.money_headline(review), over_figures=bool(charts))
    yield from (Figures(charts), Text(money.money_note(review), "small"))
    yield from (Text("What stands out", "heading"), Text(findings.findings_headline(review)))
    shown = review.findings[:_MOST_FINDINGS]
    for each, finding in shown:
        sentence = findings.finding_sentence(each.jobs, finding, units)
        yield Text(f"•  {findings.finding_subject(review, each, finding)}: {sentence}", "note")
    if more := len(review.findings) - len(shown):
        yield Text(f"The Review tab lists {counted(more, 'other')}.", "small")
    clear = [(each, finding) for each, finding in shown if review.is_clear(finding)][:_MOST_PLOTS]
    yield Figures([findings.finding_chart(each.part.name, each.jobs, finding) for each, finding in clear])
    if review.outcomes:
        yield from (Text("Forecast against actual", "heading"), Text(outcomes.outcomes_headline(review)))
        yield from (outcomes.outcomes_grid(review), Text(outcomes.OUTCOMES_NOTE, "small"))
        for each, outcome in review.outcomes:
            if outcome.alarm:
                yield Text(f"•  {each.part.name}: {outcomes.outcome_sentence(each, outcome, units)}", "note")
