"""`burdenflow archive`."""

import re
from argparse import Namespace
from pathlib import Path

from burdenflow.audit.crate import refuse_to_overwrite, write_archive
from burdenflow.audit.editions import open_edition
from burdenflow.audit.inputs import find_inputs
from burdenflow.cli.verify import all_faults
from burdenflow.errors import InputError, listing
from burdenflow.locations import DERIVED, REPORTS
from burdenflow.system.content import checksum

URL_WITH_SECRET = re.compile(rb"https?://([^/\s]*@|\S*\?\S)")  # the config is archived as it was written


def main(arguments: Namespace) -> int:
    with open_edition(Path()) as edition:
        if not edition.project:
            raise InputError(f"Run this in the project's folder, which holds config/ and {REPORTS}/.")
        target = Path(arguments.file)
        if arguments.file.endswith("/") or target.is_dir():
            target /= f"{edition.manifest.target}-{edition.manifest.fingerprint}.zip"
        refuse_to_overwrite(target)
        if any(target.resolve().is_relative_to(folder.resolve()) for folder in (edition.reports, DERIVED)):
            raise InputError(f"{target}: each run rewrites that folder. Put the archive elsewhere, as in archives/.")
        inputs = find_inputs(edition, arguments.data)
        if faults := all_faults(edition, inputs) + [f"{path}: missing" for path in inputs.unchecked]:
            raise InputError(*faults, "Only an edition that verifies is archived. Mend these, or run `burdenflow run`.")
        left_out = write_archive(edition, inputs.sources, target, arguments.include_microdata)
    print(f"Wrote {target} (SHA-256 {checksum(target)}).")
    if edition.manifest.target == "tables":
        print("The last run was for the tables alone, so it lacks the report, or a part such as the PDF.")
    if arguments.include_microdata:
        print("It holds the microdata. Share it only with those who may see them.")
    elif left_out:
        print(f"It holds only the checksums of {listing(left_out, len(left_out))}. Keep those files for a rebuild.")
    for file in edition.manifest.config_files:
        if URL_WITH_SECRET.search(inputs.sources[file.path].read_bytes()):
            print(f"Warning: {file.path} has a url with a login or a '?'. If that is secret, do not share the archive.")
    return 0
