"""The validation's tables, from what its jobs simulated."""

import pandas as pd

from burdenflow.system.table_store import Tables
from burdenflow.validation.published import published
from burdenflow.validation.saari_grid import summarise_grid
from burdenflow.validation.schedule import STUDIES
from burdenflow.validation.worked_examples import worked_examples

LEADING = ["family", "p0", "n"]


def gather(results: Tables, seed: int) -> Tables:
    tables = {name: table.sort_values("task", kind="stable").drop(columns="task") for name, table in results.items()}
    for name in STUDIES:
        leading = [key for key in LEADING if key in tables[name]]
        columns = list(dict.fromkeys([*leading, *STUDIES[name][1], *tables[name].columns]))
        tables[name] = tables[name][columns].sort_values(leading, kind="stable", ignore_index=True)
    finished = {"coverage": _beside_published(tables["coverage"]), "grid": summarise_grid(tables["grid"])}
    return tables | finished | worked_examples(seed)


def _beside_published(coverage: pd.DataFrame) -> pd.DataFrame:
    paper = published(3).assign(interval="wald").set_index([*LEADING, "method", "interval"])
    return coverage.join(paper.add_prefix("published_"), on=paper.index.names)
