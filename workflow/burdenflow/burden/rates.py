"""Attributable rates per 100,000, crude and age-standardised."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from burdenflow.burden.counts import Counts
from burdenflow.burden.ledger import Ledger
from burdenflow.burden.standards import standard_sizes
from burdenflow.core.columns import Floats, Indices
from burdenflow.core.intervals import Summary
from burdenflow.core.uncertain import scale_rows
from burdenflow.estimate.contrasts import Quantity
from burdenflow.estimate.result_rows import Rows
from burdenflow.ingest import probes
from burdenflow.schema.flags import Flag

PER = 100_000


class Rates:
    def __init__(self, ledger: Ledger) -> None:
        self.year, (self.population, self.from_survey) = ledger.year, ledger.population
        self.age, config = ledger.config.age_group, ledger.config
        self.standards = {}
        if self.age:
            group = {self.age: config.groups[self.age]}
            bands = probes.rows_for({self.age: np.arange(len(group[self.age].breaks))}, group)
            members = probes.probe(group, bands, probes.grids(group, bands))
            ages, studied = members.people[self.age], probes.meets(members, [config.population]) != 0
            for name, sizes in standard_sizes(config.rates, ages, group[self.age].breaks[-1]).items():
                self.standards[name] = self._weights(self.age, np.bincount(members.part, sizes * studied))

    def _weights(self, age: str, sizes: Floats) -> sparse.csr_array:
        """From counts by domain to standardised rates in the domains that span all ages."""
        domains = self.year.domains
        share = np.append(sizes / sizes.sum(), 0)[domains.places[age]]
        bands = np.flatnonzero(share)
        with np.errstate(all="ignore"):
            weights = PER * share[bands] / np.where(self.population[bands] > 0, self.population[bands], np.nan)
        return sparse.csr_array((weights, (domains.across([age])[bands], bands)), (len(domains), len(domains)))

    def _sized(self, counts: Counts) -> Floats:
        """1 where a domain has a denominator, and otherwise NaN."""
        # Weights know nothing of a cell with nobody in it, so a total that counts its burden has no denominator.
        cells = [term.cells for term in counts.terms.values()]
        unsized = [each.into @ (np.isnan(self.population[each.index]) & (each.value > 0)) for each in cells]
        return np.where((self.population > 0) & ~(np.any(unsized, axis=0) & self.from_survey), 1, np.nan)

    def _standards_for(self, counts: Counts) -> Iterator[tuple[str, sparse.csr_array]]:
        if self.age and counts.available[~self.year.domains.is_margin(self.age)].any():
            yield from self.standards.items()

    def comparable(self, counts: Counts) -> Quantity:
        """The rate by which places are compared: by the first standard over all ages, and crude within an age band."""
        sized = self._sized(counts)
        weights = sparse.diags_array(PER * sized / self.population, format="csr")
        if (standard := next(self._standards_for(counts), None)) and self.age:
            spans_ages = self.year.domains.is_margin(self.age)
            weights = sparse.diags_array(np.where(spans_ages, 0, weights.diagonal())) + scale_rows(standard[1], sized)
            weights = sparse.csr_array(weights)
            weights.eliminate_zeros()
        rate = counts.attributable.summed(weights).emptied(counts.flags[Flag.NOT_APPLICABLE])
        flags = {
            **counts.flags,
            Flag.SURVEY_POPULATION: np.full(len(sized), self.from_survey),
            Flag.NO_POPULATION: np.isnan(sized),
        }
        return Quantity("rate", rate, counts.n, counts.df, flags, counts.available, weights @ counts.total)

    @property
    def exist(self) -> bool:
        return not np.isnan(self.population).all()

    def add(self, rows: Rows, keys: dict[str, str], counts: Counts, summary: Summary) -> None:
        """`summary` is that of the counts in their available domains."""
        if not self.exist:
            return
        domains, sized = counts.domains, self._sized(counts)
        self._add(
            rows, keys | {"standard": "crude"}, counts, domains, summary, (PER * sized / self.population)[domains]
        )
        for name, weights in self._standards_for(counts):
            spanning = domains[self.year.domains.is_margin(str(self.age))[domains]]
            chosen = weights[spanning]
            summary = self.year.rule.count(
                counts.attributable.summed(chosen), chosen @ counts.total, counts.df[spanning]
            )
            summary = summary.without_vanished_limits(counts.flags[Flag.NO_SURVEY_VARIANCE][spanning])
            self._add(rows, keys | {"standard": name}, counts, spanning, summary, sized[spanning])

    def _add(
        self, rows: Rows, keys: dict[str, str], counts: Counts, domains: Indices, summary: Summary, scale: Floats
    ) -> None:
        exempt = counts.flags[Flag.NOT_APPLICABLE][domains]
        values = {
            name: getattr(summary, name) * np.where(exempt, np.nan, scale)
            for name in ("estimate", "se", "lower", "upper")
        }
        sizes = {"n": counts.n[domains], "total": counts.total[domains], "population": self.population[domains]}
        flags = {flag: where[domains] for flag, where in counts.flags.items()} | {
            Flag.SURVEY_POPULATION: np.full(len(domains), self.from_survey),
            Flag.NO_POPULATION: np.isnan(values["estimate"]) & ~np.isnan(counts.attributable.value[domains]) & ~exempt,
        }
        rows.add("rates", keys | sizes | values | {"rate": values["estimate"]}, domains, flags)
