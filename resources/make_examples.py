"""Writes the example studies: `python resources/make_examples.py`. Simulated records come from fixed seeds."""

import datetime

import numpy as np

from maintopt import (
    Adopted,
    Blend,
    Component,
    Costs,
    DelayTime,
    Histogram,
    Limit,
    Mode,
    Package,
    Policy,
    Pool,
    PowerLaw,
    RandomSign,
    Readings,
    Records,
    Study,
    ThreePoint,
    Wear,
    Weibull,
    save_study,
)
from maintopt.study import Calibration, Expert, PlanSettings, Question
from maintopt.study.planning import Task
from maintopt.study.recorded.readings import Reading
from maintopt_resources import EXAMPLES


def lives(seed: int, count: int, shape: float, scale: float, removal: float, running: int, tag: str = "") -> Records:
    random = np.random.default_rng(seed)
    ends = np.maximum(np.round(scale * random.weibull(shape, count), 1), 0.1)
    ages = np.round(random.uniform(0.05, 0.95, running) * removal, 1)
    events = ["failure" if end < removal else "preventive" for end in ends] + ["running"] * running
    tags = [""] * count + [f"{tag}-{101 + unit}" for unit in range(running)]
    return Records(np.r_[np.minimum(ends, removal), ages], events, unit=tags if tag else None)


def lives_by_mode(seed: int, count: int, modes: dict[str, tuple[float, float]], removal: float) -> Records:
    random = np.random.default_rng(seed)
    ends = np.array([scale * random.weibull(shape, count) for shape, scale in modes.values()])
    first, failed = np.maximum(ends.min(axis=0).round(-1), 10), ends.min(axis=0) < removal
    names = np.where(failed, np.array(list(modes))[ends.argmin(axis=0)], "")
    return Records(np.minimum(first, removal), np.where(failed, "failure", "preventive").tolist(), mode=names.tolist())


def bench_tests(seed: int, count: int, shape: float, scale: float, interval: float, tests: int) -> Records:
    """A failure is found at the next test."""
    found = np.ceil(scale * np.random.default_rng(seed).weibull(shape, count) / interval) * interval
    failed = found <= tests * interval
    events = np.where(failed, "failure", "running").tolist()
    return Records(np.minimum(found, tests * interval), events, last_good=np.where(failed, found - interval, np.nan))


def histories(seed: int, units: int, shape: float, scale: float, longest: float) -> Records:
    random, times, events, names = np.random.default_rng(seed), [], [], []
    for unit in range(units):
        end = round(random.uniform(0.4, 1) * longest, 1)
        failures = np.sort(end * random.random(random.poisson((end / scale) ** shape)) ** (1 / shape))
        times += [*np.round(failures, 1).tolist(), end]
        events += ["failure"] * len(failures) + ["running"]
        names += [f"C{unit + 1}"] * (len(failures) + 1)
    return Records(times, events, unit=names)


def warnings(seed: int, count: int, shape: float, rate: float, chance: float) -> Records:
    random = np.random.default_rng(seed)
    warned = random.random(count) < chance
    ends = np.where(warned, random.exponential(1 / rate, count), random.gamma(shape, 1 / rate, count))
    stops = random.uniform(0, 12 / rate, count)
    events = np.where(stops < ends, "running", np.where(warned, "preventive", "failure"))
    return Records(np.maximum(np.round(np.minimum(ends, stops), 1), 0.1), events.tolist())


def inspections(seed: int, count: int, defect_rate: float, delay_rate: float, interval: float) -> Records:
    random = np.random.default_rng(seed)
    defects = random.exponential(1 / defect_rate, count)
    failures = defects + random.exponential(1 / delay_rate, count)
    events = np.where(failures < interval, "failure", np.where(defects < interval, "defect", "intact"))
    return Records(np.round(np.minimum(failures, interval), 2), events.tolist())


def thicknesses(seed: int, ages: tuple[int, ...], new: float, rate: float) -> Readings:
    """Read every half year up to 1 October 2026, in months. Each unit has its own rate, and the gauge errs."""
    random, rows = np.random.default_rng(seed), []
    for unit, oldest in enumerate(ages, 1):
        times = np.arange(oldest % 6 or 6, oldest + 1, 6)
        wear = np.cumsum(random.gamma(rate * random.lognormal(0, 0.2) * np.diff(times, prepend=0) / 0.15, 0.15))
        for age, reading in zip(times.tolist(), new - wear + random.normal(0, 0.15, len(times)), strict=True):
            months = 12 * 2026 + 9 - (oldest - age)
            date = datetime.date(months // 12, months % 12 + 1, 1).isoformat()
            rows.append(Reading(f"E-{unit}", float(age), round(float(reading), 1), date=date))
    return Readings().with_rows(rows)


def three_points(expert: str, low: float, mode: float, high: float, maximum: float, why: str = "") -> ThreePoint:
    return ThreePoint(expert=expert, low=low, mode=mode, high=high, maximum=maximum, rationale=why)


def priced(preventive: float, failure: float) -> Policy:
    return Policy(cost=Costs(preventive, failure))


PUMP = Component(
    "Pump",
    "A defect, such as a worn bearing, can be found by inspection before it stops the pump.",
    units=6,
    current_interval=6,
    interval_unit="day",
    records=inspections(10, 120, 0.25, 0.09, 6),
    model=DelayTime(0.25, (0.01, 0.1), 50),
    policy=Policy(cost=Costs(1000, 9000, 110), downtime=Costs(2, 28, 0.4)),
)
COMPRESSOR = Component(
    "Air compressor",
    "A failure is repaired on the spot. Only an overhaul makes the machine as new.",
    units=12,
    current_interval=48,
    records=histories(1, 12, 2.2, 22, 48),
    model=PowerLaw(),
    policy=priced(5200, 3100),
)
BELT = Component(
    "Drive belt",
    "A belt that squeals is changed at the next stop. Others snap without a sound.",
    units=20,
    records=warnings(2, 70, 1.8, 0.1, 0.35),
    model=RandomSign(18, 18),
    policy=priced(90, 3600),
)
SEAL = Component(
    "Shaft seal",
    "The mechanical seal of the cooling-water pumps.",
    "It leaks so much that the pump must be stopped.",
    units=12,
    current_interval=30,
    judgments=(
        Histogram(
            expert="Expert A",
            width=6,
            counts=(1, 3, 8, 16, 22, 20, 30),
            rationale="Few leak in the first year. After two, the faces are worn.",
        ),
        three_points("Expert B", 15, 22, 31, 80, "Running dry at start-up kills some early."),
        three_points("Expert C", 24, 34, 46, 100, "The supplier's faces have improved."),
    ),
    records=lives(8, 7, 3.5, 34, 30, 12, "P"),
    model=Blend(wears=True),
    policy=priced(450, 3800),
    lead_time=3,
    adopted=Adopted(18, "It fits every third half-yearly stop", "2026-11-02"),
    task=Task("PM-101", "Change the mechanical seal"),
)
BEARING = Component(
    "Fan bearing",
    "The drive-end bearing of the cooling-tower fans.",
    "Its vibration trips the fan.",
    units=8,
    current_interval=12,
    judgments=(
        three_points("Expert A", 36, 52, 70, 160, "The ones we take out still look new."),
        three_points("Expert C", 28, 44, 60, 160, "Grease is the limit, not fatigue."),
    ),
    pool=Pool("performance"),
    records=lives(6, 20, 3, 55, 12, 8, "F"),
    model=Blend(wears=True),
    policy=priced(800, 4500),
)
LAMP = Component(
    "Yard lamp",
    "All are changed on one day, from a hired lift.",
    units=40,
    current_interval=12,
    model=Weibull(3.5, 30),
    policy=Policy("block", Costs(25, 180)),
)
SENSOR = Component(
    "Level sensor",
    "It fails by chance, whatever its age.",
    units=10,
    current_interval=24,
    records=lives(8, 30, 0.9, 40, 60, 0),
    model=Blend(),
    policy=priced(300, 700),
    lead_time=2,
)
GEARBOX = Component(
    "Conveyor gearbox",
    "Its teeth wear with use. A jam of the belt can also break it, at any age.",
    units=4,
    current_interval=30_000,
    use_per_year=6000,
    records=lives_by_mode(3, 24, {"Tooth wear": (4, 26_000), "Overload": (1, 70_000)}, 30_000),
    model=Blend(),
    policy=priced(2500, 9000),
    modes=(
        Mode(
            "Tooth wear",
            "Pitted teeth make it too loud and hot to run.",
            (three_points("Expert A", 17_000, 24_000, 31_000, 70_000, "The oil turns grey in the third year."),),
        ),
        Mode("Overload", "A jam breaks a shaft or a tooth.", failure_cost=14_000),
    ),
    time_unit="hour",
)
VALVE = Component(
    "Relief valve",
    "It protects an air receiver. Only a test shows that it has stuck.",
    "It does not lift at 110% of its set pressure.",
    units=6,
    current_interval=24,
    judgments=(three_points("Expert C", 140, 240, 400, 1200, "Dry air is kind to them."),),
    records=bench_tests(4, 6, 1.5, 300, 24, 5),
    model=Blend(),
    policy=Policy(
        "test",
        Costs(600, 80_000, 150),
        limit=Limit(unavailability=0.01, confidence=0.9),
        demand_rate=1 / 240,
        detection=0.95,
    ),
    consequence="people",
)
ELBOW = Component(
    "Slurry elbow",
    "Grit wears the outer wall of the bend. Its thickness is read by ultrasound.",
    "The wall is too thin to hold the pressure.",
    current_interval=6,
    judgments=(three_points("Expert A", 40, 55, 75, 160, "The ones nearest the pump go first."),),
    readings=thicknesses(5, (44, 38, 33, 26, 20, 14), 12, 0.13),
    model=Wear(12, 5, unit="mm"),
    policy=Policy("measure", Costs(1400, 12_000, 60)),
    lead_time=2,
)


def calibration() -> Calibration:
    truths = {
        "Seals used last year": 14,
        "Hours to change a seal": 5.5,
        "Pump starts a week": 42,
        "Cooling water in July (°C)": 31,
        "Fan trips last year": 6,
        "Days to get a bearing": 18,
        "Belts used last year": 26,
        "Compressor load (%)": 64,
        "Night call-outs last year": 23,
        "Oldest pump (years)": 19,
    }
    random, questions = np.random.default_rng(8), []
    skill = {"Expert A": (0.2, 0.4), "Expert B": (0.35, 0.2), "Expert C": (0.3, 0.5)}  # error, and stated range
    for text, truth in truths.items():
        guesses = {
            name: truth * np.exp(random.normal(0, error) + np.array([-width, 0, width]))
            for name, (error, width) in skill.items()
        }
        questions.append(
            Question(text, truth, answers={name: tuple(np.round(guess, 1).tolist()) for name, guess in guesses.items()})
        )
    return Calibration(questions=tuple(questions))


def studies() -> dict[str, Study]:
    histograms = (
        Histogram(expert="Expert A", width=6, counts=(2, 2, 4, 8, 84)),
        Histogram(expert="Expert B", width=6, counts=(4, 4, 12, 16, 64)),
    )
    points = (
        three_points("Expert A", 5, 8, 15, 30),
        three_points("Expert B", 2, 4, 7, 30),
        three_points("Expert C", 6, 9, 12, 30),
    )
    records = Records([4, 10, 11, 13, 15, 3, 6, 9, 12], ["failure"] * 5 + ["preventive"] * 4, [1] * 5 + [4, 3, 2, 1])
    return {
        "histograms": Study(
            (Component("Component", judgments=histograms, policy=priced(10, 100)),),
            notes="The answers and costs are those of the worked example of Mazzuchi, Cooke, van Dorp, "
            "van Noortwijk and Dekker.",
        ),
        "three-points": Study(
            (
                Component(
                    "Component",
                    judgments=points,
                    pool=Pool(smoothing="trapezoid"),
                    records=records,
                    policy=Policy("minimal_repair", Costs(2, 20)),
                ),
            ),
            notes="The answers, records and costs are those of the illustrative example of van Dorp and Mazzuchi.",
        ),
        "fleet": Study(
            (COMPRESSOR,),
            currency="EUR",
            notes="The histories are simulated, with shape 2.2 and scale 22 months. The costs are made up.",
        ),
        "inspection": Study(
            (PUMP,),
            currency="EUR",
            downtime_unit="days",
            notes="The rates and costs are those of Fischer's pump. The records are simulated, "
            "with a delay rate of 0.09 a month.",
        ),
        "warning": Study(
            (BELT,),
            currency="EUR",
            notes="The records are simulated: a mean life of 18 months, and 35% warn first. The costs are made up.",
        ),
        "plant": Study(
            (
                SEAL,
                BEARING,
                COMPRESSOR,
                PUMP.but(policy=PUMP.policy.but(downtime=None)),
                BELT,
                LAMP,
                SENSOR,
                GEARBOX,
                VALVE,
                ELBOW,
            ),
            currency="EUR",
            notes="This plant is made up: its experts, answers and costs are invented, and its records are simulated.",
            experts=(Expert("Expert A", "Fitter"), Expert("Expert B", "Operator"), Expert("Expert C", "Engineer")),
            calibration=calibration(),
            plan=PlanSettings(
                (1, 3, 6, 12, 18, 24),
                2,
                packages=(Package("Lift hire", ("Fan bearing", "Yard lamp"), 600),),
                date="2027-01-04",
                catch_up_months=6,
            ),
        ),
    }


if __name__ == "__main__":
    made = studies()
    for example in EXAMPLES:
        save_study(made[example.file].but(title=example.title), example.path)
