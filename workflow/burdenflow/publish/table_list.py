"""Which tables a config publishes."""

from burdenflow.config import Config
from burdenflow.config.estimation import DEFAULT_METHODS
from burdenflow.config.risks import Risk
from burdenflow.schema.layouts import LAYOUTS


def tables_of(config: Config) -> list[str]:
    """Each of these is written, with its header alone if it has no rows. A table not named below always is."""
    risks = bool(config.risks)
    counts = risks and bool(config.burden)
    methods: set[str] = set(config.methods or DEFAULT_METHODS) if risks else set()
    methods |= {risk.method.partition("_")[0] for risk in config.risks.values() if risk.method}
    is_split = any(risk.split or _may_have_levels(risk) for risk in config.risks.values())
    conditions = {
        "fractions exposures histograms relative_risks risk_curves": risks,
        "fits densities truncation": methods & {"standard", "mixture"},
        "bounds": "bounds" in methods,
        "attributable rates burden_accounting": counts,
        "split": is_split,
        "calibration": any(risk.calibrate for risk in config.risks.values()),
        "joint_blocks": config.joint,
        "cause_quality": counts and (config.all_causes or any(table.outcomes for table in config.burden)),
        "life_expectancy": counts and config.all_causes,
        "areas": config.areas,
        "smoothing": config.smoothed_group,
        "inequality gradients": config.inequality,
        "shapley": counts and config.joint,
        "changes": counts and len(config.surveys) > 1,
        "contingency contingency_counts contingency_posterior": config.contingency,
    }
    present = {name: condition for names, condition in conditions.items() for name in names.split()}
    analyses = {f"sensitivity_{analysis}" for analysis in config.sensitivity.analyses if risks}
    return [name for name in LAYOUTS if present.get(name, name in analyses or not name.startswith("sensitivity_"))]


def _may_have_levels(risk: Risk) -> bool:
    """A categorical exposure is split by its levels. What a file of ratios holds is not known yet."""
    return any(evidence.file or any(c.kind == "levels" for c in evidence.curves) for *_, evidence in risk.evidence)
