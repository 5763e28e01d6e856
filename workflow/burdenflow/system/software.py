"""What computes the results: our code and the packages under it."""

import functools
import platform
from importlib import metadata

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from burdenflow.locations import PACKAGE, WORKFLOW
from burdenflow.system.content import Checksums, checksum, files_under


@functools.cache
def code_checksums() -> Checksums:
    """Every module, template, rule and script, named alike in a checkout and in an installed wheel."""
    library = [path for path in files_under(PACKAGE) if not path.is_relative_to(PACKAGE / "bundled")]
    glue = [path for name in ("Snakefile", "workflow/rules", "scripts") for path in files_under(WORKFLOW / name)]
    return {
        **{path.relative_to(PACKAGE.parent).as_posix(): checksum(path) for path in library},
        **{path.relative_to(WORKFLOW).as_posix(): checksum(path) for path in glue},
    }


@functools.cache
def versions(indirect: bool = False) -> dict[str, str]:
    """The versions of Python, burdenflow and its dependencies; with `indirect`, of theirs too."""
    found = {"python": platform.python_version()}
    waiting = [Requirement("burdenflow")]
    while waiting:
        wanted = waiting.pop()
        name = canonicalize_name(wanted.name)
        if name in found:
            continue
        try:
            package = metadata.distribution(name)
        except metadata.PackageNotFoundError:
            continue
        found[name] = package.version
        if indirect or name == "burdenflow":
            waiting += [needed for needed in map(Requirement, package.requires or []) if _applies(needed, wanted)]
    return dict(sorted(found.items()))


def _applies(needed: Requirement, by: Requirement) -> bool:
    return not needed.marker or any(needed.marker.evaluate({"extra": extra}) for extra in ["", *by.extras])
