"""`burdenflow verify`."""

import tempfile
from argparse import Namespace
from pathlib import Path

from burdenflow.audit.crate import crate_faults, is_crate
from burdenflow.audit.editions import Edition, open_edition
from burdenflow.audit.inputs import FoundInputs, find_inputs
from burdenflow.errors import InputError, listing
from burdenflow.locations import REPORTS

OTHER_VERSION = (
    " The version of burdenflow or of its packages differs too (see above), and that may be the cause. "
    "To be sure, rebuild with the versions that the manifest records."
)


def main(arguments: Namespace) -> int:
    with open_edition(arguments.edition) as edition:
        manifest, rebuilding = edition.manifest, arguments.rebuild or arguments.keep
        print(f"Edition {manifest.fingerprint}: {manifest.config.get('report', {}).get('title', '')}")
        inputs = find_inputs(edition, arguments.data)
        if rebuilding and inputs.unchecked and Path("data").is_dir():
            inputs = find_inputs(edition, [Path()])
        if faults := all_faults(edition, inputs):
            print(*(f"  {fault}" for fault in faults), "FAILED: the files above do not match the manifest.", sep="\n")
            return 1
        checked = len(inputs.sources.keys() - {file.path for file in manifest.config_files})
        print(f"Matching the manifest: outputs {len(manifest.outputs)}, inputs {checked}.")
        if rebuilding:
            return _rebuild(edition, inputs, arguments)
        if inputs.unchecked:
            print(f"Not checked, as they are not here: {listing(inputs.unchecked)}. Name their folder with --data.")
        print("VERIFIED: the outputs only." if inputs.unchecked else "VERIFIED.")
        return 0


def all_faults(edition: Edition, inputs: FoundInputs) -> list[str]:
    packing = crate_faults(edition) if is_crate(edition) else []
    return list(dict.fromkeys([*edition.faults(), *inputs.faults, *packing]))


def _rebuild(edition: Edition, inputs: FoundInputs, arguments: Namespace) -> int:
    from burdenflow.audit.number_comparison import ABSOLUTE, RELATIVE
    from burdenflow.audit.rebuild import compare_outputs, rebuild
    from burdenflow.audit.revisions import changes, software_of

    if inputs.unchecked:
        raise InputError(f"A rebuild needs {listing(inputs.unchecked)}. Name the folder that holds them with --data.")
    keep: Path | None = arguments.keep
    if keep and (keep.exists() or any(keep.resolve().is_relative_to(p.resolve()) for p in (REPORTS, edition.reports))):
        raise InputError(f"--keep {keep}: name a folder that does not exist yet, outside {REPORTS}/.")
    with tempfile.TemporaryDirectory(prefix="burdenflow-") as scratch:
        folder = keep or Path(scratch)
        print(f"Rebuilding in {keep or 'a scratch folder'}.")
        rebuild(edition.manifest, inputs.sources, folder, arguments.cores)
        with open_edition(folder) as rebuilt:
            found = compare_outputs(edition, rebuilt)
    settings = [item for item in changes(edition.manifest.config, rebuilt.manifest.config) if item["old"]]
    for item in [*changes(software_of(dict(edition.manifest)), software_of(dict(rebuilt.manifest))), *settings]:
        print(f"  {item['name']}: {item['old'] or 'absent'} then, {item['new'] or 'absent'} now")
    print(f"Files with identical bytes: {len(found.identical)}.")
    if found.equal:
        print(f"Other bytes, equal numbers: {listing(found.equal, 20)}.")
    if found.drawn:
        print(f"Other bytes or not rebuilt, numbers not compared (use --keep to look at them): {listing(found.drawn)}.")
    if found.added:
        print(f"Tables that only this version makes, not compared: {listing(found.added, 20)}.")
    if found.different:
        verdict = "DIFFERENT: the inputs give other numbers." + ("" if found.same_software else OTHER_VERSION)
        print(*(f"  {line}" for line in found.different), verdict, sep="\n")
        return 1
    if found.equal or found.drawn or found.added:
        print(f"EQUAL: the inputs give the published tables, within {RELATIVE:g} of each number plus {ABSOLUTE:g}.")
    else:
        print("IDENTICAL: the inputs give the published files, byte for byte.")
    return 0
