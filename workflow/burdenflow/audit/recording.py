"""The audit's two jobs: the provenance, which the report prints, and then the manifest."""

from pathlib import Path

from burdenflow.audit.manifest import Manifest
from burdenflow.audit.provenance import (
    describe_edition,
    describe_files,
    previous_edition_files,
    public_names,
    resolved_settings,
)
from burdenflow.errors import InputError
from burdenflow.jobs import Job
from burdenflow.jobs.plan import EVERYTHING, Plan
from burdenflow.locations import MANIFEST, PLACES, PROVENANCE, READINGS, REPORTS, UNFINISHED
from burdenflow.system.content import checksum, digest, read_json, write_json
from burdenflow.system.software import code_checksums


def plan_audit(plan: Plan, config_path: Path, report_jobs: list[str]) -> None:
    # The two manifests differ only in what they wait for. Each lists whatever is published and current.
    for target, needs in {"tables": [], "report": report_jobs}.items():
        plan.add(
            f"write_manifest/{target}",
            params={
                "config_file": config_path.as_posix(),
                "config_checksum": checksum(config_path),
                "for_tables": plan.upstream("publish_tables"),
                "for_report": report_jobs,
            },
            needs=["record_provenance", *needs],
            writes=[MANIFEST, PLACES, UNFINISHED],  # the last by its absence
        )
    plan.add("record_provenance", needs=["publish_tables"])  # so that the graph holds it too
    plan.add(
        "record_provenance",
        settings=EVERYTHING,
        descriptive=True,
        params={"code": digest(code_checksums()), "rules": plan.rule_graph("write_manifest/report")},
        needs=["publish_tables"],
        reads=previous_edition_files(plan.config),
        writes=[PROVENANCE],
    )


def record_provenance(job: Job) -> None:
    edition, revisions = describe_edition(job.config), None
    if previous := job.config.audit.previous_edition:
        from burdenflow.audit.revisions import revisions_since  # only this needs pandas

        revisions = revisions_since(Path(previous), edition)
    write_json(PROVENANCE, {**edition, "rules": job.params["rules"], "revisions": revisions})


def write_manifest(job: Job) -> None:
    provenance = Job.named("record_provenance")
    required = [Job.named(name) for name in [*job.params["for_tables"], *job.needs]]
    config_file = job.params["config_file"]
    changed = [done.name for done in required if not done.receipt_holds(check_code=False)]
    if changed or checksum(Path(config_file)) != job.params["config_checksum"]:
        raise InputError("The config, an input or an output changed during the run. Run again.")
    report = [done for done in map(Job.named, job.params["for_report"]) if done.receipt_holds(check_code=False)]
    published = [path for done in [*required, *report] for path in done.writes if Path(path).is_relative_to(REPORTS)]
    names = public_names(provenance.config, config_file)
    manifest = Manifest(
        **read_json(PROVENANCE),
        target="report" if report and len(report) == len(job.params["for_report"]) else "tables",
        config_file=describe_files([config_file], names)[0],
        config_given=resolved_settings(provenance.config, given_only=True),
        readings=[{**row, "file": _public(row["file"], names)} for row in read_json(READINGS)],
        outputs=describe_files(sorted(set(published))),
    )
    write_json(PLACES, {name: path for path, name in names.items() if Path(name) != Path(path)})
    write_json(MANIFEST, manifest.sealed())


def _public(label: str, names: dict[str, str]) -> str:
    """A reading's label starts with the file's path, and may go on with a member or a sheet."""
    path = max((path for path in names if label.startswith(path)), key=len, default="")
    return names.get(path, "") + label.removeprefix(path)
