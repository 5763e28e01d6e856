"""The size of each domain by a sample: the sum of its weights, or the `population` of its summaries."""

import functools

import numpy as np
import pandas as pd

from burdenflow.core.columns import Floats
from burdenflow.errors import InputError
from burdenflow.estimate.study import Study
from burdenflow.estimate.summary_parts import summarised
from burdenflow.estimate.survey_year import SurveyYear


def sizes_by(year: SurveyYear, study: Study) -> Floats:
    if study.summaries is None:
        return _weights_by_domain(study)
    risks = [
        name for name in year.config.names_in(year.label) if name in year.models and year.models[name].spec.exposure
    ]
    sizes = [_summarised_sizes(study, name) for name in risks if year.study_of(name) is study]
    return functools.reduce(np.fmax, sizes, np.full(len(year.domains), np.nan))


def _summarised_sizes(study: Study, risk: str) -> Floats:
    try:
        return summarised(study, risk).population
    except InputError:  # a risk that applies to some people needs no rows for the others, and then gives no sizes
        return np.full(len(study.domains), np.nan)


def sizes_behind(year: SurveyYear, name: str, group: str) -> Floats:
    """By the first of a risk's or joint set's samples that records this group."""
    studies = [year.study_of(risk) for risk in year.config.risks_of(name) if year.models[risk].spec.exposure]
    study = next((study for study in studies if group not in study.lacking_groups), None)
    if study is None:
        return np.full(len(year.domains), np.nan)
    if study.summaries is None:
        return _weights_by_domain(study)
    risk = next(
        risk for risk in year.config.risks_of(name) if year.models[risk].spec.exposure and year.study_of(risk) is study
    )
    return _summarised_sizes(study, risk)


def _weights_by_domain(study: Study) -> Floats:
    """People whose group is unknown are shared out in proportion, so that every split adds up to the whole."""
    sizes = study.everybody().sums(np.ones(len(study.everybody().rows)))
    split = sum((2**place * study.domains.is_margin(name) for place, name in enumerate(study.config.groups)), 0 * sizes)
    known = pd.Series(sizes).groupby(split).transform("sum").to_numpy()
    return sizes * (sizes[-1] / np.where(known > 0, known, np.nan))
