"""Life expectancy at birth, and the years that removing a risk, or a scenario, would add to it."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from burdenflow.burden.counts import Counts
from burdenflow.burden.ledger import Ledger
from burdenflow.core.columns import Floats
from burdenflow.core.life_table import life_expectancy
from burdenflow.core.uncertain import Uncertain
from burdenflow.estimate.result_rows import Rows
from burdenflow.ingest import probes
from burdenflow.schema.flags import Flag

STARTS = (0, 1, *range(5, 95, 5))
EARLIEST_OPEN_BAND = 80
SMALLEST_POPULATION = 5_000


class _MissingError(Exception):
    """What the life table lacks."""


class LifeTables:
    """One table for each domain that spans all ages."""

    def __init__(self, ledger: Ledger) -> None:
        self.ledger, self.lines = ledger, np.zeros(0, np.intp)
        if len(ledger.tables.get("all_cause_rows", [])) and "deaths" in ledger.measures:
            try:
                self._build()
            except _MissingError as missing:
                ledger.year.notes.add(Flag.NO_LIFE_TABLE, str(missing))

    def _build(self) -> None:
        ledger, domains = self.ledger, self.ledger.year.domains
        if not (age := ledger.config.age_group):
            raise _MissingError("groups.age")
        if not (whole := ledger.all_causes("deaths")) or age not in whole.groups:
            raise _MissingError("all_causes")
        if ledger.population[1]:
            raise _MissingError("rates.population")
        self.age, self.whole = age, whole
        deaths, people = ledger.tables["all_cause_rows"].query("measure == 'deaths'"), ledger.tables["population_rows"]
        tables = {
            "all_causes": _from_birth(ledger.of_year(deaths)),
            "rates.population": _from_birth(ledger.of_year(people)),
        }
        open_band = min(STARTS[-1], *(rows[f"from:{age}"].max() for rows in tables.values()))
        self.starts = [start for start in STARTS if start <= max(open_band, EARLIEST_OPEN_BAND)]
        dead, alive = (self._by_band(key, rows) for key, rows in tables.items())
        with np.errstate(all="ignore"):
            rates = dead / alive
        is_possible = np.isfinite(rates).all(axis=0) & (rates[-1] > 0) & (alive.sum(axis=0) >= SMALLEST_POPULATION)
        is_possible &= (rates[:-1] * np.diff(self.starts)[:, None] < 2).all(axis=0)  # or more than all would die
        if not np.any(is_possible & domains.is_margin(age)):
            raise _MissingError("rates.population")
        self.lines = np.flatnonzero(is_possible & domains.is_margin(age))
        self.rates = rates[:, self.lines]
        rows = tables["all_causes"].reset_index(drop=True)
        used = rows[rows["status"] == "used"]  # younger ages are left out by `_overlaps`
        outside = rows.index.isin(used.index[~ledger.is_inside(used)])
        inside = self._by_band("all_causes", rows.assign(value=rows["value"] * ~outside))
        self.reachable = (inside / np.where(dead > 0, dead, 1))[:, self.lines]
        self.expectancy = life_expectancy(self.starts, list(self.rates))

    def _by_band(self, key: str, rows: pd.DataFrame) -> Floats:
        """Bands of the life table × domains; NaN in the domains that the table's groups cannot tell."""
        groups, domains, age = self.ledger.config.groups, self.ledger.year.domains, self.age
        others = {name: group for name, group in groups.items() if name != age and rows[f"group:{name}"].notna().all()}
        start, below = (rows[f"{side}:{age}"].to_numpy(float) for side in ("from", "below"))
        band, edges = np.searchsorted(self.starts, start, side="right") - 1, np.append(self.starts, np.inf)
        if np.isnan(start).any() or np.any(below > edges[band + 1]):
            raise _MissingError(key)
        cell, shape = probes.domain_of(rows, others, domains), (len(self.starts), len(domains))
        widths = np.minimum(below, STARTS[-1] + 1) - np.minimum(start, STARTS[-1] + 1)
        values, covered = (
            np.bincount(band * len(domains) + cell, each, np.prod(shape)).reshape(shape)
            for each in (rows["value"], widths)
        )
        finest = domains.finest(list(others))
        if np.any(covered[:, finest] < np.diff(np.minimum(edges, STARTS[-1] + 1))[:, None] - 0.01):
            raise _MissingError(key)
        return np.where(domains.within(list(others)), (domains.pool @ values.T).T, np.nan)

    def add(self, rows: Rows, keys: dict[str, str], counts: Counts) -> None:
        """Each death rate is multiplied by 1 − attributable / all deaths, of the config's band that holds it.

        That touches only the share of the deaths that lie inside the population.
        """
        if not len(self.lines):
            return
        domains, breaks = self.ledger.year.domains, self.ledger.config.groups[self.age].breaks
        places = {name: place[self.lines] for name, place in domains.places.items()}
        bands = [
            domains.index(places | {self.age: np.full(len(self.lines), band)}, len(self.lines))
            for band in range(len(breaks))
        ]
        keep = np.all([counts.available[band] & self.whole.available[band] for band in bands], axis=0)
        if not keep.any():
            self.ledger.year.notes.add(Flag.NO_LIFE_TABLE, "burden")
            return
        totals = np.where(self.whole.totals > 0, self.whole.totals, np.inf)
        averted = [counts.attributable[band[keep]] / totals[band[keep]] for band in bands]
        nothing = Uncertain(np.zeros(keep.sum()))
        rates = [
            (1 - sum((each * share for share, each in zip(shares, averted, strict=True) if share), nothing) * reach)
            * rate
            for rate, reach, shares in zip(
                self.rates[:, keep], self.reachable[:, keep], self._overlaps(breaks), strict=True
            )
        ]
        lines = self.lines[keep]
        gain = life_expectancy(self.starts, rates) - self.expectancy[keep]
        flags = {flag: where[lines] for flag, where in counts.flags.items()}
        summary = self.ledger.year.rule.difference(gain, counts.df[lines]).without_vanished_limits(
            flags[Flag.NO_SURVEY_VARIANCE]
        )
        values = vars(summary) | {"n": counts.n[lines], "expectancy": self.expectancy[keep], "gain": summary.estimate}
        rows.add("life_expectancy", keys | values, lines, flags)

    def _overlaps(self, breaks: Sequence[float]) -> Floats:
        """The share of each band of the life table (row) that lies in each band of the config (column).

        A break inside a band splits it by its years, as if the open band were five years wide.
        """
        edges = np.append(self.starts, self.starts[-1] + 5)
        ends = np.append(breaks, np.inf)
        years = np.minimum(edges[1:, None], ends[None, 1:]) - np.maximum(edges[:-1, None], ends[None, :-1])
        return np.maximum(years, 0) / np.diff(edges)[:, None]


def _from_birth(rows: pd.DataFrame) -> pd.DataFrame:
    """The population's rows, and those that only their young age puts outside it."""
    return rows[(rows["status"] == "used") | rows["below_ages"]]
