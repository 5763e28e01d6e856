"""Attributable rates per 100,000, crude and age-standardised."""

import numpy as np
from scipy import sparse

from burdenflow.burden.counts import Counts
from burdenflow.burden.ledger import Ledger
from burdenflow.burden.standards import standard_sizes
from burdenflow.core.columns import Floats
from burdenflow.core.intervals import Summary
from burdenflow.estimate.result_rows import Rows
from burdenflow.ingest import probes
from burdenflow.schema.flags import Flag

PER = 100_000


class RateWriter:
    def __init__(self, ledger: Ledger) -> None:
        self.study, (self.population, self.from_survey) = ledger.study, ledger.population
        self.age, config = self.study.config.age_group, self.study.config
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
        domains = self.study.domains
        share = np.append(sizes / sizes.sum(), 0)[domains.places[age]]
        bands = np.flatnonzero(share)
        with np.errstate(all="ignore"):
            weights = PER * share[bands] / np.where(self.population[bands] > 0, self.population[bands], np.nan)
        return sparse.csr_array((weights, (domains.across([age])[bands], bands)), (len(domains), len(domains)))

    def add(self, rows: Rows, keys: dict[str, str], counts: Counts, summary: Summary) -> None:
        """`summary` is that of the counts in their available domains."""
        if np.isnan(self.population).all():
            return
        domains = counts.domains
        # Weights know nothing of a cell with nobody in it, so a total that counts its burden has no denominator.
        unsized = [
            c.into @ (np.isnan(self.population[c.index]) & (c.value > 0))
            for c in (t.cells for t in counts.terms.values())
        ]
        has_size = (self.population > 0) & ~(np.any(unsized, axis=0) & self.from_survey)
        sized = np.where(has_size, 1, np.nan)
        crude = PER * sized / self.population
        self._add(rows, keys | {"standard": "crude"}, counts, domains, summary, crude[domains])
        if self.age and counts.available[~self.study.domains.is_margin(self.age)].any():
            domains = domains[self.study.domains.is_margin(self.age)[domains]]
            for name, weights in self.standards.items():
                chosen = weights[domains]
                summary = self.study.rule.count(
                    counts.attributable.summed(chosen), chosen @ counts.total, counts.df[domains]
                ).without_vanished_limits(counts.flags[Flag.NO_SURVEY_VARIANCE][domains])
                self._add(rows, keys | {"standard": name}, counts, domains, summary, sized[domains])

    def _add(
        self, rows: Rows, keys: dict[str, str], counts: Counts, domains: np.ndarray, summary: Summary, scale: Floats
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
