"""Published tables of random numbers, in the shape that a config would give. They test the report alone."""

import itertools
import json

import numpy as np
import pandas as pd

from burdenflow.config import parse_config
from burdenflow.report.results import Results
from burdenflow.schema.layouts import ALL, LAYOUTS, PAF

RATIO = {"rr": 1.3, "ci": [1.2, 1.4], "per": 1, "source": "Invented"}
METHODS = ["empirical", "approximate", "standard_gamma", "mixture_weibull_truncated"]
TEXTS = {"flags": "", "interval": "mover", "method": "empirical", "family": "gamma", "form": "exponential"}
TEXTS |= {"parameter_1": "shape", "parameter_2": "scale", "ratio_type": "risk", "source": "Invented"}
TEXTS |= {"sample": ALL}
PROVENANCE = {
    "fingerprint": "0123456789abcdef",
    "code": "f" * 64,
    "seed": 1,
    "versions": {"burdenflow": "0"},
    "inputs": [{"path": "data/survey.csv", "sha256": "a" * 64, "role": "data", "source": None, "licence": None}],
    "rules": {"read": [], "ratios": [], "estimate": ["read"], "publish": ["estimate", "ratios", "read"]},
    "revisions": None,
}


def made_up_config(report=None, years=2, risks=("bmi", "ssb"), outcomes=("ihd", "stroke"), groups=None, **more):
    groups = {"sex": ["female", "male"], "age": {"breaks": [25, 65]}} if groups is None else groups
    survey = {"files": "data/survey.csv", "variables": dict.fromkeys(["x", *groups], "column")}
    risk = {
        "exposure": "x",
        "reference": 0,
        "outcomes": dict.fromkeys(outcomes, RATIO),
        "scenarios": {"halve": {"scale": 0.5}, "less": {"shift": -1}},
    }
    return parse_config(
        {
            "report": report or {},
            "surveys": {str(2011 + year): survey for year in range(years)},
            "groups": groups,
            "risks": dict.fromkeys(risks, risk),
            "joint": {"combined": {"risks": list(risks)}} if len(risks) > 1 else {},
            "contingency": {"table": {"exposed": "x > 1", "case": "x > 2"}},
            **more,
        }
    )


def made_up_results(config, without=(), provenance=PROVENANCE):
    years, risks, steps = list(config.surveys), list(config.risks), [0.0, 1.0, 2.0]
    outcomes = list(config.risks[risks[0]].outcomes)
    levels = {
        "year": years,
        "from_year": years[:1],
        "to_year": years[1:],
        "risk": risks,
        "joint": list(config.joint),
        "analysis": ["table"],
        "outcome": outcomes,
        "measure": [ALL],
        "scenario": [PAF, "halve", "less"],
        "method": METHODS[2:],
        "standard": ["crude", "who"],
        "level": [ALL],
        "adjusted_for": ["none"],
        "variable": ["x"],
        "applies_to": [ALL],
        "term": ["rr"],
        "subject": ["data/survey.csv"],
        "flag": ["no_design"],
        "bin_to": [0.0],
        "part": ["light", "heavy"],
        "quantity": ["fraction", "rate"],
        "index": ["sii", "rii"],
        "group": config.inequality,
        "area": config.groups[config.smoothed_group].labels if config.smoothed_group else [],
        **dict.fromkeys(["x", "bin_from", "truncate_at", "standard_errors", "removed", "scale", "shift"], steps),
        **{group: [ALL, *spec.labels] for group, spec in config.groups.items()},
    }
    burden = {"risk": [*risks, *config.joint], "outcome": [*outcomes, ALL], "measure": ["deaths", "dalys"]}
    own = {
        "fractions": {"risk": burden["risk"], "method": METHODS},
        **dict.fromkeys(["attributable", "rates", "changes", "inequality", "gradients"], burden),
        "areas": burden | _areas_alone(config),
        "split": burden | {"risk": risks},
        "life_expectancy": {"risk": burden["risk"]},
        "cause_quality": {"measure": ["deaths"]},
        "shapley": burden | {"risk": risks},
        "contingency": {"measure": ["par", PAF], "method": ["bayes", "delta"]},
        "contingency_counts": {"level": ["unexposed", "exposed"]},
        "contingency_posterior": {"measure": ["par", PAF]},
    }
    tables = {name: _table(name, config, levels | own.get(name, {})) for name in LAYOUTS if name not in without}
    return Results(config, {name: table for name, table in tables.items() if len(table)}, provenance)


def _areas_alone(config):
    if not config.areas:
        return {"quantity": []}
    return {group: spec.labels if group == config.areas.group else [ALL] for group, spec in config.groups.items()}


def write_grid_map(path, names, **first):
    """A GeoJSON file with a square for each name, twenty to a row. `first` replaces parts of the first feature."""
    corners = np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)])
    squares = (np.add(corners, (place % 20, place // 20)).tolist() for place in range(len(names)))
    features = [
        {"type": "Feature", "properties": {"name": name}, "geometry": {"type": "Polygon", "coordinates": [square]}}
        for name, square in zip(names, squares, strict=True)
    ]
    features[0] |= first
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}), encoding="utf-8")
    return {"file": str(path), "property": "name"}


def _table(name, config, levels):
    keys = LAYOUTS[name].key_columns(LAYOUTS[name].groups_in(config.groups, config.age_group))
    table = pd.DataFrame(itertools.product(*(levels[key] for key in keys)), columns=keys)
    if "risk" in table and "scenario" in table:
        table = table[table["risk"].isin(config.risks) | (table["scenario"] == PAF)].reset_index(drop=True)
    centre = np.random.default_rng(len(name)).uniform(0.2, 0.5, len(table))
    size = 100_000 if name in ("attributable", "changes", "shapley") else 1
    for column in LAYOUTS[name].values.split():
        scale = 1 if column.startswith(("fraction", "share")) else size
        table[column] = TEXTS.get(column, centre * scale * {"lower": 0.8, "upper": 1.2}.get(column[-5:], 1))
    if name == "areas":
        table["national"] = 0.35
        table["difference"] = table["estimate"] - table["national"]
        table["lower"], table["upper"] = table["difference"] - 0.05, table["difference"] + 0.05
    if name == "gradients":
        for group in config.inequality:
            labels, own = config.groups[group].labels, table["group"] == group
            table.loc[own, "rank"] = table[group].map({key: (at + 0.5) / len(labels) for at, key in enumerate(labels)})
            table.loc[own, "share"] = 1 / len(labels)
        table["fitted"] = 0.5 - 0.3 * table["rank"]
    if "burden_year" in table:
        table["burden_year"] = table["year"].astype(float)
    if "bin_to" in table:
        table["bin_to"] = table["bin_from"] + 1
    return table
