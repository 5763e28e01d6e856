"""Tables of deaths, DALYs, cases and populations, from plain files and from exports as downloaded."""

from burdenflow.ingest.burden.read_counts import ingest_burden

__all__ = ["ingest_burden"]
