"""A project in a scratch folder, driven as a user would."""

import csv
import os
import re
import shutil
from dataclasses import dataclass, field
from pathlib import Path

import yaml

from burdenflow.locations import WORKFLOW
from forked import run_module


def jobs_in(output):
    return set(re.findall(r"log: logs/(\S+)\.log", output))


@dataclass
class Project:
    folder: Path
    env: dict = field(default_factory=dict)

    def __truediv__(self, path):
        return self.folder / path

    def write(self, path, text):
        (self / path).parent.mkdir(parents=True, exist_ok=True)
        (self / path).write_text(text, encoding="utf-8")

    def configure(self, settings, path="config/config.yaml"):
        """From YAML text or a dict."""
        text = settings if isinstance(settings, str) else yaml.safe_dump(settings, sort_keys=False)
        self.write(path, text)

    def command(self, *arguments, status=0, env=None, module="burdenflow.cli"):
        """Run `burdenflow ARGUMENTS`, check its exit status, and return all that it printed."""
        environment = {**os.environ, **self.env, **(env or {})}
        found, output = run_module(module, list(map(str, arguments)), self.folder, environment)
        assert found == status, output
        assert "Traceback" not in output, output
        return output

    def run(self, *arguments, **options):
        return self.command("run", *arguments, **options)

    @property
    def snakefile(self):
        return (Path(self.env["PYTHONPATH"]).parent if "PYTHONPATH" in self.env else WORKFLOW) / "Snakefile"

    def snakemake(self, *arguments, file=None, **options):
        """Snakemake's own command, with its own defaults."""
        start = ["--snakefile", file or self.snakefile, "--cores", "2"]
        return self.command(*start, *arguments, module="snakemake", **options)

    def pending(self, *arguments):
        """The jobs that a run would start, which must be the same under `burdenflow run` and plain `snakemake`."""
        ours, plain = (jobs_in(start(*arguments, "--dry-run")) for start in (self.run, self.snakemake))
        assert ours == plain
        return ours

    def copy_to(self, folder, without=(".snakemake",)):
        """With new time stamps, and by default without Snakemake's memory."""
        ignore = shutil.ignore_patterns(*without)
        shutil.copytree(self.folder, folder, copy_function=shutil.copyfile, ignore=ignore, dirs_exist_ok=True)
        return Project(folder, dict(self.env))

    def contents(self, folder="reports"):
        files = [path for path in sorted((self / folder).rglob("*")) if path.is_file()]
        return {path.relative_to(self.folder).as_posix(): path.read_bytes() for path in files}

    def table(self, name):
        with (self / f"reports/tables/{name}.csv").open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))
