"""Attributable and impact fractions from health surveys. These names are the whole public API: see docs/python.md."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from burdenflow.errors import InputError

if TYPE_CHECKING:
    from burdenflow.api.frames import Summaries
    from burdenflow.api.paf_and_pif import paf, pif
    from burdenflow.api.project import analyse
    from burdenflow.api.result import Result
    from burdenflow.api.risk_tables import AttributableRisk, attributable_risk

__all__ = ["AttributableRisk", "InputError", "Result", "Summaries", "analyse", "attributable_risk", "paf", "pif"]

_HOMES = {
    "AttributableRisk": "risk_tables",
    "attributable_risk": "risk_tables",
    "paf": "paf_and_pif",
    "pif": "paf_and_pif",
    "Summaries": "frames",
    "analyse": "project",
    "Result": "result",
}


def __getattr__(name: str) -> Any:
    # Loaded on first use, since the command line and the Snakefile import this package and must start quickly.
    if name not in _HOMES:
        raise AttributeError(f"module 'burdenflow' has no attribute '{name}'")
    return getattr(import_module(f"burdenflow.api.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
