import math

import numpy as np
import pytest

from lifegui.errors import InputError
from lifegui.signals.formula import Formula
from lifegui.signals.table import Channel, Table
from tests.support import codes, idd

NAMES = ("Fz left", "a", "Load [kN]", "x-y")
TABLE = Table(
    tuple(Channel(n, "", np.array([v, 0.0])) for n, v in zip(NAMES, (3, 4, 5, 6), strict=True))
)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("12.5 * [Fz left] - 3.1 * [2]", 25.1),
        ("[1] × [2] ÷ 2 − 1", 5),
        ("-[1]^2", -9),
        ("2**3^2", 512),
        ("2^-1 + [1]²", 9.5),
        ("10 - 4 - 3", 3),
        ("24 / 4 / 3", 2),
        ("[Load [kN]] + [x-y] + a + [ fz LEFT ]", 18),
        ("hypot([1], [2]) + max(1, [1], 2) + min([1]; .5)", 8.5),
        ("sqrt(abs(-[2])) * cos(pi) + ln(exp(2)) + log10(1e3)", 3),
        ("degrees(atan2([1], [1] + 0))", 45),
        ("+".join(["[1]"] * 400), 1200),
    ],
)
def test_values(text, value):
    assert Formula.parsed(text).values(TABLE)[0] == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("2 * [Fz lft]", "character 5.*Did you mean 'Fz left'"),
        ("[9]", "character 1.*no channel 9"),
        ("2 [1]", "character 3: expected an operator"),
        ("2,5 * [1]", "character 2.*decimal point"),
        ("sqrt(2,5)", "one value"),
        ("([1] + 2", "its end.*closing bracket"),
        ("[1", "no closing ]"),
        ("[1] *", "its end"),
        ("", "its end"),
        ("sqr([1])", "Did you mean 'sqrt'"),
        ("1 + 1 / [1]", "character 7: '/'.*row 2"),
        ("sqrt(1 - [2])", "'sqrt'.*row 1"),
        ("9^9^9^9", "overflow"),
        ("1e999", "character 1"),
        ("(" * 41 + "1" + ")" * 41, "over 40 deep"),
        ("-" * 1000 + "1", "over 40 deep"),
        ("1+" * 1000 + "1", "limit is 2,000"),
        ("__import__('os')", "no function"),
        ("[1].real", "character 4"),
    ],
)
def test_errors_name_their_place(text, words):
    with pytest.raises(InputError, match=words):
        Formula.parsed(text).values(TABLE)


def test_any_text_gives_numbers_or_a_message():
    rng, outcomes = np.random.default_rng(0), set()
    parts = [*"()[]+-*/^,.²e1 2", "[1]", "[a]", "max(", "sin", "π", "٣", "½", "\n"]
    for _ in range(3000):
        try:
            text = "".join(rng.choice(parts, rng.integers(1, 7)))
            outcomes.add(bool(np.isfinite(Formula.parsed(text).values(TABLE)).all()))
        except InputError:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}


def test_a_missing_value_stays_missing(write):
    history = {
        "file": write("a.csv", "a\n350\ninf\n-350\n"),
        "sigma_x": {"formula": "min([a], 400)"},
    }
    with pytest.raises(InputError, match=r"row 2.*gaps"):
        idd(history)
    assert idd(history | {"gaps": "skip"}).life == pytest.approx(291_357, rel=1e-3)


def test_a_formula_is_in_the_files_units_and_gives_mpa_unless_told(write):
    path, life = write("a.csv", "a [ksi],b [ksi]\n30,20\n-30,-20\n"), 1e6 * (300 / 344.738) ** 8
    for entry in ({"formula": "[a] + [b]", "unit": "ksi"}, {"formula": "6.894757 * ([1] + [2])"}):
        result = idd({"file": path, "sigma_x": entry})
        assert (result.life, codes(result)) == (pytest.approx(life, rel=1e-3), [])
    assert "role" in codes(idd({"file": path, "sigma_x": {"formula": "[a] + [b]"}}))


def test_any_role_takes_one(write):
    path = write("a.csv", "n,F\n0,3.5\n1,-3.5\n")
    roles = {
        "force": {"formula": "[F] * pi", "unit": "kN"},
        "time": {"formula": "[n] / 2", "unit": "h"},
    }
    result = idd({"file": path, "section": {"diameter": math.sqrt(40)}, **roles})
    assert (result.life, result.period_hours) == pytest.approx((291_357, 1), rel=1e-3)
