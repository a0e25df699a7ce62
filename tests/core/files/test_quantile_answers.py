"""Quantile answers, and SHELF's files as R and Excel save them."""

import numpy as np
import pytest
import xlsxwriter
from pytest import approx
from scipy import integrate, stats

from maintopt import Histogram, InputError, analyze
from maintopt.files.exports import save_sheet
from maintopt.files.shelf import read_shelf, shelf_sheet
from maintopt.lifetimes import life_of
from maintopt.study import Quantiles
from studies import OPTIMIST, PANEL, part

A = Quantiles(expert="A", values=(25, 30.5, 1250), maximum=1e5)
B = Quantiles(expert="B", values=(1.125, 35, 50), minimum=1)


@pytest.mark.parametrize(("shape", "start", "unit"), [(0.6, 0, 1), (3, 7, 1), (2, 0, 1e-9), (9, 2, 1e9)])
def test_quantiles_of_a_weibull_give_that_weibull(shape, start, unit):
    truth, shares = stats.weibull_min(shape, start * unit, 20 * unit), (0.1, 0.5, 0.8)
    life = life_of(Quantiles(expert="A", values=tuple(truth.ppf(shares)), probabilities=shares, minimum=start * unit))
    ages = truth.ppf([1e-6, 0.3, 0.9999])
    assert life.survival(ages) == approx(truth.sf(ages)) and life.percentile(99) == approx(truth.ppf(0.99))
    assert (life.mean, life.sd) == approx((truth.mean(), truth.std()), rel=1e-5)


def test_a_bounded_life_passes_through_what_was_said_and_ends_at_its_limits():
    life = life_of(
        Quantiles(expert="A", values=(300, 900, 1500), probabilities=(0.1, 0.5, 0.9), minimum=100, maximum=2000)
    )
    assert life.cdf(np.array([0, 100, 300, 900, 1500, 2000, np.inf])) == approx([0, 0, 0.1, 0.5, 0.9, 1, 1])
    area = integrate.quad(lambda age: life.survival(np.array([age]))[0], 0, 2000, points=life.corners)[0]
    assert life.mean == approx(area)


def test_the_three_kinds_pool_together():
    answers = (OPTIMIST.but(expert="H"), PANEL[0].but(expert="T"), A)
    analysis, ages = analyze(part(10, 100, judgments=answers)), np.array([5.0, 27, 60])
    assert analysis.pool.life.cdf(ages) == approx(np.mean([life_of(each).cdf(ages) for each in answers], axis=0))


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"values": (30, 25, 40)}, "must rise"),
        ({"values": (1, 2)}, "2 'values' and 3"),
        ({"values": (1,), "probabilities": (0.5,)}, "at least two"),
        ({"values": (1, 2), "probabilities": (0.5, 1)}, "between 0 and 1"),
        ({"values": (1, 2, 3), "minimum": 1}, "'minimum'"),
        ({"values": (1, 2, 3), "maximum": 3}, "'maximum'"),
        ({"values": (1, 2, float("nan"))}, "above 0"),
    ],
)
def test_impossible_quantiles_are_refused(fields, words):
    with pytest.raises(InputError, match=words):
        Quantiles(expert="A", **fields)


@pytest.fixture
def read(tmp_path):
    def reading(text, encoding="utf-8"):
        (tmp_path / "shelf.csv").write_bytes(text.encode(encoding))
        return read_shelf(tmp_path / "shelf.csv")

    return reading


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ('"","A","B"\n"L",0,1\n"0.25",25,1.125\n"0.5",30.5,35\n"0.75",1250,50\n"U",1e+05,Inf\n', "utf-8"),
        ('"";"A";"B"\n"L";0;1\n"0.25";25;1,125\n"0.5";30,5;35\n"0.75";1250;50\n"U";1e+05;NA\n', "utf-8"),
        ('"A" "B"\n"L" 0 1\n"Q1" 25 1.125\n"M" 30.5 35\n"Q3" 1250 50\n"U" 1e+05 Inf\n', "utf-8"),
        ('"A","B"\n"L",-Inf,1\n"Q1",25,1.125\n"M",30.5,35\n"Q3",1250,50\n"U",1e+05,Inf\n', "utf-8"),
        (
            ',A,B,,\r\nL,0,1,,\r\n25%,25,1.125,,\r\n50%,30.5,35,,\r\n75%,"1,250",50,,\r\nU,1.00E+05,,,\r\n,,,,\r\n',
            "utf-8-sig",
        ),
        ("sep=;\r\n;A;B\r\nL;0;1\r\n0,25;25;1,125\r\n0,5;30,5;35\r\n0,75;1.250;50\r\nU;100.000;\r\n", "cp1252"),
        ("\tA\tB\r\nM\t30.5\t35\r\nQ1\t25\t1.125\r\nQ3\t1250\t50\r\nU\t100000\t\r\nL\t\t1\r\n", "utf-16"),
    ],
)
def test_the_same_quantiles_however_they_were_saved(read, text, encoding):
    assert read(text, encoding).judgments == [A, B]


def test_a_workbook_is_read_like_its_csv(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "shelf.xlsx") as book:
        sheet = book.add_worksheet()
        rows = [["", "A", "B"], ["L", 0, 1], [0.25, 25, 1.125], [0.5, 30.5, 35], [0.75, 1250, 50], ["U", 1e5, "Inf"]]
        for at, cells in enumerate(rows):
            sheet.write_row(at + 1, 1, cells)
    assert read_shelf(tmp_path / "shelf.xlsx").judgments == [A, B]


@pytest.mark.parametrize(
    ("header", "width"),
    [
        ('"","(0-25]","(25-50]","(50-75]"', 25),
        (",(0-33.3],(33.3-66.7],(66.7-100]", 100 / 3),
        ('"","[0,5]","(5,10]","(10,15]"', 5),
        (",(0-5e+04],(5e+04-1e+05],(1e+05-150000]", 5e4),
        (",(0-1e-04],(1e-04-2e-04],(2e-04-3e-04]", 1e-4),
    ],
)
def test_chips_in_equal_bins_from_zero_are_a_histogram(read, header, width):
    found = read(f"{header}\nM,1,NA,2\nIdle,0,0,0\n")
    [answer] = found.judgments
    assert answer.width == approx(width) and answer.counts == approx((100 / 3, 0, 200 / 3, 0))
    assert [notice.code for notice in found.notices] == ["expert_skipped"]


def test_other_chips_are_quantiles_at_the_edges(read):
    whole, gap, one = read(",(10-20],(20-30],(30-50],(50-90]\nA,1,3,4,2\nB,0,5,0,5\nC,0,0,7,0\n").judgments
    assert whole == Quantiles(expert="A", values=(20, 30, 50), probabilities=(0.1, 0.4, 0.8), minimum=10, maximum=90)
    assert life_of(gap).cdf(np.array([20, 30, 90])) == approx([0, 0.5, 1])
    assert (one.minimum, *one.values, one.maximum) == (30, 35, 40, 45, 50)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("time,event\n12,failure\n", "Row 2 is called '12'"),
        (",A\nL,0\n0.25,x\n0.5,3\nU,9\n", "Row 3, column B: 'x'"),
        (",A,B\n0.25,1,5\n0.5,2,4\n", r"Column C \(B.*must rise"),
        (",A,A\n0.25,1,1\n0.5,2,2\n", "twice"),
        (",A\nM,1\n0.5,2\n", "repeats"),
        (",(0-5],(10-15]\nA,1,1\n", "Column C.*does not start"),
        (",(-5-0],(0-5]\nA,1,1\n", "negative"),
        (",(0-5],(5-10]\nA,1,-1\n", r"Row 2 \(A\)"),
        (",A\nL,0\nU,9\n", "No expert"),
        (",A\n", "no answers"),
    ],
)
def test_a_bad_file_is_refused_with_its_place(read, text, words):
    with pytest.raises(InputError, match=words):
        read(text)


@pytest.mark.parametrize(
    "answers", [[A, B.but(expert="=Ünal, B")], [Histogram(expert="A", width=2.5, counts=(10, 0, 90, 0))]]
)
def test_what_is_written_is_read_back(tmp_path, answers):
    save_sheet(shelf_sheet(answers), tmp_path / "out.csv")
    assert read_shelf(tmp_path / "out.csv").judgments == answers


def test_other_kinds_are_written_as_points_of_their_curves(tmp_path):
    save_sheet(shelf_sheet([OPTIMIST, PANEL[1]]), tmp_path / "out.csv")
    for given, written in zip([OPTIMIST, PANEL[1]], read_shelf(tmp_path / "out.csv").judgments, strict=True):
        assert life_of(given).cdf(np.array(written.values)) == approx([0.25, 0.5, 0.75])
