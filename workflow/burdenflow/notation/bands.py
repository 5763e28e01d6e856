"""Age bands, and other bands of a number, in their usual spellings."""

import math
import re

from burdenflow.errors import InputError
from burdenflow.notation.codes import fold

LONGEST = 80

_NUMBER = r"([0-9]{1,9}(?:[.,][0-9]{1,9})?)"
_YEARS = r"years?|yrs?|^y|y$|y(?=[0-9])|anos?|ans?|jahren?|jahre?|anni|jaar|ages?|aged|old|of|de|del|edad|from|the"
_PER_YEAR = {r"days?|dias?|jours?": 365, r"weeks?|semanas?": 52, r"months?|mes|meses|mois": 12}
_TO = r"(?:-{1,2}|_|to|through|a|al|bis|ate)"
_UNDER = r"(?:<|under|below|less than|younger than|menor(?:es)?(?: que)?|menos|moins|unter|lt)"
_UP_TO = r"(?:<=|up to|hasta|ate)"
_JOINED = r"(?:and|or|&|y|o|e|ou|et|und)"
_UPWARD = rf"(?:\+|plus|{_JOINED} ?(?:\+|over|older|above|more|up|mas|mais|plus|alter|mehr|piu)|en adelante)"
_DOWNWARD = rf"{_JOINED} (?:under|younger|less|below|menos|moins)"
_MONTH = r"(?:jan|ene|feb|fev|mar|apr|abr|avr|ma[iy]|jun|jui|jul|aug|ago|aou|se[pt]|o[ckut]t|nov|de[cz]|dic)[a-z]*\.?"
_DATE = re.compile(
    rf"[0-9]+[-/. ]+{_MONTH}([-/. ]+[0-9]+)?|{_MONTH}[-/. ]+[0-9]+"
    r"|[0-9]{1,4}(?P<mark>[-/.])[0-9]{1,2}(?P=mark)[0-9]{1,4}([ t][0-9:]+)?"
)


def parse_band(text: str) -> tuple[float, float]:
    """The band as [from, below): "25-29" is (25, 30), "85+" is (85, inf) and "<1" is (0, 1)."""
    plain = fold(text.replace("≥", ">=").replace("≤", "<=")) if len(text) <= LONGEST else ""
    if _DATE.fullmatch(plain):
        raise InputError(
            f"'{text}' is a date: a spreadsheet turns bands such as 1-4 and 10-14 into dates. "
            "Use the file as it was downloaded, or retype the band as '1 to 4'."
        )
    per_year = 1
    for unit, count in _PER_YEAR.items():
        if match := re.fullmatch(rf"([^a-z]+|[0-9]+ to [0-9]+ ?|{_UNDER} [0-9]+ )(?:{unit})", plain):
            plain, per_year = match[1], count
    band = _edges(" ".join(re.sub(rf"(?<![a-z])(?:{_YEARS})(?![a-z])", " ", plain).split()))
    if band is None or band[0] >= band[1]:
        raise InputError(f"'{text[:LONGEST]}' is not a band. Write it like 25-29, 85+, <1 or 18.5-<25.")
    # Tables of infants go from days to months at 28 days.
    start, end = (1 / 12 if (edge, per_year) == (28, 365) else edge / per_year for edge in band)
    return start, end


def _edges(text: str) -> tuple[float, float] | None:
    def find(pattern: str) -> list[str]:
        match = re.fullmatch(pattern.replace("N", _NUMBER).replace("~", " ?"), text)
        return [number.replace(",", ".") for number in match.groups() if number] if match else []

    if found := find(rf"N~{_TO}?~{_UNDER}~N|\[N~[,;]\ ?N\)"):
        return float(found[0]), float(found[1])
    if found := find(rf"N~{_TO}~N"):
        return float(found[0]), _after(found[1])
    if found := find(rf"N~{_UPWARD}|(?:>=|ab|_?ge)~N|\[N~[,;]~inf[\])]"):
        return float(found[0]), math.inf
    if found := find(r"(?:>|over|above|older than|mas|mayor(?:es)?)~N"):
        return _after(found[0]), math.inf
    if found := find(rf"{_UP_TO}~N|N {_DOWNWARD}"):
        return 0.0, _after(found[0])
    if found := find(rf"_?{_UNDER}~N"):
        return 0.0, float(found[0])
    if found := find("N"):
        return float(found[0]), _after(found[0])
    return None


def _after(last: str) -> float:
    """Where the next band starts: 30 after 29, and 25 after 24.9."""
    decimals = len(last.partition(".")[2])
    return round(float(last) + 10.0**-decimals, decimals)
