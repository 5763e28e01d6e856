"""The published tables and their columns, in order. `docs/outputs.md` says what each one means."""

from collections.abc import Iterable
from dataclasses import dataclass

ALL = "all"
PAF = "paf"
OTHER_PART, UNSPLIT = "other", "not_split"  # of a split: people who meet no condition, and given fractions
GROUPS = "*"  # stands for one column per group
# All other keys are text, and all other values are numbers.
NUMERIC_KEYS = {"x", "bin_from", "bin_to", "truncate_at", "standard_errors", "removed", "scale", "shift"}
TEXT_VALUES = {
    "flags",
    "interval",
    "method",
    "family",
    "parameter_1",
    "parameter_2",
    "form",
    "ratio_type",
    "source",
    "sample",
}


@dataclass(frozen=True)
class Layout:
    keys: str
    values: str
    by_age: bool = True
    """Whether the group of ages is among its groups."""

    def groups_in(self, groups: Iterable[str], age: str | None) -> list[str]:
        return [name for name in groups if self.by_age or name != age]

    def key_columns(self, groups: Iterable[str]) -> list[str]:
        return [name for key in self.keys.split() for name in (groups if key == GROUPS else [key])]

    def columns(self, groups: Iterable[str]) -> list[str]:
        return self.key_columns(groups) + self.values.split()


LAYOUTS = {
    "fractions": Layout(
        "year risk outcome measure scenario method *",
        "n estimate se se_survey se_risk lower upper df interval flags",
    ),
    "attributable": Layout(
        "year risk outcome scenario measure *",
        "burden_year method n total total_min total_max attributable se se_survey se_risk se_burden lower upper "
        "fraction fraction_lower fraction_upper flags share_of_all share_of_all_lower share_of_all_upper",
    ),
    "shapley": Layout("year joint risk outcome measure *", "n total attributable se lower upper share flags"),
    "split": Layout(
        "year risk outcome measure part *",
        "n total attributable se lower upper fraction fraction_lower fraction_upper flags",
    ),
    "life_expectancy": Layout("year risk scenario *", "n expectancy gain se lower upper flags", by_age=False),
    "inequality": Layout("year risk outcome measure group quantity index *", "n estimate se lower upper flags"),
    "gradients": Layout("year risk outcome measure group quantity *", "n rank share estimate lower upper fitted flags"),
    "areas": Layout("year risk outcome measure quantity *", "n estimate national difference se lower upper flags"),
    "rates": Layout(
        "year risk outcome scenario measure standard *",
        "n total population rate se lower upper flags",
    ),
    "changes": Layout(
        "from_year to_year risk outcome scenario measure *",
        "n change se lower upper population_growth ageing exposure underlying_rates flags",
    ),
    "contingency": Layout(
        "year analysis level adjusted_for measure method *",
        "n estimate se lower upper undefined_draws flags",
    ),
    "contingency_counts": Layout("year analysis level *", "n ill well flags"),
    "contingency_posterior": Layout("year analysis adjusted_for measure x", "density"),
    "exposures": Layout("year risk variable level *", "n mean se sd flags"),
    "fits": Layout(
        "year risk method *",
        "n family parameter_1 value_1 parameter_2 value_2 zero_share truncate_at aic kolmogorov flags",
    ),
    "bounds": Layout("year risk outcome measure scenario *", "n range_min range_max lower upper flags"),
    "risk_curves": Layout("year risk outcome measure applies_to x", "rr lower upper"),
    "calibration": Layout("year risk", "n survey_mean target factor se coverage"),
    "smoothing": Layout("year risk outcome measure area", "n national_weight flags"),
    "joint_blocks": Layout("year joint outcome measure risk", "block sample"),
    "histograms": Layout("year risk bin_from bin_to", "n share density"),
    "densities": Layout("year risk method x", "density"),
    "truncation": Layout("year risk outcome method truncate_at", "estimate"),
    "sensitivity_exposure": Layout("year risk scenario level bin_from bin_to", "n share"),
    "sensitivity_parameter": Layout("year risk outcome scenario standard_errors", "ratio estimate lower upper"),
    "sensitivity_leave_out": Layout("year risk outcome scenario removed", "mean lower upper"),
    "sensitivity_scenarios": Layout("year risk outcome scale shift", "estimate"),
    "sample": Layout(
        "year risk outcome",
        "read outside_population zero_weight missing_exposure used unknown_population missing_group missing_covariate "
        "sample",
    ),
    "burden_accounting": Layout(
        "year outcome measure", "burden_year read outside_population unknown_group used flags redistributed"
    ),
    "cause_quality": Layout("year measure", "burden_year all_causes ill_defined share moved not_moved flags"),
    "relative_risks": Layout("risk outcome measure applies_to term", "form ratio_type estimate lower upper per source"),
    "notes": Layout("year subject flag", "value"),
}
