"""Which tables a config publishes."""

from burdenflow.config import Config
from burdenflow.config.estimation import DEFAULT_METHODS
from burdenflow.schema.layouts import LAYOUTS


def tables_of(config: Config) -> list[str]:
    """Each of these is written, with its header alone if it has no rows. A table not named below always is."""
    risks = bool(config.risks)
    counts = risks and bool(config.burden)
    methods = set(config.methods or DEFAULT_METHODS) if risks else set()
    conditions = {
        "fractions exposures histograms relative_risks risk_curves": risks,
        "fits densities truncation": methods & {"standard", "mixture"},
        "bounds": "bounds" in methods,
        "attributable rates burden_accounting": counts,
        "shapley": counts and config.joint,
        "changes": counts and len(config.surveys) > 1,
        "contingency contingency_counts contingency_posterior": config.contingency,
    }
    present = {name: condition for names, condition in conditions.items() for name in names.split()}
    analyses = {f"sensitivity_{analysis}" for analysis in config.sensitivity.analyses if risks}
    return [name for name in LAYOUTS if present.get(name, name in analyses or not name.startswith("sensitivity_"))]
