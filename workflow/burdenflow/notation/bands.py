"""Age bands, and other bands of a number, in their usual spellings."""

import math
import re

from burdenflow.errors import InputError
from burdenflow.notation.codes import fold

LONGEST = 80

_NUMBER = r"([0-9]{1,9}(?:[.,][0-9]{1,9})?)"
_YEARS = r"years?|yrs?|^y|y$|y(?=[0-9])|anos?|ans?|jahren?|jahre?|jahrige|anni|anno|jaar|ar|lat"
_FILLERS = r"ages?|aged|old|of|de|del|da|di|von|edad|idade|from|the"
_PER_YEAR = {
    r"hours?|horas?|heures?": 365 * 24,
    r"days?|dias?|jours?|tagen?|giorni": 365,
    r"weeks?|semanas?|semaines?": 52,
    r"months?|mes|meses|mois|monaten?|mesi": 12,
}
_UNIT = rf"(?<![a-z])({'|'.join(_PER_YEAR)}|{_YEARS})(?![a-z])"
_ONE = r"\b(d')?(one|un|um|uno|einem)\b"
SORTING_PREFIX = r"(?:[0-9]{1,2}(?:_|\. |\) ?)|[a-z][.)_] ?|[a-z0-9_-]+: ?)"
NAMING_PREFIX = r"(?:age at [a-z ]+, )"  # Statistics Canada's "Age at time of death, 1 to 4 years"
_TO = r"(?:-{1,2}|_|to|through|a|al|bis|ate)"
_UNDER = r"(?:<|under|below|less than|younger than|menor(?:es)?(?: que)?|menos|moins|meno|unter|tot|lt)"
_UP_TO = r"(?:<=|up to|hasta|ate)"
_JOINED = r"(?:and|or|&|y|o|e|ou|et|und|og|och|eller)"
_MORE = r"over|older|above|more|up|mas|mais|plus|alter|mehr|piu|oltre|derover|[ae]ldre"
_UPWARD = rf"(?:\+|plus|{_JOINED} ?(?:\+|{_MORE})|en adelante|ouder)"
_DOWNWARD = rf"{_JOINED} (?:under|younger|less|below|menos|moins)"
_MONTH = r"(?:jan|ene|feb|fev|mar|apr|abr|avr|ma[iy]|jun|jui|jul|aug|ago|aou|se[pt]|o[ckut]t|nov|de[cz]|dic)[a-z]*\.?"
_DATE = re.compile(
    rf"[0-9]+[-/. ]+{_MONTH}([-/. ]+[0-9]+)?|{_MONTH}[-/. ]+[0-9]+"
    r"|[0-9]{1,4}(?P<mark>[-/.])[0-9]{1,2}(?P=mark)[0-9]{1,4}([ t][0-9:]+)?"
)


def parse_band(text: str) -> tuple[float, float]:
    """The band as [from, below): "25-29" is (25, 30), "85+" is (85, inf) and "<1" is (0, 1)."""
    plain = fold(text.replace("≥", ">=").replace("≤", "<=")).replace("-jahr", " jahr") if len(text) <= LONGEST else ""
    if _DATE.fullmatch(plain):
        raise InputError(
            f"'{text}' is a date: a spreadsheet turns bands such as 1-4 and 10-14 into dates. "
            "Use the file as it was downloaded, or retype the band as '1 to 4'."
        )
    readings = [re.sub(f"^{NAMING_PREFIX}", "", plain)]
    # In 06_25 a 29, the first number only sorts the bands. In 25_29 it does not.
    if (prefix := re.match(SORTING_PREFIX, plain)) and (
        ": " in prefix[0] or not _bare(plain[prefix.end() :]).isdigit()
    ):
        readings.insert(0 if plain.startswith("0") else 1, plain[prefix.end() :])
    for reading in readings:
        if (band := _in_years(reading)) and band[0] < band[1]:
            return band
    raise InputError(f"'{text[:LONGEST]}' is not a band. Write it like 25-29, 85+, <1 or 18.5-<25.")


def is_band(text: str) -> bool:
    try:
        parse_band(text)
    except InputError:
        return False
    return True


def _bare(text: str) -> str:
    return " ".join(re.sub(rf"{_UNIT}|(?<![a-z])(?:{_FILLERS})(?![a-z])", " ", re.sub(_ONE, "1", text)).split())


def _in_years(text: str) -> tuple[float, float] | None:
    """Each edge may have its own unit, as in "28 days to 11 months"."""
    band = _edges(_bare(text))
    if band is None:
        return None
    units = [
        next((count for unit, count in _PER_YEAR.items() if re.fullmatch(unit, word)), 1)
        for word in re.findall(_UNIT, text)
    ] or [1]
    if len(set(units)) > 1 and len(re.findall(_NUMBER, _bare(text))) < 2:
        return None
    # Tables of infants go from days to months at 28 or 29 days.
    start, end = (
        1 / 12 if per_year == 365 and edge in (28, 29) and band != (28, 29) else edge / per_year
        for edge, per_year in zip(band, (units[0], units[-1]), strict=True)
    )
    return start, end


def _edges(text: str) -> tuple[float, float] | None:
    def find(pattern: str) -> list[str]:
        match = re.fullmatch(pattern.replace("N", _NUMBER).replace("~", " ?"), text)
        return [number.replace(",", ".") for number in match.groups() if number] if match else []

    between, endless = "N~[,;-]~N", r"(?:\+|\+?inf)[\])\[]"
    if found := find(rf"N~{_TO}?~{_UNDER}~N|\[{between}[)\[]"):
        return float(found[0]), float(found[1])
    if found := find(rf"[(\]]{between}\]"):
        return _after(found[0]), _after(found[1])
    if found := find(rf"[(\]]N~[,;]~{endless}"):
        return _after(found[0]), math.inf
    if found := find(rf"N~{_TO}~N|\[{between}\]"):
        return float(found[0]), _after(found[1])
    if found := find(rf"N~{_UPWARD}|(?:>=|ab|_?ge)~N|\[N~[,;]~{endless}"):
        return float(found[0]), math.inf
    if found := find(r"(?:>|over|above|older than|mas|mais|plus|mayor(?:es)?)~N"):
        return _after(found[0]), math.inf
    if found := find(rf"{_UP_TO}~N|N {_DOWNWARD}"):
        return 0.0, _after(found[0])
    if found := find(rf"_?{_UNDER}~N"):
        return 0.0, float(found[0])
    if found := find("N"):
        return float(found[0]), _after(found[0])
    is_bracketed = text[:1] + text[-1:] in ("[]", "()") and "," not in text
    return _edges(text[1:-1].strip()) if is_bracketed else None


def _after(last: str) -> float:
    """Where the next band starts: 30 after 29, and 25 after 24.9."""
    decimals = len(last.partition(".")[2])
    return round(float(last) + 10.0**-decimals, decimals)
