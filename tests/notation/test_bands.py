import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from burdenflow.config.surveys import GroupSpec
from burdenflow.errors import InputError
from burdenflow.notation.bands import parse_band

SPELLINGS = {
    (25, 30): [
        "25-29",
        "25 to 29 years",
        "25–29 años",
        "De 25 a 29 años",
        "Ages 25 - 29",
        "Y25-29",
        "[25,30)",
        "25_29",
        "06_25 a 29",
        "f) 25-29",
        "A25: 25-29",
        "[25-29]",
        "(25-29)",
        "[25;30[",
        "(24,29]",
        "De 25 à 29 ans",
        "25 bis unter 30 Jahre",
    ],
    (85, math.inf): [
        "85+",
        "85+ years",
        "85 years and over",
        "85 y más",
        "≥85",
        ">84",
        "85 plus",
        "Y_GE85",
        "85 ou mais",
        "85 år eller eldre",
        "18_85 y más",
        "85 anos e mais",
        "85 ans ou plus",
        "(84,Inf]",
    ],
    (0, 1): ["<1", "< 1 year", "Under 1 year", "0", "Menores de 1 año", "Y_LT1", "0-11 months", "Moins d'un an"],
    (0, 15): ["≤14", "14 and under", "00-14"],
    (7, 8): ["7", "7 years", "7-Jährige", "7: 7"],
    (18.5, 25): ["18.5-<25", "18,5-24,9", "18.5 to under 25"],
    (1, 2): ["12 to 23 months"],
    (0, 1 / 12): ["<28 days", "0 a 27 dias", "0-28 days"],
    (1 / 12, 1): ["28 a 364 dias", "28 days to 11 months"],
    (0, 5): ["02_Menor de 5 años", "Moins de 5 ans"],
    (5, 10): ["05_09", "05_09 years"],
}


@pytest.mark.parametrize(("text", "band"), [(text, band) for band, texts in SPELLINGS.items() for text in texts])
def test_usual_spellings(text, band):
    assert parse_band(text) == band


@pytest.mark.parametrize(
    "text", ["4-Jan", "Oct-14", "05-sep", "ene-04", "2024-01-04", "1/4/2024", "2014-10-01 00:00:00"]
)
def test_a_band_that_became_a_date_is_named(text):
    with pytest.raises(InputError, match="is a date: a spreadsheet"):
        parse_band(text)


@pytest.mark.parametrize("text", ["", "adults", "29-25", "<0", "-5", "25-29 kg", "25 29", "9" * 500])
def test_anything_else_is_refused(text):
    with pytest.raises(InputError, match="not a band"):
        parse_band(text)


@given(st.lists(st.integers(0, 240).map(lambda half: half / 2), min_size=1, max_size=6, unique=True).map(sorted))
def test_the_labels_of_a_group_give_back_its_breaks(breaks):
    bands = [parse_band(label) for label in GroupSpec(breaks=breaks).labels]
    assert bands == list(zip(breaks, [*breaks[1:], math.inf], strict=True))


PIECES = ["0", "1", "25", "18.5", ",", "-", "–", "+", "<", ">=", " ", "to", "years", "days", "Jan", "[", ")", "٣", "²"]


@settings(max_examples=400)
@given(st.lists(st.sampled_from(PIECES), max_size=7).map("".join) | st.text())
def test_any_text_gives_a_band_or_a_refusal(text):
    try:
        start, end = parse_band(text)
    except InputError:
        return
    assert 0 <= start < end
