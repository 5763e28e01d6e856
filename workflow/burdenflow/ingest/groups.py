"""Sort people into the config's groups, and decide who belongs to the population."""

import difflib

import numpy as np

from burdenflow.config import Config
from burdenflow.config.surveys import GroupSpec
from burdenflow.core.columns import Columns, Indices, levels_of, numbers_of, positions
from burdenflow.core.domains import Domains
from burdenflow.errors import InputError, listing
from burdenflow.ingest.slips import check_slips, suspects
from burdenflow.notation.codes import fold, level_key

UNKNOWN, OUTSIDE = -1, -2
MANY_VALUES = 35  # more than most countries have regions
MOST_COMPARED = 200


def domains_of(config: Config) -> Domains:
    return Domains({name: group.labels for name, group in config.groups.items()})


def places_in(group: GroupSpec, people: Columns, name: str) -> Indices:
    """Each person's level or band, else UNKNOWN or OUTSIDE."""
    if group.breaks:
        x = numbers_of(people, name)
        band = np.searchsorted(group.breaks, x, side="right") - 1
        places = np.select([np.isnan(x), band < 0], [UNKNOWN, OUTSIDE], band)
        found = "Check the breaks against the variable's unit."
    else:
        column = levels_of(people, name)
        places = positions(column, group.levels, unlisted=OUTSIDE)
        unlisted = list(column[places == OUTSIDE].unique())
        found = (
            f"It has {listing(unlisted, 10) if 0 < len(unlisted) <= 50 else 'other values'}. List those, or add labels."
        )
        numbers = [key for key in map(level_key, group.levels) if isinstance(key, float)]
        if len(numbers) == len(group.levels) > 1 and len(unlisted) > MANY_VALUES and np.mean(places >= 0) < 0.2:
            raise InputError(
                f"this takes only the people with exactly these values of '{name}'. For bands, write "
                f"{{breaks: [{listing(group.levels, 20)}]}}. If they are codes, give them names under cases."
            )
        held = np.bincount(places[places >= 0], minlength=len(group.levels))
        others = suspects(column[places == OUTSIDE].value_counts()[unlisted[:MOST_COMPARED]].to_dict(), group.leave_out)
        if_different = (
            "If they are different things, list the other value under the group's leave_out: "
            f"{name}: {{levels: [{listing(group.levels, 20)}], leave_out: [...]}}."
        )
        fix = f"If they are the same, give both one name under the variable's labels. {if_different}"
        check_slips(dict(zip(group.levels, held, strict=True)), others, fix)
        for place, level in enumerate(group.levels):
            near = difflib.get_close_matches(fold(level), map(fold, others), n=1, cutoff=0.85)
            if near and not any(map(str.isdigit, level)) and not held[place]:
                raise InputError(
                    f"nobody has the level '{level}', but some have '{near[0]}'. Correct the spelling. {if_different}"
                )
    if not np.any(places >= 0):
        raise InputError(f"nobody has any of these values of '{name}'. {found}")
    return places
