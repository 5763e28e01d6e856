"""Tables from a survey, one for each domain, and their intervals under its design."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.special import stdtrit

from burdenflow.core.columns import Floats, Indices, Mask
from burdenflow.core.contingency.analysis import Result, judged
from burdenflow.core.contingency.measures import CELL_AXES, gradient, measures, multinomial_se
from burdenflow.core.contingency.table_intervals import INTERVALS, Limits, Settings
from burdenflow.core.design import ClusterDesign, Design
from burdenflow.core.error_sources import Kind, Source
from burdenflow.core.fractions import FEW_DEGREES
from burdenflow.core.intervals import IntervalRule
from burdenflow.core.sample import Sample, identity
from burdenflow.core.uncertain import Uncertain
from burdenflow.errors import InputError
from burdenflow.schema.flags import Flag

MOST_COUNTS = 1_000_000


def is_complex(design: Design) -> bool:
    """Whether the design has clusters, strata, unequal weights, a finite population correction or replicates."""
    if not isinstance(design, ClusterDesign):
        return True
    clustered, stratified = len(design.stratum) < len(design.weight), len(design.sampled) > 1
    return clustered or stratified or bool(design.sampled.any()) or len(np.unique(design.weight[design.weight > 0])) > 1


@dataclass(frozen=True, eq=False)
class SurveyTables:
    """Weighted tables of exposure by disease by stratum. `level`, `is_ill` and `stratum` are (people,)."""

    sample: Sample
    level: Indices
    """Each person's level of exposure, where 0 is unexposed."""
    is_ill: Mask
    stratum: Indices
    levels: int

    def __post_init__(self) -> None:
        if (counts := np.prod(self._shape)) > MOST_COUNTS:
            raise InputError(
                f"its levels, strata and groups cross into {counts:,} counts, and the limit is {MOST_COUNTS:,}. "
                "Adjust for fewer variables, or use fewer groups."
            )

    @cached_property
    def respondents(self) -> Floats:
        return self._by_count.n.reshape(self._shape).astype(float)

    def result(self, method: str, settings: Settings, wald: bool = False) -> Result:
        """The PAR and PAF in every domain, with limits by this interval method."""
        if method == "design":
            limits = self._design_limits(settings, wald)
            return judged(self._weighted, limits).flagged(Flag.FEW_PSUS, self._few_psus)
        if not is_complex(self.sample.design):
            return judged(self.respondents, INTERVALS[method](self.respondents, settings))
        if method == "bayes":
            result = judged(self._weighted, INTERVALS[method](self.effective(settings), settings))
            return result.flagged(Flag.EFFECTIVE_SAMPLE).flagged(Flag.FEW_PSUS, self._few_psus)
        return judged(self._weighted, INTERVALS[method](self._weighted, settings)).flagged(Flag.IGNORES_DESIGN)

    def effective(self, settings: Settings) -> Floats:
        """The weighted counts, scaled down to the effective sample size: n / design effect of the PAR, at most n.

        With few PSUs they shrink further, by (t with n − 1 degrees of freedom / t with the design's)².
        """
        if not is_complex(self.sample.design):
            return self.respondents
        domains = self._shape[-1]
        with np.errstate(all="ignore"):
            share = multinomial_se(self._weighted)[0, 0] ** 2 / self._estimates.variance(Kind.SURVEY)[:domains]
            weight = self.sample.weight
            kish = self.sample.size.value**2 / self.sample.sums(weight) / self.sample.n
        share = np.nan_to_num(np.minimum(np.where(np.isfinite(share) & (share > 0), share, kish), 1))
        tail = (1 + settings.level) / 2
        few_psus = (stdtrit(np.maximum(self.sample.n - 1, 1), tail) / stdtrit(self.sample.df, tail)) ** 2
        return self._weighted * share * np.minimum(few_psus, 1)

    @cached_property
    def _shape(self) -> tuple[int, int, int, int]:
        return self.levels, 2, int(self.stratum.max(initial=0)) + 1, self.sample.pool.shape[0]

    @cached_property
    def _by_count(self) -> Sample:
        """The same people, with each count of each table as a domain."""
        table = self._shape[:3]
        place = np.ravel_multi_index((self.level, 1 - self.is_ill, self.stratum), table)
        pool = sparse.kron(identity(int(np.prod(table))), self.sample.pool, format="csr")
        return replace(self.sample, cell=place * self.sample.pool.shape[1] + self.sample.cell, pool=pool)

    @cached_property
    def _weighted(self) -> Floats:
        """The weighted tables, scaled to the number of respondents."""
        totals = self._by_count.size.value.reshape(self._shape)
        return totals * (self.sample.n / np.where(self.sample.n > 0, totals.sum(axis=CELL_AXES), 1))

    @property
    def _few_psus(self) -> Mask:
        return (self.sample.df < FEW_DEGREES) & (self.sample.n > 0)

    @cached_property
    def _replicates(self) -> dict[Source, Floats]:
        """The results under each replicate weight."""
        return {
            source: np.array([measures(totals.reshape(self._shape)).ravel() for totals in part.values])
            for source, part in self._by_count.size.recomputed.items()
        }

    @cached_property
    def _estimates(self) -> Uncertain:
        """Every result, flattened, with its survey error."""
        totals, domains = self._by_count.size, self._shape[-1]
        value = measures(totals.value.reshape(self._shape)).ravel()
        slopes = gradient(totals.value.reshape(self._shape)).reshape(len(value) // domains, -1, domains)
        result, count, domain = places = np.nonzero(np.isfinite(slopes) & (slopes != 0))
        positions = (result * domains + domain, count * domains + domain)
        jacobian = sparse.csr_array((slopes[places], positions), (len(value), len(totals.value)))
        recomputed = {
            source: replace(totals.recomputed[source], values=np.where(np.isnan(values), value, values))
            for source, values in self._replicates.items()
        }
        return Uncertain(value, totals.summed(jacobian).linear, recomputed)

    def _design_limits(self, settings: Settings, wald: bool) -> Limits:
        """Design-based limits: the PAR's on its own scale, and the PAF's on that of log(1 − PAF) unless `wald`."""
        rule = IntervalRule("wald" if wald else "mover", settings.level)
        df = np.resize(self.sample.df, len(self._estimates.value))
        par, paf = rule.difference(self._estimates, df), rule.fraction(self._estimates, df)
        shape = (2, -1, self._shape[-1])
        se, lower, upper = (
            np.stack([getattr(par, name).reshape(shape)[0], getattr(paf, name).reshape(shape)[1]])
            for name in ("se", "lower", "upper")
        )
        lost = [np.isnan(values).sum(axis=0).reshape(shape) for values in self._replicates.values()]
        return Limits(se, lower, upper, lost[0] if lost else None)
