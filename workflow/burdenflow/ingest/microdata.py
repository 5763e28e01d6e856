"""An ingested survey, and its stored form."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from burdenflow.core.columns import Columns, Floats, Indices, Mask, codes_column, take
from burdenflow.core.design import ClusterDesign, Design, ReplicateDesign
from burdenflow.core.domains import Domains
from burdenflow.core.sample import Sample
from burdenflow.core.uncertain import Redraws
from burdenflow.errors import InputError, listing
from burdenflow.ingest.groups import OUTSIDE, UNKNOWN
from burdenflow.system.table_store import Tables


@dataclass(frozen=True, eq=False)
class Microdata:
    design: Design
    people: Columns
    belongs: Floats
    """1 inside the population, 0 outside, and NaN where the population's condition is unknown."""
    places: Mapping[str, Indices]
    """Each person's place in each group."""
    own_weights: Mapping[str, Floats]
    is_weighted: bool
    outside_design: int
    """Rows with no weight and no stratum or PSU."""
    not_numeric: Mapping[str, str]
    cycle_sizes: Sequence[int] = ()
    """In a pooled survey, the number of rows of each cycle in turn."""

    @property
    def inside(self) -> Mask:
        return self.belongs == 1

    def narrows(self, group: str) -> bool:
        """Whether the group's levels leave anybody out."""
        return group in self.places and bool(np.any(self.places[group] == OUTSIDE))

    def check_cycles(self, variables: Iterable[str], weight: str | None = None) -> None:
        """Refuse a variable that some pooled cycles lack: the others would stand for the whole period."""
        if not self.cycle_sizes:
            return
        counted = self.inside & ((self.own_weights[weight] if weight else self.design.weight) > 0)
        starts = np.cumsum([0, *self.cycle_sizes[:-1]])
        for name in variables:
            has_values = np.logical_or.reduceat(counted & ~pd.isna(self.people[name]), starts)
            if has_values.any() and not has_values.all():
                raise InputError(
                    f"in cycle {listing(np.flatnonzero(~has_values) + 1)} of {len(starts)}, nobody in the population "
                    f"has a value of '{name}', so the other cycles would stand for the whole period. Check its column "
                    "and missing codes there. If it was not measured, pool only the cycles that have it."
                )

    def level_codes(self, domains: Domains) -> dict[str, Floats]:
        """The code behind each level of a labelled group, where there is just one."""
        codes = {}
        for name, levels in domains.groups.items():
            if name in self.places and codes_column(name) in self.people:
                by_level = pd.Series(self.people[codes_column(name)]).groupby(self.places[name])
                codes[name] = by_level.first().where(by_level.nunique() == 1).reindex(range(len(levels))).to_numpy()
        return codes

    def sample(self, domains: Domains, redraws: Redraws = Redraws(), weight: str | None = None) -> Sample:  # noqa: B008
        """Everybody in the population who has a weight."""
        design = replace(self.design, weight=self.own_weights[weight]) if weight else self.design
        rows = np.flatnonzero(self.inside & (design.weight > 0))
        cell = domains.index(take(self.places, rows), len(rows))
        return Sample(design, rows, take(self.people, rows), cell, domains.pool, redraws)

    def accounting(self, everybody: Sample, used: Sample) -> dict[str, int]:
        """The counts of `sample.csv`, for those used out of everybody with a weight."""
        no_group = np.any([np.zeros(len(used.rows), bool), *(p[used.rows] == UNKNOWN for p in self.places.values())], 0)
        return {
            "read": len(self.belongs) + self.outside_design,
            "outside_population": int(np.sum(~self.inside)),
            "zero_weight": int(self.inside.sum()) - len(everybody.rows) + self.outside_design,
            "missing_exposure": len(everybody.rows) - len(used.rows),
            "used": len(used.rows),
            "unknown_population": int(np.isnan(self.belongs).sum()),
            "missing_group": int(no_group.sum()),
        }

    def to_tables(self) -> Tables:
        design = self.design
        people = {**self.people, "#belongs": self.belongs, "#weight": design.weight}
        people |= {f"#group {name}": places for name, places in self.places.items()}
        people |= {f"#weight {name}": weight for name, weight in self.own_weights.items()}
        facts: dict[str, Any] = {
            "name": design.name,
            "is_weighted": self.is_weighted,
            "outside_design": self.outside_design,
            "cycle_sizes": np.array(self.cycle_sizes, np.int64),
        }
        tables = {"not_numeric": pd.DataFrame(list(self.not_numeric.items()), columns=["variable", "problem"])}
        if isinstance(design, ClusterDesign):
            people["#psu"] = design.psu
            facts |= {"stratum": design.stratum, "sampled": design.sampled, "lonely_psu": design.lonely_psu}
        else:
            facts |= {"scales": np.array(design.scales), "df": design.df}
            tables["replicates"] = pd.DataFrame(design.factors, copy=False).rename(columns=str)
        return {**tables, "people": pd.DataFrame(people), "design": pd.DataFrame([facts])}

    @classmethod
    def from_tables(cls, tables: Tables) -> "Microdata":
        columns = {name: _array(column) for name, column in tables["people"].items()}
        facts = tables["design"].iloc[0]

        def under(prefix: str) -> dict[str, Any]:
            return {name.removeprefix(prefix): column for name, column in columns.items() if name.startswith(prefix)}

        design: Design
        if "replicates" in tables:
            factors = np.ascontiguousarray(tables["replicates"].to_numpy())
            design = ReplicateDesign(facts["name"], columns["#weight"], factors, facts["scales"], facts["df"])
        else:
            strata = (facts["stratum"], facts["sampled"], facts["lonely_psu"])
            design = ClusterDesign(facts["name"], columns["#weight"], columns["#psu"], *strata)
        return cls(
            design=design,
            people={name: column for name, column in columns.items() if not name.startswith("#")},
            belongs=columns["#belongs"],
            places=under("#group "),
            own_weights=under("#weight "),
            is_weighted=bool(facts["is_weighted"]),
            outside_design=int(facts["outside_design"]),
            not_numeric=dict(tables["not_numeric"].to_numpy()),
            cycle_sizes=list(facts["cycle_sizes"]),
        )


def _array(column: pd.Series) -> Any:
    return column.array if isinstance(column.dtype, pd.CategoricalDtype) else column.to_numpy()
