#!/usr/bin/env bash
# Run the tests with each dependency at exactly the lower bound that pyproject.toml states. The install fails if the
# bounds contradict each other. Arguments: a Python, and then any arguments for pytest.
set -euo pipefail
python=$1
shift
uv=${UV:-uv}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

"$python" - >"$scratch/lowest.txt" <<'PYTHON'
import pathlib, sys, tomllib

project = tomllib.loads(pathlib.Path("pyproject.toml").read_text())["project"]
for requirement in project["dependencies"] + sum(project["optional-dependencies"].values(), []):
    if ">=" not in requirement:
        sys.exit(f"pyproject.toml: {requirement} has no lower bound.")
    print(requirement.replace(">=", "=="))
PYTHON
"$uv" venv --quiet --python "$python" "$scratch/venv"
"$uv" pip install --quiet --python "$scratch/venv/bin/python" --requirements "$scratch/lowest.txt" --group dev --editable .
PATH="$scratch/venv/bin:$PATH" python -m pytest --quiet "$@"
