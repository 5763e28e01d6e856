"""The audit's two jobs: the provenance, which the report prints, and then the manifest."""

from pathlib import Path

from burdenflow.audit.manifest import Manifest
from burdenflow.audit.provenance import describe_edition, describe_files, public_names, resolved_settings
from burdenflow.config import Config
from burdenflow.errors import InputError
from burdenflow.jobs.job import Job, valid_receipt
from burdenflow.locations import MANIFEST, PLACES, REPORTS
from burdenflow.system.content import checksums, read_json, remove, write_json


def record_provenance(config: Config, rules: dict[str, list[str]], path: Path) -> None:
    edition, revisions = describe_edition(config), None
    if previous := config.audit.previous_edition:
        from burdenflow.audit.revisions import revisions_since  # only this needs pandas

        revisions = revisions_since(Path(previous), edition)
    write_json(path, {**edition, "rules": rules, "revisions": revisions})


def write_manifest(job: Job) -> None:
    """List each published file whose job has a valid receipt. The jobs under `required` must have one."""
    (config_file, *includes), as_read = job.params["config_files"], job.params["as_read"]
    receipts = {name: valid_receipt(name, order) for name, order in job.params["orders"].items()}
    if checksums(as_read) != as_read or not all(receipts[name] for name in job.params["required"]):
        raise InputError("The config, an input or an output changed during the run. Run again.")
    given = resolved_settings(job.config, given_only=True)
    if (
        config_file in job.params["also_writes"]
    ):  # the settings were given to a module, and an audit needs them in a file
        write_json(Path(config_file), given)
    files = {Path(path) for receipt in receipts.values() if receipt for path in receipt["files"]}
    remove(REPORTS / "figures/.snakemake_timestamp")  # Snakemake's own, and nothing to publish
    names = public_names(job.config, config_file, *includes)
    manifest = Manifest(
        **read_json(job.input["provenance"]),
        target="report" if all(receipts.values()) else "tables",
        config_file=describe_files([config_file], names)[0],
        config_includes=describe_files(includes, names),
        config_given=given,
        readings=[{**row, "file": _public(row["file"], names)} for row in read_json(job.input["readings"])],
        outputs=describe_files(sorted(str(path) for path in files if path.is_relative_to(REPORTS))),
    )
    write_json(PLACES, {name: path for path, name in names.items() if Path(name) != Path(path)})
    for path in dict.fromkeys([job.output["manifest"], MANIFEST]):
        write_json(path, manifest.sealed())


def _public(label: str, names: dict[str, str]) -> str:
    """A reading's label starts with the file's path, and may go on with a member or a sheet."""
    path = max((path for path in names if label.startswith(path)), key=len, default="")
    return names.get(path, "") + label.removeprefix(path)
