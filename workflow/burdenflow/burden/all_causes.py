"""The burden from all causes, as the denominator of `share_of_all`."""

from collections.abc import Mapping

import numpy as np

from burdenflow.burden.counts import SUPPRESSED_REACH, Counts
from burdenflow.burden.ledger import Ledger
from burdenflow.core.columns import Floats
from burdenflow.errors import InputError

ROUNDING = 0.5  # of a published count


def check_linked(ledger: Ledger) -> None:
    """The outcomes of the risks are some of all causes."""
    for measure in ledger.measures:
        if whole := ledger.all_causes(measure):
            parts = [ledger.widest(outcome, measure) for outcome in ledger.outcomes if ledger.has(outcome, measure)]
            linked = sum(
                np.where(cells.available & ~(cells.into @ cells.is_wider > 0), cells.totals, 0) for cells in parts
            )
            slack = sum(SUPPRESSED_REACH * cells.into @ cells.suppressed + ROUNDING for cells in [*parts, whole])
            if np.any(above := whole.available & (linked > whole.totals * (1 + 1e-6) + slack)):
                cell = ledger.year.domains.briefly(np.flatnonzero(above)[-1]) or "the whole population"
                raise InputError(
                    f"all_causes: in {cell}, the risks' outcomes have more {measure} in {ledger.burden_year} than all "
                    "causes together. Check that both tables cover the same people, and that no outcome holds another."
                )


def share_columns(ledger: Ledger, measure: str, counts: Counts, columns: Mapping[str, Floats]) -> dict[str, Floats]:
    """All causes are taken as exact, so the limits are the count's. `columns` are those of the counts."""
    whole = ledger.all_causes(measure)
    if whole is None:
        return {}
    total = np.where(whole.available & (whole.totals > 0), whole.totals, np.nan)[counts.domains]
    names = {"share_of_all": "attributable", "share_of_all_lower": "lower", "share_of_all_upper": "upper"}
    return {share: columns[count] / total for share, count in names.items()}
