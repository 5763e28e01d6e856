import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from burdenflow.config.report import Report
from burdenflow.report.edition import Edition

NAN = math.nan


def numbers(language="en"):
    return Edition(Report(language=language)).numbers


@pytest.mark.parametrize(
    ("values", "percent", "expected"),
    [
        ((120_345, 105_123, 135_456), False, ("120,000", "105,000 to 135,000")),
        ((3502.2, 3480.4, 3525.9), False, ("3,502", "3,480 to 3,526")),
        ((0.3453, 0.2235, 0.4672), True, ("35%", "22 to 47")),
        ((0.3453, 0.3135, 0.3772), True, ("34.5%", "31.4 to 37.7")),
        ((0.0383, 0.0285, 0.0481), True, ("3.8%", "2.9 to 4.8")),
        ((0.0038, 0.0029, 0.0048), True, ("0.380%", "0.290 to 0.480")),
        ((-0.0512, -0.0801, -0.0223), True, ("−5.1%", "−8.0 to −2.2")),
        ((12_400, 320, 24_900), False, ("12,400", "300 to 24,900")),  # a lower limit of 0 would mislead
        ((0.3453, NAN, NAN), True, ("34.5%", "")),
        ((0, 0, 0), True, ("0%", "")),
        ((12, 12, 12), False, ("12.0", "")),
        ((NAN, NAN, NAN), False, ("–", "")),
    ],
)
def test_digits_follow_the_interval(values, percent, expected):
    assert numbers().estimate(*values, percent) == expected


def test_each_country_has_its_own_marks():
    assert numbers("es").estimate(0.3453, 0.3135, 0.3772, True) == ("34,5\u00a0%", "31,4 a 37,7")
    assert numbers("es").fixed(1_234_567.8, 1) == "1.234.567,8"
    assert numbers("es_mx").fixed(1_234_567.8, 1) == "1,234,567.8"


@given(st.floats(-1e9, 1e9), st.floats(0.01, 1e8), st.floats(0.01, 1e8))
def test_rounding_moves_no_number_by_more_than_a_twentieth_of_its_margin(value, below, above):
    text, interval = numbers().estimate(value, value - below, value + above)
    shown = [float(part.replace(",", "").replace("−", "-")) for part in [text, *interval.split(" to ")]]
    assert shown == pytest.approx([value, value - below, value + above], rel=0, abs=(below + above) / 2 / 20 + 1e-6)
    assert shown[1] <= shown[0] <= shown[2]
