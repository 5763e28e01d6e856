"""`burdenflow init`: start a project from one of the bundled examples."""

import os
import shlex
from argparse import Namespace
from pathlib import Path

from burdenflow.cli.bundled_examples import EXAMPLES
from burdenflow.errors import InputError
from burdenflow.locations import CONFIG, WORKFLOW

IGNORED = b"""# Data may be person-level, so they stay out of version control.
/data/
/logs/
/reports/
/archives/
.snakemake/
"""


def main(arguments: Namespace) -> int:
    folder, example = arguments.folder, EXAMPLES.get(arguments.example)
    if example is None:
        choices = "".join(f"\n  {name}: {each.summary}" for name, each in EXAMPLES.items())
        raise InputError(f"--example: there is no example '{arguments.example}'. Choose one of these:{choices}")
    if os.path.lexists(folder / CONFIG):
        raise InputError(f"{folder / CONFIG} exists, and init never overwrites. Name a new folder.")
    copies = [CONFIG.with_name("config.schema.json"), *map(Path, example.data)]
    files = {Path(".gitignore"): IGNORED, **{path: (WORKFLOW / path).read_bytes() for path in copies}}
    files[CONFIG] = (WORKFLOW / CONFIG.with_name(example.config)).read_bytes()  # last, so a failed init can be repeated
    (folder / "data").mkdir(parents=True, exist_ok=True)
    for path, content in files.items():
        if not os.path.lexists(folder / path):
            (folder / path).parent.mkdir(exist_ok=True)
            (folder / path).write_bytes(content)

    print(f"Wrote {folder / CONFIG}: {example.summary}.\nTo build its report:")
    if folder.resolve() != Path.cwd():
        print(f"  cd {shlex.quote(str(folder))}")
    print("  burdenflow run\nThen put your own files in data/, and edit the config.")
    return 0
