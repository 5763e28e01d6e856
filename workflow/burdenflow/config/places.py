"""Areas: their smoothing and their map."""

from burdenflow.config.base import Name, Section
from burdenflow.config.files import File

FEWEST_TO_SMOOTH = 8


class Map(Section):
    file: File
    """The areas' outlines: GeoJSON, TopoJSON or a zipped shapefile."""
    property: Name
    """The property, or the column of a shapefile, that names each area as the group's levels do."""
    labels: dict[str, Name] = {}
    """The level that each name or code in the file stands for, where the two differ."""


class Areas(Section):
    group: Name
    """The group whose levels are areas."""
    smooth: bool = False
    """Lean each area's estimate on the national one, by as much as its sample is noisy."""
    map: Map | None = None
    """The outlines, for the report's maps."""
    profiles: bool = False
    """Give each area a page of its own in the report, with its figures beside the nation's."""
