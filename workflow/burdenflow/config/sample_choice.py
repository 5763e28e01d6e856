"""Which of a year's samples stands behind each risk and each contingency analysis."""

from collections.abc import Collection

from burdenflow.config.model import Config
from burdenflow.config.surveys import Survey
from burdenflow.errors import InputError, listing, suggestion


def samples_for(config: Config, year: str, name: str) -> list[str]:
    """The samples that a risk or a joint set may rest on.

    Which variables a table of summaries has is known only once it is read, so a risk that no microdata define may rest
    on any such table.
    """
    survey = config.surveys[year]
    needed = set()
    for key in config.risks_of(name):
        if (risk := config.risks[key]).exposure:
            needed.update(_candidates(survey, year, risk.exposure, risk.sample, f"risks.{key}"))
    return [sample for sample in survey.by_name if sample in needed]


def samples_for_analysis(config: Config, year: str, name: str) -> list[str]:
    analysis = config.contingency[name]
    variables = [variable for names in analysis.variables.values() for variable in names]
    return _candidates(config.surveys[year], year, variables, analysis.sample, f"contingency.{name}")


def _candidates(survey: Survey, year: str, variables: Collection[str], chosen: str | None, path: str) -> list[str]:
    if not survey.samples:
        return [""]
    if chosen:
        if chosen not in survey.samples:
            raise InputError(f"{path}.sample: {year} has no sample '{chosen}'. {suggestion(chosen, survey.samples)}")
        return [chosen]
    defining = [
        name
        for name, sample in survey.samples.items()
        if any(set(variables) <= set(cycle.variables) for cycle in sample.microdata)
    ]
    if len(defining) > 1:
        raise InputError(several_samples(path, year, defining))
    if candidates := defining or [name for name, sample in survey.samples.items() if sample.summaries]:
        return candidates
    raise InputError(f"{path}: no sample of {year} has {listing(variables)}. Define it in one. {other_years(path)}")


def several_samples(path: str, year: str, samples: Collection[str]) -> str:
    return (
        f"{path}: the samples {' and '.join(samples)} of {year} each have its variables. "
        f"Choose one, as in sample: {next(iter(samples))}."
    )


def other_years(path: str) -> str:
    return "If the risk was measured in other years only, list them under its key years." * path.startswith("risks.")
