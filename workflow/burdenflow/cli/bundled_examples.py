"""The ready configs that `burdenflow init --example NAME` can write."""

from typing import NamedTuple


class Example(NamedTuple):
    config: str
    """Its file in `config/`."""
    summary: str
    data: tuple[str, ...] = ()
    """The bundled files that it reads."""


EXAMPLES = {
    "starter": Example("starter.yaml", "a short study of body weight and smoking, on synthetic data"),
    "national": Example("config.yaml", "a national study with regions, deprivation and a register, on synthetic data"),
    "estimators": Example("estimators.yaml", "the estimators side by side over three surveys, on synthetic data"),
    "nhanes": Example("nhanes.yaml", "real exposures in United States adults, which it downloads from CDC"),
    "paper": Example(
        "paper.yaml", "the example of Chan et al. 2022, from its published summaries", ("data/published/chan_2022.csv",)
    ),
}
