"""What areas, and levels of deprivation, are compared by: one rate or share for each risk."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from burdenflow.report.naming import capital
from burdenflow.report.quantities import FRACTION, Quantity
from burdenflow.report.results import Results, Row, in_order, known, like, unique
from burdenflow.report.sections.phrases import count_year, period
from burdenflow.schema.layouts import ALL, PAF

RATE = Quantity("estimate")


@dataclass(frozen=True)
class Compared:
    """Rows of areas.csv or gradients.csv that share their year, risk, outcome, measure and quantity."""

    results: Results
    group: str
    rows: Sequence[Row]

    @property
    def keys(self) -> dict[str, str]:
        return like(self.rows[0], "year risk outcome measure quantity")

    @property
    def risk(self) -> str:
        return self.rows[0]["risk"]

    @property
    def is_rate(self) -> bool:
        return self.rows[0]["quantity"] == "rate"

    @cached_property
    def is_counted(self) -> bool:
        return bool(self.results.row("attributable", **like(self.rows[0], "year risk outcome measure")))

    @cached_property
    def quantity(self) -> Quantity:
        """For the estimates. Their limits are left out, as those in areas.csv belong to the difference."""
        return Quantity("estimate", "", "", percent=not self.is_rate).alike(self.rows)

    @cached_property
    def with_limits(self) -> Quantity:
        return (RATE if self.is_rate else FRACTION).alike(self.rows)

    def in_units(self, row: Row, column: str) -> Row:
        """A difference between two shares, with its limits, in percentage points."""
        return row if self.is_rate else row | {key: 100 * row[key] for key in (column, "lower", "upper") if key in row}

    @cached_property
    def words(self) -> dict[str, str]:
        """The placeholders that the chapters' texts share."""
        results, say, name, first = self.results, self.results.say, self.results.name, self.rows[0]
        words = {
            "risk": name("risks", self.risk),
            "outcome": name("outcomes", first["outcome"]) if self.is_counted else name.outcome(_overall(first)),
            **name.measure_words(first["measure"] if self.is_counted else "cases"),
            "year": count_year(results, first["year"]) if self.is_counted else period(first["year"]),
        }
        kind = "rate" if self.is_rate else "share"
        words |= {key: say(f"compared.{kind}_{key}", **words) for key in ("what", "axis", "unit")}
        return words | ({"what": say("compared.standardised_what", **words)} if self.standard else {})

    def _paf_rows(self, table: str) -> list[Row]:
        """The same risk's rows in another table, at each level of the group."""
        return self.results.rows(table, [self.group], scenario=PAF, **like(self.rows[0], "year risk outcome measure"))

    @cached_property
    def standard(self) -> str:
        """The population by which its rates are standardised, or ''."""
        rates = self._paf_rows("rates") if self.is_rate else []
        standards = [key for key in unique(rates, "standard") if key != "crude"]
        return next(iter(in_order(standards, self.results.config.rates.standards)), "")

    @property
    def title(self) -> str:
        """The risk, with its outcome unless it covers them all."""
        name, first = self.results.name, self.rows[0]
        outcome = "" if first["outcome"] == ALL else f": {name('outcomes', first['outcome'])}"
        return name.title("risks", self.risk) + outcome

    def with_unit(self, value: str) -> str:
        return self.results.say("compared.rate_value", value=value) if self.is_rate else value

    def title_beside(self, first: "Compared") -> str:
        """The same, with the year where that is not the first's."""
        return self.title + ("" if self.keys["year"] == first.keys["year"] else f" ({self.words['year']})")

    @property
    def basis(self) -> str:
        """How the group's levels were made comparable."""
        results, say, group, standard = self.results, self.results.say, self.group, self.standard
        if self.is_rate:
            return say(
                f"compared.{'standardised' if standard else 'crude'}", standard=results.name("standards", standard)
            )
        if not self.is_counted:
            return say("compared.pooled")
        is_own = any(known(row, "fraction") for row in self._paf_rows("attributable"))
        return say("compared.own_burden" if is_own else "compared.whole_burden", group=results.name("groups", group))


def _overall(row: Row) -> Row:
    return like(row, "outcome measure estimate")


def compared_in(results: Results, table: str, by: str, /, **keys: str) -> Compared | None:
    """The rates at each level of a group if it has any, and else its shares."""
    rows = results.rows(table, [by], **keys)
    for quantity in ("rate", "fraction"):
        own = [row for row in rows if row["quantity"] == quantity]
        if any(known(row, "estimate") for row in own):
            return Compared(results, by, own)
    return None


def for_each_risk(results: Results, table: str, by: str, /, **keys: str) -> list[Compared]:
    """In the report's order: each risk's total over its outcomes, or else its leading outcome, in its latest year."""
    config, found = results.config, []
    for risk in in_order([*config.joint, *config.risks], unique(results.subjects, "risk")):
        year = results.latest(risk)
        outcomes = results.outcomes(risk, year) if year else []
        series = [(outcome, measure) for outcome in [ALL, *outcomes] for measure in [*results.measures, ALL]]
        choices = (
            compared_in(results, table, by, year=year, risk=risk, outcome=outcome, measure=measure, **keys)
            for outcome, measure in series
        )
        found.append(next(filter(None, choices), None))
    return [each for each in found if each]


def bases(series: Iterable[Compared]) -> str:
    return " ".join(dict.fromkeys(each.basis for each in series))


def level_name(results: Results, row: Row, group: str) -> str:
    return capital(results.name.level(group, row[group]))
