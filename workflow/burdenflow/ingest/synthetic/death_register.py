"""The synthetic death register of the national example: counts by ICD-10 code, without the zeros."""

import numpy as np
import pandas as pd

from burdenflow.ingest.synthetic.country import KEYS, YEARS, residents

# The values are made up, to resemble a high-income country. `rate` is per 100,000 women aged 70, and `men` is men's
# rate against women's. The log of the rate rises by `slope` for each year of age (less `bend` times the square of the
# years from 70), by `gradient` for each point of deprivation, and by `trend` for each calendar year.
CAUSES = pd.DataFrame.from_dict(
    {
        "A41": (25, 1.3, 0.095, 0, 0.12, 0.00),  # sepsis
        "C18": (62, 1.5, 0.062, 6e-4, 0.05, -0.01),  # colon cancer
        "C34": (125, 1.7, 0.055, 15e-4, 0.20, -0.02),  # lung cancer
        "C25": (360, 1.4, 0.060, 3e-4, 0.05, -0.01),  # stands for all other cancers
        "C80": (22, 1.3, 0.070, 4e-4, 0.08, -0.01),  # cancer of unknown site
        "E11": (52, 1.5, 0.085, 3e-4, 0.20, 0.01),  # type 2 diabetes
        "F10": (6, 2.8, -0.025, 11e-4, 0.30, 0.00),  # alcohol use disorders
        "G30": (65, 0.9, 0.190, 12e-4, 0.03, 0.01),  # Alzheimer's disease
        "I21": (75, 2.0, 0.082, 2e-4, 0.17, -0.03),  # myocardial infarction
        "I25": (105, 1.8, 0.108, 0, 0.17, -0.02),  # chronic ischaemic heart disease
        "I50": (130, 1.2, 0.125, -3e-4, 0.11, -0.01),  # stands for all other circulatory diseases
        "I61": (38, 1.3, 0.075, 0, 0.11, -0.02),  # haemorrhagic stroke
        "I63": (72, 1.2, 0.125, 0, 0.11, -0.025),  # ischaemic stroke
        "J18": (55, 1.5, 0.130, -4e-4, 0.13, -0.01),  # pneumonia
        "J44": (70, 1.5, 0.095, 12e-4, 0.26, -0.01),  # chronic obstructive pulmonary disease
        "K74": (30, 2.2, 0.005, 13e-4, 0.24, 0.00),  # cirrhosis of the liver
        "N18": (110, 1.2, 0.100, 0, 0.10, 0.00),  # stands for all other diseases
        "R99": (48, 1.4, 0.095, -5e-4, 0.10, -0.01),  # ill-defined
        "V89": (4, 3.2, 0.000, 2e-4, 0.15, -0.02),  # road injury
        "W19": (20, 1.7, 0.095, -3e-4, 0.05, 0.00),  # falls
        "X84": (9, 3.2, -0.025, 8e-4, 0.15, 0.00),  # self-harm
    },
    orient="index",
    columns=["rate", "men", "slope", "bend", "gradient", "trend"],
)
INFANT_DEATHS = 340  # per 100,000, all coded P96


def deaths(seed: int) -> pd.DataFrame:
    """Poisson counts by year, region, deprivation, sex, age band and cause."""
    cells = pd.concat(map(residents, YEARS))
    rows = cells.merge(CAUSES.reset_index(names="cause"), how="cross")
    from_seventy = rows["start"] + rows["width"] / 2 - 70
    by_age = rows["slope"] * from_seventy - rows["bend"] * from_seventy**2
    by_place = rows["gradient"] * (rows["deprived"] + rows["smoking"] + rows["drinking"])
    rows["rate"] *= np.exp(by_age + by_place + rows["trend"] * (rows["year"] - 2024))
    rows["rate"] *= rows["men"].where(rows["sex"] == 1, 1)

    infants = cells[cells["start"] == 0]
    rows = pd.concat([rows, infants.assign(cause="P96", rate=INFANT_DEATHS * np.exp(0.15 * infants["deprived"]))])
    rows["deaths"] = np.random.default_rng([seed, 1]).poisson(rows["rate"] * rows["population"] / 1e5)
    return rows.loc[rows["deaths"] > 0, [*KEYS, "cause", "deaths"]]
