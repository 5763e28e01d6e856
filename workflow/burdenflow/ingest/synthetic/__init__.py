"""The synthetic data of the bundled examples, made from the config's seed. Nothing here describes real people."""

import re
from pathlib import Path

from burdenflow.errors import InputError
from burdenflow.ingest.synthetic import country, death_register, health_surveys, region_outlines, small_study

SURVEYS = {
    "survey": small_study.survey,
    "examination": health_surveys.examination,
    "interview": health_surveys.interview,
}
OTHER_FILES = {
    "burden.csv": small_study.burden,
    "population.csv": lambda seed: small_study.population().drop(columns="start"),
    "register.csv": death_register.deaths,
    "residents.csv": lambda seed: country.residents_table(),
    "regions.geojson": region_outlines.geojson,
}


def write_synthetic(path: Path, seed: int) -> None:
    """Write the synthetic file that has this name."""
    survey = re.fullmatch(r"([a-z]+)_(20[0-4][0-9]|2050)\.csv", path.name)
    if survey and survey[1] in SURVEYS:
        content = SURVEYS[survey[1]](int(survey[2]), seed)
    elif path.name in OTHER_FILES:
        content = OTHER_FILES[path.name](seed)
    else:
        names = ", ".join([*(f"{kind}_YEAR.csv" for kind in SURVEYS), *OTHER_FILES])
        raise InputError(
            f"{path}: the synthetic files are {names}, with a YEAR from 2000 to 2050. "
            "Keep your own files outside data/derived/."
        )
    text = content if isinstance(content, str) else content.to_csv(index=False, lineterminator="\n")
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode())
