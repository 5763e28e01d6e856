"""Numbers as a language writes them, with as many digits as their interval supports."""

import math
from collections.abc import Iterable

from babel import Locale, UnknownLocaleError
from babel.numbers import get_decimal_symbol, get_group_symbol

from burdenflow.errors import InputError

EMPTY = "–"
MOST_DECIMALS = 4


class NumberFormat:
    def __init__(self, language: str, range_text: str) -> None:
        try:
            locale = Locale.parse(language, sep="-")
        except UnknownLocaleError:
            raise InputError(f"report.language: no number format is known for '{language}'. Check the code.") from None
        self._symbols = str.maketrans({",": get_group_symbol(locale), ".": get_decimal_symbol(locale), "-": "−"})
        self._percent = locale.percent_formats[None].prefix[0] + "{}" + locale.percent_formats[None].suffix[0]
        self._range = range_text

    @property
    def symbols(self) -> dict[str, str]:
        """What a script needs to write numbers in the same way."""
        return {sign: sign.translate(self._symbols) for sign in ",.-"} | {
            "percent": self._percent,
            "range": self._range,
        }

    def fixed(self, value: float, decimals: int = 0, percent: bool = False, signed: bool = False) -> str:
        """Negative `decimals` round to tens, hundreds and so on."""
        if not math.isfinite(value):
            return EMPTY
        rounded = round(float(value) * (100 if percent else 1), decimals) + 0.0  # adding 0.0 turns -0.0 into 0.0
        text = f"{rounded:{'+' if signed and rounded else ''},.{max(decimals, 0)}f}".translate(self._symbols)
        return self._percent.format(text) if percent else text

    def plain(self, value: float, digits: int = 6, percent: bool = False) -> str:
        """Up to so many significant digits, with no trailing zeros and no rounding of the whole part."""
        if not math.isfinite(value):
            return EMPTY
        shown = value * (100 if percent else 1)
        decimals = min(max(digits - 1 - _magnitude(shown), 0), 12)
        return self.fixed(value, len(f"{shown:.{decimals}f}".partition(".")[2].rstrip("0")), percent)

    def estimate(
        self,
        value: float,
        lower: float,
        upper: float,
        percent: bool = False,
        signed: bool = False,
        decimals: int | None = None,
    ) -> tuple[str, str]:
        """A value and its interval, rounded alike. Missing or equal limits give ''.

        `decimals` are those of the values around it. They give way where they would blur this one.
        """
        if not math.isfinite(value):
            return EMPTY, ""
        own = precision(value, lower, upper, percent)
        if decimals is None:
            decimals = own
        while decimals < own and _blurs(decimals + 2 * percent, value, lower, upper):
            decimals += 1
        # "0 to 0" would claim a certainty that no sample gives.
        has_width = math.isfinite(upper - lower) and self.fixed(lower, decimals, percent) != self.fixed(
            upper, decimals, percent
        )
        limits = self.between(lower, upper, decimals, percent, signed) if has_width else ""
        return self.fixed(value, decimals, percent, signed), limits

    def between(self, lower: float, upper: float, decimals: int, percent: bool = False, signed: bool = False) -> str:
        low, high = (self.fixed(limit * (100 if percent else 1), decimals, signed=signed) for limit in (lower, upper))
        return self._range.replace("{lower}", low).replace("{upper}", high)


def precision(value: float, lower: float, upper: float, percent: bool = False) -> int:
    """The decimals that give the margin of error two significant digits, or a value without one three."""
    value, lower, upper = (number * (100 if percent else 1) for number in (value, lower, upper))
    margin = (upper - lower) / 2
    decimals = 1 - _magnitude(margin) if 0 < margin < math.inf else 2 - _magnitude(value) if value else 0
    if percent and margin >= 0.3:
        decimals = min(decimals, 1)  # so that a column of ordinary percentages lines up
    elif percent and abs(value) >= 1:
        decimals = min(decimals, 2)
    # A number that is not zero must not read as zero.
    needed = [-_magnitude(number) for number in (value, lower, upper) if number and math.isfinite(number)]
    if needed:
        decimals = max(decimals, min(max(needed), decimals + 2))
    return min(decimals, MOST_DECIMALS)


def shared_precision(estimates: Iterable[tuple[float, float, float]], percent: bool, finest: int) -> int | None:
    """The decimals for a column of values with their limits: past `finest` only if all of them need more."""
    needed = [precision(*numbers, percent) for numbers in estimates if math.isfinite(numbers[0]) and numbers[0]]
    if not needed:
        return None
    return max(min(needed), min(max(needed) - (0 if percent else 1), finest))


def _blurs(decimals: int, value: float, lower: float, upper: float) -> bool:
    """Whether rounding would turn the two limits into one, or make zero of a number that is clearly not."""
    matter = (lower, upper) if lower < 0 < upper else (value, lower, upper)
    vanishes = any(number and not round(number, decimals) for number in matter)
    return vanishes or (lower < upper and round(lower, decimals) == round(upper, decimals))


def _magnitude(value: float) -> int:
    return math.floor(math.log10(abs(value))) if value else 0
