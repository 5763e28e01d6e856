"""Compare the levels of a group: each area with the nation, and the levels of deprivation along their gradient."""

from dataclasses import dataclass

import numpy as np

from burdenflow.core.columns import Floats, Mask
from burdenflow.core.fractions import FEW_DEGREES, Flags
from burdenflow.core.inequality import gradient
from burdenflow.core.intervals import Summary
from burdenflow.core.uncertain import Uncertain
from burdenflow.estimate.result_rows import Rows
from burdenflow.estimate.survey_year import SurveyYear
from burdenflow.schema.flags import Flag


@dataclass(frozen=True)
class Quantity:
    """A fraction or a rate, by domain."""

    name: str
    estimate: Uncertain
    n: Floats
    df: Floats
    flags: Flags
    available: Mask
    ceiling: Floats
    """What it would be if everything were attributable."""


def _is_nothing(difference: Summary, scale: Floats) -> Mask:
    """No difference and no error: the levels were given one figure, so nothing shows whether they truly differ."""
    return np.abs(difference.estimate) + difference.se <= 1e-9 * np.abs(scale)


def _interval(summary: Summary, is_untested: Mask) -> dict[str, Floats]:
    return {name: np.where(is_untested, np.nan, getattr(summary, name)) for name in ("se", "lower", "upper")}


def add_area_differences(rows: Rows, year: SurveyYear, keys: dict[str, str], quantity: Quantity) -> None:
    """An area is part of the nation and shares its relative risks, so much of the error cancels in the difference."""
    assert year.config.areas
    areas = np.flatnonzero(year.domains.finest([year.config.areas.group]))
    if not quantity.available[areas].all():
        return
    own, nation = quantity.estimate[areas], quantity.estimate[np.array([len(year.domains) - 1])]
    difference = own - nation.shared("nation")[np.zeros(len(areas), np.intp)]
    flags = {flag: where[areas] for flag, where in quantity.flags.items()}
    summary = year.rule.difference(difference, quantity.df[areas])
    # Without the area's own error, the interval would claim differences that are none.
    flags[Flag.NO_INTERVAL] = alike = _is_nothing(summary, nation.value[0])
    untested = alike | flags.get(Flag.NO_SURVEY_VARIANCE, False) | flags.get(Flag.RISK_ERROR_ONLY, False)
    values = _interval(summary, untested) | {
        "n": quantity.n[areas],
        "estimate": own.value,
        "national": nation.value[0],
        "difference": difference.value,
    }
    rows.add("areas", keys | {"quantity": quantity.name} | values, areas, flags)


def add_inequality(
    rows: Rows, year: SurveyYear, keys: dict[str, str], group: str, quantity: Quantity, sizes: Floats
) -> None:
    """`sizes` are the population's, by domain."""
    domains, count = year.domains, len(year.domains.groups[group])
    lines = np.flatnonzero(domains.is_margin(group))
    levels = np.sort(domains.refined(lines, [group]).indices.reshape(len(lines), count), axis=1)
    keep = (
        quantity.available[levels].all(axis=1)
        & ~quantity.flags.get(Flag.NOT_APPLICABLE, np.zeros(len(domains), bool))[lines]
    )
    lines, levels = lines[keep], levels[keep]
    if not len(lines):
        return
    estimates, keys = quantity.estimate[levels.ravel()], keys | {"group": group, "quantity": quantity.name}
    line = gradient(estimates, sizes[levels])
    df, held = quantity.df[lines], line.shares > 0
    flags = {flag: (where[levels] & held).any(axis=1) for flag, where in quantity.flags.items()}
    flags |= {Flag.FEW_PSUS: df < FEW_DEGREES, Flag.NO_POPULATION: np.isnan(line.shares).any(axis=1)}
    for flag in (Flag.HEAVY_TAIL, Flag.NOT_APPLICABLE):  # a single level's matters little to the line
        flags[flag] = quantity.flags.get(flag, np.zeros(len(domains), bool))[lines]
    about = keys | {"n": quantity.n[lines]}

    slope = year.rule.difference(line.slope, df)
    flags[Flag.NO_INTERVAL] = alike = _is_nothing(slope, line.intercept.value)
    rows.add("inequality", about | {"index": "sii"} | vars(slope) | _interval(slope, alike), lines, flags)
    far_end = line.intercept + line.slope
    not_positive = (line.intercept.value <= 0) | (far_end.value <= 0)
    ratio = year.rule.ratio((far_end / line.intercept).emptied(not_positive), df)
    unbounded = ~np.isnan(ratio.estimate) & np.isnan(ratio.lower + ratio.upper)
    own_flags = flags | {Flag.NO_RELATIVE_INDEX: not_positive, Flag.NO_INTERVAL: unbounded | alike}
    rows.add("inequality", about | {"index": "rii"} | vars(ratio) | _interval(ratio, alike), lines, own_flags)

    each = levels.ravel()
    summary = year.rule.count(estimates, quantity.ceiling[each], quantity.df[each])
    fitted = line.intercept.value[:, None] + line.slope.value[:, None] * line.ranks
    values = {"n": quantity.n[each], "rank": line.ranks.ravel(), "share": line.shares.ravel(), "fitted": fitted.ravel()}
    rows.add(
        "gradients", keys | vars(summary) | values, each, {flag: where[each] for flag, where in quantity.flags.items()}
    )
