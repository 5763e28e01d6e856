"""Compare the counts of areas, and of the levels of deprivation."""

import functools

import numpy as np

from burdenflow.burden.counts import Counts, series
from burdenflow.burden.ledger import Ledger
from burdenflow.burden.rates import Rates
from burdenflow.core.columns import Floats
from burdenflow.core.error_sources import Kind
from burdenflow.estimate.contrasts import Quantity, add_area_differences, add_inequality
from burdenflow.estimate.result_rows import Rows
from burdenflow.estimate.survey_sizes import sizes_behind


class Comparisons:
    """For one risk or joint set."""

    def __init__(self, rows: Rows, ledger: Ledger, rates: Rates, name: str) -> None:
        self.rows, self.ledger, self.rates, self.name = rows, ledger, rates, name
        self._by_rate: set[tuple[str, str, str]] = set()

    def add(self, keys: dict[str, str], counts: Counts) -> None:
        """For the PAF of one outcome and measure."""
        year, config = self.ledger.year, self.ledger.config
        groups = [group for group in config.inequality if self._has_rates(counts, group)]
        rate = functools.cache(lambda: self.rates.comparable(counts))
        if config.areas:
            add_area_differences(self.rows, year, keys, _fraction(counts))
            # An area's weights are a noisy denominator that counts as exact, so equal areas would seem to differ.
            if self._has_rates(counts, config.areas.group) and not self.rates.from_survey:
                add_area_differences(self.rows, year, keys, rate())
        for group in groups:
            add_inequality(self.rows, year, keys, group, rate(), self.rates.population)
            self._by_rate.add((group, keys["outcome"], keys["measure"]))

    def finish(self) -> None:
        """Where a group has no rates, each level's fraction is weighted by the burden of all levels together."""
        year = self.ledger.year
        for group in self.ledger.config.inequality:
            outcomes = year.questions.outcomes(self.name)
            wanted = [(group, o, m) for o in outcomes for m in self.ledger.measures if self.ledger.has(o, m)]
            if set(wanted) <= self._by_rate or np.isnan(sizes := self._sizes(group)).all():
                continue
            for keys, counts in series(self.ledger, self.name, spread_over=group):
                if (group, keys["outcome"], keys["measure"]) not in self._by_rate:
                    add_inequality(self.rows, year, keys, group, _fraction(counts), sizes)
        if (areas := self.ledger.config.areas) and not self._area_burden:
            for keys, counts in series(self.ledger, self.name, spread_over=areas.group):
                add_area_differences(self.rows, year, keys, _fraction(counts))

    @property
    def _area_burden(self) -> bool:
        """Whether any burden of this risk is split by area. If not, areas are compared as levels of deprivation are."""
        assert self.ledger.config.areas
        series = [(o, m) for o in self.ledger.year.questions.outcomes(self.name) for m in self.ledger.measures]
        return any(
            self.ledger.config.areas.group in self.ledger.widest(*each).groups
            for each in series
            if self.ledger.has(*each)
        )

    def _has_rates(self, counts: Counts, group: str) -> bool:
        levels = self.ledger.year.domains.finest([group])
        return bool(counts.available[levels].all() and not np.isnan(self.rates.population[levels]).all())

    def _sizes(self, group: str) -> Floats:
        """From the population table if it has the group, and otherwise from the survey."""
        year, (sizes, from_survey) = self.ledger.year, self.ledger.population
        by_survey = sizes_behind(year, self.name, group)
        return by_survey if from_survey else np.where(np.isnan(sizes), by_survey, sizes)


def _fraction(counts: Counts) -> Quantity:
    """The burden's own error cancels in a fraction of it."""
    estimate = counts.attributable.without(Kind.BURDEN) / np.where(counts.total > 0, counts.total, np.nan)
    return Quantity("fraction", estimate, counts.n, counts.df, counts.flags, counts.available, np.ones(len(counts.n)))
