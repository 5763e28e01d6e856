"""The methods in plain words, only as far as this report uses them; and the references."""

import re
from collections.abc import Iterator

from burdenflow.report.blocks import Block, Cell, Chapter, Heading, Paragraph, Prose, Statements
from burdenflow.report.naming import capital
from burdenflow.report.results import Results, unique
from burdenflow.report.sections import study_methods
from burdenflow.report.sections.phrases import has_intervals, level_of_confidence
from burdenflow.report.user_files import markdown_of

REFERENCES = {
    "fractions": "Chan CE, Zepeda-Tello R, Camacho-García-Formentí D, Cudhea F, Meza R, Rodrigues E, Spiegelman D, "
    "Barrientos-Gutiérrez T, Zhou X. Nonparametric estimation of the potential impact fraction and the population "
    "attributable fraction with individual-level and aggregated data. arXiv:2207.03597, 2022.",
    "contingency": "Saari P-L. Bayesian and bootstrap methods for estimating population attributable risk: development "
    "of an R package for epidemiological inference. Master's thesis, University of Turku, 2025.",
    "": "Stevens GA, Alkema L, Black RE, et al. Guidelines for Accurate and Transparent Health Estimates Reporting: "
    "the GATHER statement. Lancet 2016; 388: e19–e23.",
}


def chapters(results: Results) -> Iterator[Chapter]:
    say, blocks = results.say, list[Block]()
    parts = {
        "population": _population,
        "fractions": _fractions,
        "evidence": study_methods.evidence,
        "burden": _burden,
        "contrasts": study_methods.contrasts,
        "uncertainty": _uncertainty,
        "contingency": _contingency,
        "disclosure": _disclosure,
    }
    for key, part in parts.items():
        if content := list(part(results)):
            blocks += [Heading(say(f"methods.{key}_heading")), *content]
    if funding := results.config.report.funding:
        blocks += [Heading(say("methods.funding")), Prose(markdown_of(funding))]
    yield Chapter("methods", say("methods.title"), blocks)
    yield Chapter("references", say("references.title"), list(_references(results)))


def _population(results: Results) -> Iterator[Block]:
    config, say, name = results.config, results.say, results.name
    if not config.surveys:
        return
    groups = [
        f"{name('groups', group)} ({', '.join(name.level(group, level) for level in spec.labels)})"
        if len(spec.labels) <= 8
        else f"{name('groups', group)} ({say('methods.many_levels', count=len(spec.labels))})"
        for group, spec in config.groups.items()
    ]
    texts = [say("methods.surveys", years=say.series(year.replace("-", "–") for year in config.surveys))]
    texts.append(say("methods.groups", groups=say.series(groups)) if groups else say("methods.no_groups"))
    if config.population:
        texts.append(say("methods.condition", condition=name.condition(config.population)))
    if any(survey.microdata for survey in config.surveys.values()):
        texts.append(say("methods.missing") + (" " + say("methods.missing_group") if groups else ""))
    yield Paragraph(" ".join(texts))
    yield from study_methods.samples(results)


def _fractions(results: Results) -> Iterator[Block]:
    say, table = results.say, results.table("fractions")
    if table.empty:
        return
    yield Paragraph(say("methods.definition"))
    yield Paragraph(say("methods.formula"), "formula")
    if set(table["method"].unique()) != {"given"}:
        yield Paragraph(say("methods.curves"))
    used = dict.fromkeys(re.sub(r"^(standard|mixture)_.*", r"\1", method) for method in table["method"].unique())
    described = [key for key in used if f"methods.estimators.{key}" in say.texts]
    yield Statements(
        [
            (
                results.name.title("fits", key)
                if key in ("standard", "mixture")
                else capital(results.name.method(key)),
                Cell(say(f"methods.estimators.{key}")),
            )
            for key in described
        ]
    )
    yield from study_methods.joint_sets(results)


def _burden(results: Results) -> Iterator[Block]:
    say = results.say
    if results.measures:
        yield Paragraph(say("methods.two_totals"))
        texts = [say("methods.rates"), study_methods.population_source(results)] if len(results.table("rates")) else []
        if texts := texts + [say("methods.changes")] * bool(len(results.table("changes"))):
            yield Paragraph(" ".join(texts))
        yield from study_methods.deaths(results)


def _uncertainty(results: Results) -> Iterator[Block]:
    say, interval = results.say, results.config.interval
    if not has_intervals(results):
        yield Paragraph(say("summary.no_intervals"))
    elif "fractions" in results.tables:
        texts = [say("methods.sources", level=level_of_confidence(results))]
        texts.append(say(f"methods.intervals.{interval.method}", draws=results.numbers.fixed(interval.draws)))
        if results.measures:
            texts.append(say(f"methods.burden_{results.config.attribution.burden_errors}"))
        yield Paragraph(" ".join(texts))
        yield Paragraph(say("methods.left_out_with_constants" if results.config.constants else "methods.left_out"))


def _contingency(results: Results) -> Iterator[Block]:
    if methods := results.distinct("contingency", "method"):
        yield Paragraph(results.say("methods.contingency"))
        name, say = results.name, results.say
        yield Statements(
            [(name.title("intervals", key), Cell(say(f"methods.table_intervals.{key}"))) for key in methods]
        )


def _disclosure(results: Results) -> Iterator[Block]:
    say, rules = results.say, results.config.disclosure
    texts = []
    if rules.min_respondents > 1:
        texts.append(say("methods.min_respondents", count=rules.min_respondents))
    if rules.min_count > 1 and (results.measures or "contingency" in results.tables):
        texts.append(say("methods.min_count", count=rules.min_count))
    if texts:
        texts.append(say("methods.secondary"))
    if rules.strict and rules.min_count > 1 and results.measures:
        texts.append(say("methods.strict", most=rules.min_count - 1, value=results.numbers.plain(rules.min_count / 2)))
    texts.append(say("methods.rounding", share=results.numbers.plain(rules.imprecise_above, percent=True)))
    yield Paragraph(" ".join(texts))


def _references(results: Results) -> Iterator[Block]:
    lists = {
        "methods": [text for table, text in REFERENCES.items() if not table or table in results.tables],
        "ratios": results.distinct("relative_risks", "source"),
        "data": unique(results.provenance["inputs"], "source"),
    }
    for key, sources in lists.items():
        if items := [("", Cell(source)) for source in sources if source]:
            yield from [Heading(results.say(f"references.{key}")), Statements(items)]
