"""Pool several cycles of a survey into one sample, which stands for the period's average population."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from burdenflow.config.surveys import Sample
from burdenflow.core.columns import Columns, Floats, levels_of, numbers_of
from burdenflow.core.design import ClusterDesign, Design, ReplicateDesign
from burdenflow.errors import InputError, Problems, listing
from burdenflow.ingest.groups import UNKNOWN
from burdenflow.ingest.joining import stacked_identifiers
from burdenflow.ingest.microdata import Microdata
from burdenflow.ingest.survey_design import Identifiers, clustered
from burdenflow.schema.flags import Flag
from burdenflow.schema.notes import Notes

MOST_UNEQUAL_TOTALS = 1.25


class IngestedCycle(NamedTuple):
    microdata: Microdata
    identifiers: Identifiers


def pool(survey: Sample, ingested: Sequence[IngestedCycle], notes: Notes) -> Microdata:
    cycles = [cycle.microdata for cycle in ingested]
    if len(cycles) == 1:
        return cycles[0]
    _check_groups(cycles)
    weight = _pooled_weight(survey, cycles, None, notes)
    designs = [cycle.design for cycle in cycles]
    identifiers = [cycle.identifiers for cycle in ingested]
    own = [name for name in cycles[0].own_weights if all(name in cycle.own_weights for cycle in cycles)]
    return Microdata(
        design=_shared(survey, designs, identifiers, weight, notes)
        if survey.shared_psus
        else _independent(designs, weight),
        people=_stacked([cycle.people for cycle in cycles]),
        belongs=np.concatenate([cycle.belongs for cycle in cycles]),
        places=_stacked([cycle.places for cycle in cycles]),
        own_weights={name: _pooled_weight(survey, cycles, name, notes) for name in own},
        is_weighted=cycles[0].is_weighted,
        outside_design=sum(cycle.outside_design for cycle in cycles),
        not_numeric={name: problem for cycle in cycles for name, problem in cycle.not_numeric.items()},
        cycle_sizes=[len(cycle.belongs) for cycle in cycles],
    )


def _check_groups(cycles: Sequence[Microdata]) -> None:
    problems = Problems()
    for number, cycle in enumerate(cycles, 1):
        for name, places in cycle.places.items():
            if np.all(places[cycle.inside & (cycle.design.weight > 0)] == UNKNOWN):
                problems.add(
                    f"in cycle {number} of {len(cycles)}, nobody in the population has a value of the group '{name}'. "
                    "Check its column and missing codes in that cycle, or leave the cycle out."
                )
    problems.raise_any()


def _pooled_weight(survey: Sample, cycles: Sequence[Microdata], name: str | None, notes: Notes) -> Floats:
    """The design's weight, or the weight of a subsample, with each cycle counting by its share."""
    weights = [cycle.own_weights[name] if name else cycle.design.weight for cycle in cycles]
    totals = np.array([weight[cycle.inside].sum() for weight, cycle in zip(weights, cycles, strict=True)])
    if not totals.all():
        raise InputError(
            f"in cycle {totals.argmin() + 1} of {len(cycles)}, nobody in the population has the weight {name}. "
            "Check its column in that cycle, or leave the cycle out."
        )
    factors = np.array([cycle.share for cycle in survey.cycles], float)
    has_weights = bool(name) or cycles[0].is_weighted  # without any, each respondent counts the same
    if has_weights:
        factors /= factors.sum()
    if survey.rescale_weights:
        # To the largest total, so that weights which add up to the population stay so beside relative ones.
        rescaling = totals.max() / totals
        factors *= rescaling
        for number, factor in enumerate(rescaling, 1):
            subject = f"{name or 'weight'}, {number}/{len(cycles)}"
            notes.add(Flag.WEIGHTS_RESCALED, subject, float(f"{factor:.4g}"), when=not np.isclose(factor, 1))
    # A small population's totals can differ by chance, so those of the whole samples have to differ too.
    elif has_weights and _are_unequal(totals) and _are_unequal([weight.sum() for weight in weights]):
        raise InputError(
            f"the cycles' weights{f' in {name}' if name else ''} add up to "
            f"{listing((f'{total:,.0f}' if total >= 100 else f'{total:.3g}' for total in totals), 20)} in the "
            "population. These totals differ by over a quarter, so the cycles would not count by their shares. Check "
            "that each has the right weight and covers the same people. If the weights are only on different scales, "
            "as relative weights are, add rescale_weights: yes beside cycles."
        )
    return np.concatenate([weight * factor for weight, factor in zip(weights, factors, strict=True)])


def _are_unequal(totals: Sequence[float] | Floats) -> bool:
    return max(totals) > MOST_UNEQUAL_TOTALS * min(totals)


def _independent(designs: Sequence[Design], weight: Floats) -> Design:
    """Each cycle keeps strata, or replicates, of its own."""
    if replicated := [design for design in designs if isinstance(design, ReplicateDesign)]:
        scales = np.concatenate([design.scales for design in replicated])
        factors, row, column = np.ones((len(weight), len(scales))), 0, 0
        for design in replicated:  # each replicate varies its own cycle, and leaves the others whole
            rows, columns = design.factors.shape
            factors[row : row + rows, column : column + columns] = design.factors
            row, column = row + rows, column + columns
        return ReplicateDesign("", weight, factors, scales, sum(design.df for design in replicated))
    parts = [design for design in designs if isinstance(design, ClusterDesign)]
    psus = np.cumsum([0, *(len(design.stratum) for design in parts)])
    strata = np.cumsum([0, *(len(design.sampled) for design in parts)])
    return replace(
        parts[0],
        weight=weight,
        psu=np.concatenate([design.psu + start for design, start in zip(parts, psus, strict=False)]),
        stratum=np.concatenate([design.stratum + start for design, start in zip(parts, strata, strict=False)]),
        sampled=np.concatenate([design.sampled for design in parts]),
    )


def _shared(
    survey: Sample, designs: Sequence[Design], identifiers: Sequence[Identifiers], weight: Floats, notes: Notes
) -> Design:
    """One design for all cycles, as if their files had been appended."""
    if replicated := [design for design in designs if isinstance(design, ReplicateDesign)]:
        return _shared_replicates(replicated, [each.replicates for each in identifiers], weight)
    appended = Identifiers(
        strata=[stacked_identifiers(column) for column in zip(*(each.strata for each in identifiers), strict=True)],
        psu=[stacked_identifiers(column) for column in zip(*(each.psu for each in identifiers), strict=True)],
        fpc=np.concatenate([each.fpc for each in identifiers]),
    )
    design = clustered(survey.cycles[0].design, weight, appended, notes)
    psus = [np.unique(part) for part in np.split(design.psu, np.cumsum([len(each.weight) for each in designs])[:-1])]
    cycles_in_psu = np.bincount(np.concatenate(psus))
    if all(cycles_in_psu == 1):
        raise InputError(
            "shared_psus is set, but no two cycles have a PSU with the same identifier in the same stratum. Give "
            "strata and PSUs the same identifiers in every cycle, or remove shared_psus if the samples are independent."
        )
    return design


def _shared_replicates(
    designs: Sequence[ReplicateDesign], columns: Sequence[Sequence[str]], weight: Floats
) -> ReplicateDesign:
    """Each replicate varies all cycles together. Columns pair up by name if they can, and else by their order."""
    names = [[name.casefold() for name in each] for each in columns]
    factors = []
    for design, own in zip(designs, names, strict=True):
        order = [own.index(name) for name in names[0]] if sorted(own) == sorted(names[0]) else list(range(len(own)))
        if len(own) != len(names[0]) or not np.allclose(design.scales[order], designs[0].scales):
            raise InputError("with shared_psus, every cycle needs the same number of replicates, type and scale.")
        factors.append(design.factors[:, order])
    return ReplicateDesign("", weight, np.vstack(factors), designs[0].scales, min(design.df for design in designs))


def _stacked(cycles: Sequence[Columns]) -> Mapping[str, Any]:
    """The variables that every cycle has. One that is labelled in some cycles only is labelled in the pool."""
    stacked = {}
    for name in [name for name in cycles[0] if "#" not in name and all(name in cycle for cycle in cycles)]:
        if any(isinstance(cycle[name], pd.Categorical) for cycle in cycles):
            levels = [levels_of(cycle, name) for cycle in cycles]
            as_text = [each.rename_categories(each.categories.astype("str")) for each in levels]
            stacked[name] = pd.api.types.union_categoricals(as_text)
        try:
            numbers = np.concatenate([numbers_of(cycle, name) for cycle in cycles])
        except InputError:
            continue
        stacked[f"{name}#codes" if name in stacked else name] = numbers
    return stacked
