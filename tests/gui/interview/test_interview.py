import pytest

from maintopt import Component, Costs, DelayTime, Policy, PowerLaw, RandomSign, Records, Study, Weibull, analyze
from maintopt.study import Calibration, Expert, Mode, Quantiles, Question, new_part
from maintopt.study.experts.replies import with_written_answer
from maintopt_gui.interview.setup import InterviewSetup
from maintopt_gui.panes.ready_questions import ReadyQuestions
from screens import everything_visible, numbers_on
from studies import example
from user import Key

ENTER, ON = Key.Key_Return, Key.Key_PageDown
PARTS = ("Seal", "Fan", "Belt")
STUDY = Study(
    tuple(
        Component(
            name, f"The {name} by the door", records=Records([77.7], ["failure"]), policy=Policy(cost=Costs(1, 9))
        )
        for name in PARTS
    ),
    calibration=Calibration(questions=(Question("Pumps on site", 4242),)),
)


def interview_by_mouse(user):
    user.press("Start an interview…", user.tab("Experts"))
    user.press("Start", user.dialog(InterviewSetup))
    user.activate()
    view = user.window.interview
    user.press("Next")
    for field, value in zip(view.page.fields, (1111, 2222, 3333), strict=True):
        user.type(field, value)
    user.press("Next")
    for _ in PARTS:
        user.press("Next")
        user.press("Next")
        assert "no answer yet" in view.messages.text()
        user.type(view.page.editor.reach, 25)
        user.drag(view.page.editor.bars, (2.5, 5), (27.5, 15))
        user.press("Next")
        assert "1 in 10 fails by 8.57 months." in view.page.sentences.text()
        user.press("No, let me adjust it")
        user.drag(view.page.editor.bars, (3, 2))
        user.press("Next")
        user.press("Yes, that sounds right")
        user.keys("Sand gets in")
        user.press("Next")
    user.press("Finish")
    user.press("Show the study")


def interview_by_keyboard(user):
    """Returns what could be seen at each step."""
    user.keys(Key.Key_F9)
    user.dialog(InterviewSetup)
    user.keys("Operator", Key.Key_Return)
    user.activate()
    screens = []

    def step(*keys):
        screens.append(everything_visible(user.window))
        user.keys(*keys)
        screens.append(everything_visible(user.window))
        user.keys(Key.Key_PageDown)

    step("5", ENTER, "Alt+L")
    step("10", Key.Key_Return, "20", Key.Key_Return, "30")
    for _ in PARTS:
        step()
        step("20", Key.Key_Return, "31", Key.Key_Return, "45", Key.Key_Return)
        step()
        step("Heat")
    step()
    step("Alt+T")
    return screens[:-1]


def test_two_experts_on_three_parts_and_the_second_sees_nothing_of_the_first(user):
    user.load(STUDY)
    interview_by_mouse(user)
    screens = interview_by_keyboard(user)
    study = user.document.study
    assert user.window.interview is None and not study.interviews
    assert study.calibration.questions[0].answers == {"Expert A": (1111, 2222, 3333), "Operator": (10, 20, 30)}
    for part in study.components:
        first, second = part.judgments
        assert [(each.answer.counts[0], each.confirmed) for each in first.history] == [(5, False), (2, True)]
        assert (first.rationale, second.rationale, second.mode) == ("Sand gets in", "Heat", 31)

    # With no other expert, record, cost or true value in the study, every screen is exactly the same.
    bare = tuple(Component(part.name, part.description) for part in STUDY.components)
    user.load(Study(bare, calibration=Calibration(questions=(Question("Pumps on site"),))))
    assert interview_by_keyboard(user) == screens


@pytest.mark.parametrize(("method", "asked"), [("Alt+C", set()), ("Alt+L", {20, 100}), ("Alt+H", {25, 50, 75})])
def test_the_question_shows_no_age_of_its_own_nor_the_last_parts(user, method, asked):
    user.load(STUDY.but(calibration=Calibration()))
    view = user.interview()
    user.keys(method, ON, ON)
    assert numbers_on(view.page) - {100} <= asked
    user.keys("30", ENTER, "Alt+S", ON)
    assert view.step.subject == "Fan" and numbers_on(view.page) - {100} <= asked


def test_every_bar_is_asked_and_then_the_rest(user):
    user.load(Study((Component("Seal"),)))
    view = user.interview()
    user.keys(ON, ON, "20", ENTER, "5", ENTER, ON)
    assert "not been asked" in view.messages.text() and "between 5 and 10 months" in view.page.title.text()
    user.keys(ENTER, "0", ENTER, "10", ENTER, "20", ENTER, "30", ON)
    assert view.page.title.text() == "That leaves 35 of the 100 still working after 25 months. Is that right?"
    user.keys("Alt+A")
    assert view.page.editor.counts[5].text() == "" and view.page.editor.counts[5].hasFocus()
    user.keys("25", ENTER)
    assert "That leaves 10 " in view.page.title.text()
    user.keys(ENTER, ENTER)
    assert user.part.judgments[0].counts == (5, 0, 10, 20, 30, 25, 10)


def test_half_an_answer_survives_a_pause(user):
    user.load(STUDY)
    user.interview()
    user.keys(ON, "10", ENTER, "20", "Alt+P", "Alt+R", "30", ON, ON, "Alt+H", "40", ENTER, "28", "Alt+P", "Alt+R")
    assert not user.part.elicitation.drafts and "outlast 40 months" in user.window.interview.page.title.text()
    user.keys("60", ON, ON)
    assert user.part.judgments[0].values == (28, 40, 60)
    assert user.document.study.calibration.questions[0].answers == {"Expert A": (10, 20, 30)}


def test_each_model_gets_its_own_questions_and_uses_the_answers(user):
    costs = Policy(cost=Costs(10, 100, 1))
    user.load(
        Study(
            (
                Component("Pump", model=DelayTime(), policy=costs),
                Component("Lamp", model=Weibull(3, 30)),
                Component("Compressor", model=PowerLaw()),
                Component("Belt", model=RandomSign(), policy=costs),
                new_part("Gearbox", modes=(Mode("Wear", "Teeth are pitted"), Mode("Shock")), time_unit="km"),
            )
        )
    )
    view = user.interview()
    user.keys("Alt+H", ON, ON, "12", ENTER, "3", ENTER, "1", ENTER)
    user.keys(ON)
    assert "One more value" in view.messages.text()
    user.keys("3")
    assert "Swap them" in view.messages.text()
    user.type(view.page.editor.fields[2], 5)
    user.keys(ON, ON, ON)
    for answers in (("15", "30"), ("18", "7"), ("9000", "7000", "12000"), ("50000", "20000", "90000")):
        user.keys(ON, *(key for answer in answers for key in (answer, ENTER)), ON, ON, ON)
    assert [name for name, _ in view.page.summary.content] == [
        "Pump",
        "Compressor",
        "Belt",
        "Gearbox: Wear",
        "Gearbox: Shock",
    ]
    assert "9,000" in view.page.summary.text() and "km" in view.page.summary.text()
    pump, _, compressor, belt, gearbox = user.document.study.components
    assert not any(part.judgments for part in (pump, compressor, belt, gearbox))
    assert analyze(pump).decision.interval and analyze(belt).decision and compressor.elicitation.answers[0].high == 3
    assert [mode.judgments[0].values[1] for mode in gearbox.modes] == [9000, 50000]


def test_a_missing_failure_definition_is_pointed_out_and_typed_there(user):
    user.keys(Key.Key_F9)
    setup = user.dialog(InterviewSetup)
    assert "what counts as a failure of Part 1" in setup.choice.reminder.text()
    user.click_cell(setup.choice.table, 0, 1)
    user.keys("It leaks", ENTER)
    assert user.part.failure_definition == "It leaks" and not setup.choice.reminder.isVisible()


def test_ready_questions_come_from_parts_that_are_not_asked_about(user):
    user.load(example("plant").but(calibration=Calibration()))
    user.keys(Key.Key_F9)
    setup = user.dialog(InterviewSetup)
    user.press("None", setup)
    user.click_cell(setup.choice.table, 0, 0, tick=True)
    user.click(setup.choice.suggest)
    user.press("Add the ticked ones", user.dialog(ReadyQuestions))
    questions = user.document.study.calibration.questions
    assert len(questions) == len(setup.choice.questions) == 10
    assert all(each.truth and each.about != "Shaft seal" for each in questions)
    user.click_cell(setup.choice.table, 1, 0, tick=True)
    assert all(questions[index].about != "Fan bearing" for index in setup.choice.questions)
    assert "left out" in setup.choice.calibration.text()


def test_a_second_round_shows_first_answers_without_names_and_keeps_both(user):
    part = Component("Seal")
    for name, median, reason in (("Night Fitter", 30, "Heat"), ("Welder", 12, "Night Fitter overtightens them")):
        answer = Quantiles(expert=name, values=(median / 2, median, 2 * median), rationale=reason)
        part = with_written_answer(part, answer, "2030-01-01")
    user.load(Study((part,), experts=(Expert("Night Fitter"), Expert("Welder", "Foreman"))))
    view = user.interview("Night Fitter", second_round=True)
    seen = " ".join(everything_visible(view.page))
    assert "overtightens" in seen and "12 months" in seen and len(view.page.chart.canvas.chart.series) == 2
    assert not [word for word in ("Welder", "Foreman", "Night") if word in seen]
    user.keys(ON, "20", ENTER, ON, ON, ON, ON, "Alt+T")
    view = user.interview("Welder", second_round=True)
    assert "30 months" in view.page.voices.text()
    user.keys(*[ON] * 5, "Alt+T")
    assert [each.values[1] for each in (*user.part.elicitation.first_round, *user.part.judgments)] == [30, 12, 20, 12]
    user.choose_tab(user.tab("Pooling").panels.tabs, "Rounds")
    assert [row[2][:8] for row in user.pane.panels.panel.grid.rows] == ["25% fail", "Kept it."]


def test_long_names_do_not_widen_the_window(user):
    name = "W" * 300
    answers = tuple(Quantiles(expert=name + end, values=(1, 2, 900), rationale=name) for end in "ab")
    user.window.resize(1024, 600)
    user.load(
        Study((Component(name, name, name, judgments=answers),), calibration=Calibration(questions=(Question(name),)))
    )

    def fits(widget):
        wanted = widget.minimumSizeHint()
        return wanted.width() <= 1024 and wanted.height() <= 600 and widget.width() <= 1024

    for title in ("Answers", "Pooling", "Experts"):
        user.tab(title)
        assert fits(user.window), title
    for second_round in (False, True):
        user.keys(Key.Key_F9)
        setup = user.dialog(InterviewSetup)
        assert fits(setup)
        setup.reject()
        user.activate()
        user.interview(name + "a", second_round)
        while user.window.interview:
            assert fits(user.window), user.window.interview.step.kind
            user.keys(ON)
        user.press("Show the study")
