"""The grid of subgroups. People fall into cells; results are reported for domains, which are cells and margins."""

import functools
import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

from burdenflow.core.columns import Indices, Mask
from burdenflow.errors import InputError
from burdenflow.schema.layouts import ALL

MOST_DOMAINS = 50_000


@dataclass(frozen=True, eq=False)
class Domains:
    """Every combination of the groups' levels, such as sex by age, with the margins.

    Each group has one extra position after its levels. For a cell it means "unknown", and for a domain `all`. So cells
    and domains are numbered alike, and the last domain is the whole population.
    """

    groups: Mapping[str, Sequence[str]]

    def __post_init__(self) -> None:
        if len(self) > MOST_DOMAINS:
            raise InputError(
                f"groups: they cross into {math.prod(self.shape):,} cells and margins, and the limit is "
                f"{MOST_DOMAINS:,}. Use fewer groups or levels, or run one report for each set of groups."
            )

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(len(levels) + 1 for levels in self.groups.values())

    def __len__(self) -> int:
        return min(math.prod(self.shape), MOST_DOMAINS + 1)

    def index(self, places: Mapping[str, Indices], count: int) -> Indices:
        """The cell or domain of each of `count` rows, from its place in each group; -1 or none is the last place."""
        index = np.zeros(count, np.intp)
        for name, size in zip(self.groups, self.shape, strict=True):
            index = index * size + np.asarray(places.get(name, -1), np.intp) % size
        return index

    @functools.cached_property
    def places(self) -> dict[str, Indices]:
        """Each domain's place in each group."""
        return dict(zip(self.groups, np.unravel_index(np.arange(len(self)), self.shape or (1,)), strict=False))

    @functools.cached_property
    def labels(self) -> pd.DataFrame:
        columns = {
            name: pd.Categorical.from_codes(self.places[name], [*self.groups[name], ALL]) for name in self.groups
        }
        return pd.DataFrame(columns, index=range(len(self)))

    def describe(self, index: int) -> str:
        return ", ".join(f"{name} {self.labels[name][index]}" for name in self.groups) or "the whole population"

    def briefly(self, index: int) -> str:
        """The domain in words, without the groups in which it is `all`."""
        return ", ".join(
            f"{name} {self.labels[name][index]}" for name in self.groups if not self.is_margin(name)[index]
        )

    @functools.cached_property
    def pool(self) -> sparse.csr_array:
        """Which cells (columns) make up each domain (row)."""
        pool = sparse.csr_array(np.ones((1, 1)))
        for size in self.shape:
            one_group = sparse.vstack([sparse.eye_array(size - 1, size), np.ones((1, size))])
            pool = sparse.kron(pool, one_group, format="csr")
        pool.eliminate_zeros()
        return sparse.csr_array(pool)

    def is_margin(self, name: str) -> Mask:
        return self.places[name] == len(self.groups[name])

    def within(self, names: Collection[str]) -> Mask:
        """Which domains are `all` in every group but these, (domains,)."""
        return self._where([self.is_margin(name) for name in self.groups if name not in names])

    def finest(self, names: Collection[str]) -> Mask:
        """The domains that split by exactly these groups."""
        return self.within(names) & self._where([~self.is_margin(name) for name in names])

    @property
    def coarse(self) -> Mask:
        """The whole population, and each level of each group."""
        return np.any([self.within([]), *(self.within([name]) for name in self.groups)], axis=0)

    def across(self, names: Collection[str]) -> Indices:
        """For each domain, its margin over these groups."""
        return self.index({name: places for name, places in self.places.items() if name not in names}, len(self))

    def refined(self, domains: Indices, names: Collection[str]) -> sparse.csr_array:
        """For each of these domains (rows), the domains (columns) that it falls into when split by these groups too."""
        row, part = np.arange(len(domains)), domains
        for name in names:
            levels, stride = len(self.groups[name]), math.prod(self.shape[list(self.groups).index(name) + 1 :])
            whole = self.is_margin(name)[part]
            pieces = part[whole, None] - stride * np.arange(1, levels + 1)
            row, part = np.append(row[~whole], np.repeat(row[whole], levels)), np.append(part[~whole], pieces)
        return sparse.csr_array((np.ones(len(row)), (row, part)), (len(domains), len(self)))

    def _where(self, conditions: list[Mask]) -> Mask:
        return np.all([np.ones(len(self), bool), *conditions], axis=0)
