"""What each published column means, for the workbook and for the Frictionless data package."""

from typing import Any

import pandas as pd

from burdenflow.report.results import Results
from burdenflow.schema.layouts import LAYOUTS


def column_meaning(results: Results, table: str, column: str) -> str:
    if column in results.groups and column not in LAYOUTS[table].columns([]):
        return results.say("columns.group")
    return results.say.texts.get(f"columns.{table}.{column}") or results.say(f"columns.{column}")


def describe_package(results: Results) -> dict[str, Any]:
    report, say = results.config.report, results.say
    warning = f"{say('page.synthetic_long')} " if results.edition.synthetic else ""
    package = {
        "profile": "tabular-data-package",
        "name": f"burdenflow-{results.provenance['fingerprint'][:16]}",
        "title": report.title,
        "description": warning + say("workbook.reading"),
        "contributors": [{"title": report.institute, "role": "publisher"}] if report.institute else None,
        "resources": [_resource(results, name, table) for name, table in results.tables.items()],
    }
    return {key: value for key, value in package.items() if value is not None}


def _resource(results: Results, name: str, table: pd.DataFrame) -> dict[str, Any]:
    fields = [
        {
            "name": column,
            "type": "number" if pd.api.types.is_numeric_dtype(table[column]) else "string",
            "description": column_meaning(results, name, column),
        }
        for column in table.columns
    ]
    return {
        "profile": "tabular-data-resource",
        "name": name,
        "path": f"tables/{name}.csv",
        "description": results.say(f"tables.{name}"),
        "format": "csv",
        "mediatype": "text/csv",
        "encoding": "utf-8",
        "schema": {"fields": fields, "missingValues": [""]},
    }
