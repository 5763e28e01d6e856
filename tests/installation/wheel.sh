#!/usr/bin/env bash
# Build the sdist and, from it, the wheel. Install that outside the checkout, under a path with spaces, and build
# the national example's report. Then check that an install from a git URL holds the same code.
set -euo pipefail
python=$(realpath --no-symlinks "$1")
uv=$(command -v "${UV:-uv}" | xargs -d '\n' realpath --no-symlinks)
checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
bin="$scratch/an environment/bin"

"$uv" build --quiet --python "$python" --out-dir "$scratch/dist"
# The lock pins the versions, but only what the wheel itself asks for is installed.
sed -n 's/ \\$//; /==/p' requirements.lock >"$scratch/pins.txt"
cd "$scratch"
"$uv" venv --quiet --python "$python" "an environment"
"$uv" pip install --quiet --python "$bin/python" --constraints pins.txt dist/*.whl

"$bin/burdenflow" init "my stüdy" --example national
cd "my stüdy"
"$bin/burdenflow" run --cores 2
for file in report.html report.pdf report.xlsx tables/{fractions,attributable,areas,inequality,split,life_expectancy}.csv; do
    test -s "reports/$file"
done
"$bin/burdenflow" verify
"$bin/burdenflow" run | grep "Nothing to be done"
# This example reads a file that the wheel must hold too.
"$bin/burdenflow" init ../paper --example paper
(cd ../paper && "$bin/burdenflow" check)

same_code() {
    diff <("$bin/burdenflow" --version) <("$python" -m burdenflow.cli --version)
}
same_code
if [[ -e $checkout/.git && -z $(git -C "$checkout" status --porcelain) ]]; then
    url=$("$python" -c 'import pathlib, sys; print(pathlib.Path(sys.argv[1]).as_uri())' "$checkout")
    "$uv" pip install --quiet --python "$bin/python" --no-deps --reinstall "git+$url"
    same_code
    "$bin/burdenflow" init ../another
    "$bin/burdenflow" run | grep "Nothing to be done"
else
    echo "The git URL was not tried: this folder is no clean git checkout."
fi
echo "The installed package builds the report."
