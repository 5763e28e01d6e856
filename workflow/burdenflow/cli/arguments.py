"""The subcommands and their options."""

import argparse
import sys
from pathlib import Path

from burdenflow.cli.bundled_examples import EXAMPLES
from burdenflow.locations import CONFIG

RUN_USAGE = "burdenflow run [TARGET ...] [--configfile FILE] [--cores N] [Snakemake's options]"
RUN_HELP = """Build what is out of date.

targets:
  all         the report, with its tables (the default)
  tables      the CSV tables alone
  validation  the report that reruns the source studies
  FILE        any output, such as reports/tables/fractions.csv"""
RUN_EPILOG = "Any other option goes to Snakemake: -n lists the jobs without running them; see `snakemake --help`."


def parse_arguments(argv: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="burdenflow",
        description="Burden-of-disease reports from health surveys, published relative risks and death counts.",
        epilog="To begin: burdenflow init study, then cd study, then burdenflow run.",
    )
    parser.add_argument("--version", action="store_true", help="show the version and the hash of the code")
    commands = parser.add_subparsers(dest="command", title="commands", metavar="COMMAND")

    def command(name: str, summary: str, more: str = "") -> argparse.ArgumentParser:
        return commands.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}. {more}")

    init = command("init", "start a project, with a commented config that runs as it is")
    init.add_argument("folder", type=Path, metavar="DIR", help="the project's folder, which is made if need be")
    init.add_argument(
        "--example", default="starter", metavar="NAME", help=f"one of {', '.join(EXAMPLES)} (default: starter)"
    )

    inspect = command("inspect", "show a data file's columns, labels, ranges and missing counts")
    inspect.add_argument("path", metavar="FILE")
    for key in ("member", "sheet", "encoding", "delimiter", "decimal", "header-row", "rows"):
        inspect.add_argument(f"--{key}", help=f"as the key {key.replace('-', '_')} of a file in the config")

    check = command("check", "check the config and the data without estimating, and list every problem")
    check.add_argument("--configfile", type=Path, default=CONFIG, metavar="FILE", help=f"in place of {CONFIG}")

    run = commands.add_parser(
        "run",
        help="build the report, or the targets named",
        usage=RUN_USAGE,
        description=RUN_HELP,
        epilog=RUN_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    run.add_argument("--configfile", "--configfiles", action="append", metavar="FILE", help=f"in place of {CONFIG}")
    run.add_argument("--cores", "-c", nargs="?", const="all", metavar="N", help="the most to use (default: all)")
    run.add_argument("--profile", metavar="NAME", help="slurm, or the folder of a Snakemake profile")
    run.add_argument("--full-output", action="store_true", help="show all that Snakemake prints")
    run.add_argument("--no-summary", action="store_true", help="leave out the closing summary")

    status = "Exit status: 0 if {}, 1 if not, 2 on trouble."
    verify = command("verify", "check an edition's inputs and outputs against its manifest", status.format("all match"))
    verify.add_argument(
        "edition", nargs="?", type=Path, default=Path(), help="a project, report folder or archive (default: here)"
    )
    verify.add_argument("--rebuild", action="store_true", help="also build it again in a scratch folder, and compare")
    verify.add_argument("--keep", type=Path, metavar="DIR", help="rebuild in this new folder, and leave it there")
    verify.add_argument("--cores", "-c", default="all", metavar="N", help="the most to use for a rebuild")

    diff = command("diff", "show what changed between two editions", status.format("they are the same"))
    diff.add_argument("old", type=Path, metavar="OLD", help="a project, report folder or archive")
    diff.add_argument("new", type=Path, metavar="NEW", help="another")
    diff.add_argument("--all", action="store_true", help="list every figure that moved, not just the largest")

    archive = command("archive", "write the edition to a zip for its auditors", "It never overwrites.")
    archive.add_argument(
        "file", nargs="?", default="archives/", metavar="FILE", help="default: archives/report-FINGERPRINT.zip"
    )
    archive.add_argument("--include-microdata", action="store_true", help="put the data in, not just their checksums")

    for needs_inputs in (verify, archive):
        needs_inputs.add_argument(
            "--data", type=Path, action="append", default=[], metavar="DIR", help="a folder in which to find inputs"
        )

    arguments, others = parser.parse_known_args(argv)
    if arguments.version:
        arguments.command = "version"
    if arguments.command is None and not others:
        parser.print_help(sys.stderr)
        parser.exit(2)
    if others and arguments.command != "run":
        parser.error(f"unrecognized arguments: {' '.join(others)}")
    arguments.for_snakemake = others
    return arguments
