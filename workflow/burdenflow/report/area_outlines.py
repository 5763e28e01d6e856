"""The config's map file, read once, and what in it does not match the areas."""

import functools
from collections.abc import Iterator
from pathlib import Path

from burdenflow.config import Config
from burdenflow.config.places import Map
from burdenflow.errors import located
from burdenflow.readers.map_files import Outlines, read_outlines
from burdenflow.report.catalogue import Catalogue

MOST_NAMED = 20


def outlines_of(config: Config) -> Outlines | None:
    if not config.areas or not (spec := config.areas.map):
        return None
    path = Path(spec.file.path).resolve()
    version = (path, path.stat().st_mtime_ns) if path.is_file() else None
    with located("areas.map"):
        return _read(spec.model_dump_json(exclude_unset=True), tuple(config.groups[config.areas.group].labels), version)


@functools.lru_cache(maxsize=1)
def _read(settings: str, levels: tuple[str, ...], version: object) -> Outlines:
    """A job checks the map and then draws it, and a large file takes seconds to read."""
    spec = Map.model_validate_json(settings)
    return read_outlines(spec.file, spec.property, levels, spec.labels)


def mismatches(outlines: Outlines, say: Catalogue) -> Iterator[str]:
    """A sentence for each way in which the file and the areas differ."""
    named = {
        "without_outline": outlines.levels_without_outline,
        "without_level": outlines.outlines_without_level,
        "joined": [f"{level} ({count})" for level, count in outlines.joined.items()],
    }
    yield from (say(f"map.{key}", names=some_of(names, say)) for key, names in named.items() if names)
    counted = {"unnamed": outlines.unnamed, "without_polygon": outlines.without_polygon}
    yield from (say(f"map.{key}", count=count) for key, count in counted.items() if count)


def some_of(names: list[str], say: Catalogue, most: int = MOST_NAMED) -> str:
    if len(names) <= most:
        return say.series(names)
    return f"{', '.join(names[:most])} {say('limitations.more', count=len(names) - most)}"
