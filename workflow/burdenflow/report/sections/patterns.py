"""The two panels that most figures are made of: a quantity by age and sex, and over time."""

from collections.abc import Sequence
from dataclasses import dataclass

from burdenflow.report.charts.common import Scale
from burdenflow.report.charts.lines import Panel, Series
from burdenflow.report.naming import capital
from burdenflow.report.quantities import Quantity
from burdenflow.report.results import Results, Row, in_order, known, unique
from burdenflow.report.sections.phrases import year_axis, year_ticks

MOST_SERIES = 4


@dataclass(frozen=True)
class Pattern:
    """A quantity in the rows of a table that have these keys. The keys leave out the year."""

    results: Results
    table: str
    quantity: Quantity
    keys: dict[str, str]

    def rows(self, by: Sequence[str], **keys: str) -> list[Row]:
        """None, unless one has a value."""
        rows = self.results.rows(self.table, by, **self.keys, **keys)
        return rows if any(known(row, self.quantity.value) for row in rows) else []

    def sex(self, year: str) -> list[str]:
        """The group that gives the series, if any: sex, or else another with few levels."""
        config = self.results.config
        few = [key for key, spec in config.groups.items() if 1 < len(spec.labels) <= MOST_SERIES]
        return [key for key in in_order(few, ["sex"]) if key != config.age_group and self.rows([key], year=year)][:1]

    def by_age(self, year: str, title: str) -> tuple[list[Panel], list[Row]]:
        """A panel, if there is one to draw, and its rows."""
        results, age, sex = self.results, self.results.config.age_group, self.sex(year)
        if not age or len(bands := results.config.groups[age].labels) < 2:
            return [], []
        ticks = {float(place): results.name.level(age, band) for place, band in enumerate(bands)}
        rows = self.rows([age, *sex], year=year)
        series = self._series(rows, sex, age, {band: float(place) for place, band in enumerate(bands)})
        scales = Scale(results.name.title("groups", age)), Scale(percent=self.quantity.percent)
        return [Panel(series, *scales, title, ticks, joined=False)] if rows else [], rows

    def over_time(
        self, title: str, sex: Sequence[str] = (), years: Sequence[str] = ()
    ) -> tuple[list[Panel], list[Row]]:
        """The same. With `years`, those are the axis, so that panels line up."""
        rows = sorted(self.rows(sex), key=lambda row: row["year"])
        places = year_axis(years or unique(rows, "year"))
        if len(places) < 2 or not rows:
            return [], []
        scales = Scale("" if years else self.results.say("common.survey_year")), Scale(percent=self.quantity.percent)
        return [Panel(self._series(rows, sex, "year", places), *scales, title, year_ticks(places))], rows

    def _series(self, rows: list[Row], sex: Sequence[str], along: str, places: dict[str, float]) -> list[Series]:
        named: dict[str, list[Row]] = {}
        for row in rows:
            named.setdefault(row[sex[0]] if sex else "", []).append(row)
        return [
            self.quantity.series(
                level and capital(self.results.name.level(sex[0], level)), [places[row[along]] for row in own], own
            )
            for level, own in named.items()
        ]


def read_out(results: Results, quantity: Quantity, rows: Sequence[Row]) -> str:
    """Rows as alternative text."""
    alike = quantity.alike(rows)
    labels = (", ".join(filter(None, [results.name.cell(row), row["year"]])) for row in rows)
    return " ".join(f"{capital(label)}: {alike.words(results, row)}." for label, row in zip(labels, rows, strict=True))
