"""Read any input table, in any of the usual formats and spellings, as columns of numbers or codes."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from burdenflow.readers.formats import column_names, read_table
    from burdenflow.readers.table import Table

__all__ = ["Table", "column_names", "read_table"]


def __getattr__(name: str) -> Any:
    # Imported on first use, so that a download job does not load pandas.
    if name not in __all__:
        raise AttributeError(name)
    return getattr(import_module(f"{__name__}.formats"), name)
