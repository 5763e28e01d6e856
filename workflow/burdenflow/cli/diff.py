"""`burdenflow diff`."""

import math
from argparse import Namespace
from typing import Any

from burdenflow.audit.editions import Edition, open_edition
from burdenflow.audit.revisions import changes, compare_editions
from burdenflow.errors import listing
from burdenflow.publish.csv_files import has_rows
from burdenflow.schema.layouts import ALL
from burdenflow.system.content import checksum

SHOWN = 20
WIDEST = 100


def main(arguments: Namespace) -> int:
    with open_edition(arguments.old) as old, open_edition(arguments.new) as new:
        most = None if arguments.all else SHOWN
        found = compare_editions(old.manifest.model_dump(), old.tables, new.manifest.model_dump(), new.tables, most)
        faults = [f"{name}: {fault}" for name, side in [("old", old), ("new", new)] for fault in side.faults()]
        files = [item["name"] for item in changes(_outputs(old), _outputs(new))]
    sections = {
        "Warning: these do not match their own manifest": faults,
        "Inputs": [f"{item['name']}: {_happened(item)}" for item in found["inputs"]],
        "Settings": [_setting(item) for item in found["settings"]],
        "Versions": [_setting(item) for item in found["versions"]],
        "Figures": _figures(found) if files else [],
        "Files that differ": [listing(files, len(files) if arguments.all else 10)] if files else [],
    }
    if not any(sections.values()):
        print(f"No differences: both are edition {old.manifest.fingerprint}.")
        return 0
    print(f"From edition {old.manifest.fingerprint} to {new.manifest.fingerprint}")
    for heading, lines in sections.items():
        if lines:
            print(f"\n{heading}", *(f"  {line}" for line in lines), sep="\n")
    return 1


def _outputs(edition: Edition) -> dict[str, str | None]:
    """Without the tables that have no rows, which the first release did not write."""
    files = {file.path: edition.output(file.path) for file in edition.manifest.outputs}
    return {name: checksum(path) for name, path in files.items() if path.parent != edition.tables or has_rows(path)}


def _happened(item: dict[str, Any]) -> str:
    return "added" if not item["old"] else "removed" if not item["new"] else "changed"


def _setting(item: dict[str, Any]) -> str:
    texts = [item[side] or "(none)" for side in ("old", "new")]
    if _happened(item) != "changed":  # a whole survey or risk would fill the screen
        texts = [text if len(text) <= WIDEST else f"{text[:WIDEST]}..." for text in texts]
    return f"{item['name']}: {' -> '.join(texts)}"


def _figures(found: dict[str, Any]) -> list[str]:
    lines = [
        f"{found['moved']:,} of the {found['compared']:,} in both editions moved; "
        f"{found['added']:,} are new, and {found['removed']:,} are gone."
    ]
    if found["limits_moved"]:
        lines.append(f"{found['limits_moved']:,} did not move, but have another interval.")
    if found["figures"]:
        lines.append("Largest first, against the old interval:")
    for figure in found["figures"]:
        keys = ", ".join(f"{key} {value}" for key, value in figure["keys"].items() if value != ALL)
        size, step = max(abs(figure["old"]), abs(figure["new"])), abs(figure["new"] - figure["old"])
        # Three digits at least, and enough to show the move.
        decimals = max(0, 2 - math.floor(math.log10(size)), -math.floor(math.log10(step)))
        before = _with_interval(figure["old"], figure["old_lower"], figure["old_upper"], decimals)
        after = _with_interval(figure["new"], figure["lower"], figure["upper"], decimals)
        outside = ", outside the old interval" if figure["outside_interval"] else ""
        lines += [f"{figure['table']}: {keys}", f"    {before} -> {after}{outside}"]
    if len(found["figures"]) < found["moved"]:
        lines.append("--all lists the rest.")
    return lines


def _with_interval(value: float, lower: float | None, upper: float | None, decimals: int) -> str:
    limits = "" if lower is None or upper is None else f" ({lower:,.{decimals}f} to {upper:,.{decimals}f})"
    return f"{value:,.{decimals}f}{limits}"
