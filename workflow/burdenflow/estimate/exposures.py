"""What the survey says about each exposure itself: means, prevalences and a histogram."""

from typing import Any

import numpy as np

from burdenflow.core.columns import Floats, Indices, levels_of, numbers_of, positions
from burdenflow.core.error_sources import Kind
from burdenflow.core.uncertain import Uncertain
from burdenflow.estimate.calibration import Calibration
from burdenflow.estimate.result_rows import Rows
from burdenflow.estimate.study import Study
from burdenflow.estimate.summary_parts import summarised
from burdenflow.notation.codes import level_key
from burdenflow.schema.flags import Flag
from burdenflow.schema.layouts import ALL

BINS = 40


def add_exposures(rows: Rows, study: Study, name: str) -> None:
    model, keys = study.models[name], {"risk": name}

    def add(variable: str, level: str, mean: Uncertain, n: Floats, domains: Indices, variance: Any = np.nan) -> None:
        se = np.sqrt(mean.variance(Kind.SURVEY))
        values = {
            "n": n,
            "mean": mean.value,
            "se": np.where(se > 1e-7 * np.abs(mean.value), se, np.nan),
            "sd": np.sqrt(np.maximum(variance, 0)),
        }
        values = {column: np.broadcast_to(value, n.shape)[domains] for column, value in values.items()}
        flags = {Flag.NO_PEOPLE: n[domains] == 0}
        rows.add("exposures", keys | {"variable": variable, "level": level} | values, domains, flags)

    if study.summaries is not None:
        source = summarised(study, name)
        parts, domains = source.parts, np.flatnonzero(source.available)
        whole = parts.size.summed(parts.pool)
        for level in model.levels:
            share = parts.size * (source.rows["level"].map(level_key) == level_key(level)).to_numpy(float)
            add(model.spec.exposure[0], level, share.summed(parts.pool) / whole, parts.n, domains)
        for variable, mean in parts.means.items():
            pooled = _with_calibration((parts.size * mean).summed(parts.pool) / whole, source.calibration)
            add(variable, ALL, pooled, parts.n, domains, parts.pooled_moments(variable)[1])
        return
    sample, domains = study.measured(name), np.arange(len(study.domains))
    if model.levels:
        place = positions(levels_of(sample.people, model.spec.exposure[0]), model.levels)
        for index, level in enumerate(model.levels):
            add(model.spec.exposure[0], level, sample.total_of(1.0 * (place == index)) / sample.size, sample.n, domains)
            study.notes.add(Flag.EMPTY_LEVEL, f"{name}: {level}", when=not np.any(place == index))
        return
    for variable in model.spec.exposure:
        x = numbers_of(sample.people, variable)
        mean = sample.total_of(x) / sample.size
        with np.errstate(all="ignore"):
            variance = sample.sums((x - x.mean()) ** 2) / sample.size.value - (mean.value - x.mean()) ** 2
        add(variable, ALL, _with_calibration(mean, study.calibration(name)), sample.n, domains, variance)
    if len(model.spec.exposure) == 1:
        bins = histogram(x, sample.weight, bin_edges(x), study.config.disclosure.min_respondents)
        rows.add("histograms", keys | bins | {"density": bins["share"] / (bins["bin_to"] - bins["bin_from"])})


def _with_calibration(mean: Uncertain, calibration: Calibration | None) -> Uncertain:
    return mean * calibration.relative[np.zeros(len(mean.value), np.intp)] if calibration else mean


def bin_edges(x: Floats) -> Floats:
    """Round numbers, so that no edge is somebody's value."""
    rough = (np.ptp(x) or abs(x[0]) or 1) / BINS
    unit = 10.0 ** np.floor(np.log10(rough))
    width = unit * next(step for step in (1, 2, 2.5, 5, 10) if step * unit >= rough)
    return np.round(
        np.arange(np.floor(x.min() / width), np.floor(x.max() / width) + 2) * width, 12 - int(np.log10(unit))
    )


def histogram(x: Floats, weight: Floats, edges: Floats, fewest: int, people: Floats | None = None) -> dict[str, Any]:
    """Neighbouring bins are merged until each holds the fewest people that may be shown."""
    counts, kept, held = np.histogram(x, edges, weights=people)[0], [0], 0
    for end, count in enumerate(counts, start=1):
        held += count
        if held >= max(fewest, 1e-9):
            kept, held = [*kept, end], 0
    if len(kept) > 1 and held:
        kept[-1] = len(counts)
    merged = edges[kept]
    if len(merged) < 2:
        return {column: np.zeros(0) for column in ("bin_from", "bin_to", "n", "share")}
    n, share = (np.histogram(x, merged, weights=each)[0] for each in (people, weight / weight.sum()))
    return {"bin_from": merged[:-1], "bin_to": merged[1:], "n": n, "share": share}
