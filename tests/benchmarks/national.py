"""The speed and memory of a national study, on synthetic data. `make bench` runs every part; arguments choose some."""

import contextlib
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import yaml
from full_study import RISKS as MANY_RISKS
from full_study import make_study
from pyarrow import csv

from burdenflow.burden.count_results import attribute_burden
from burdenflow.config import load_config
from burdenflow.ingest.sample_tables import read_samples
from burdenflow.locations import CONFIG, JOBS
from burdenflow.system.table_store import read_tables

YEARS, PEOPLE, PSUS, REGIONS = range(2011, 2021), 100_000, 4096, 32
RISKS, OUTCOMES = range(1, 6), range(1, 5)
CLUSTERS = {"weight": "weight", "strata": "stratum", "psu": "psu"}
REPLICATES = {"weight": "weight", "replicates": {"columns": "rep*", "type": "bootstrap"}}
FIRST_RELEASE = "01e1f3d"
TWO_CORES = ("--cores", "2")
COUNTS = {"burden": ["data/deaths.csv"], "joint": {"all_five": {"risks": [f"risk{risk}" for risk in RISKS]}}}


def write_survey(path, year, people, replicates=0):
    """PSUs lie within strata, and strata within regions."""
    random = np.random.default_rng(year)
    psu = random.integers(PSUS, size=people)
    weight = random.lognormal(6.5, 0.5, people).round(1)
    columns = {"psu": psu, "stratum": psu // 16, "region": psu // (PSUS // REGIONS) + 1, "weight": weight}
    columns |= {"sex": random.choice(["female", "male"], people), "age": random.integers(20, 90, people)}
    for risk in RISKS:
        usual = np.exp(random.normal(0, 0.15, PSUS))[psu]
        columns[f"x{risk}"] = (usual * random.gamma(1.3, 1.1, people) * (random.random(people) > 0.05)).round(3)
    columns |= {f"rep{index}": (weight * random.exponential(size=PSUS)[psu]).round(1) for index in range(replicates)}
    csv.write_csv(pa.table(columns), path)


def write_burden(path):
    keys = {"year": YEARS, "outcome": [f"outcome{o}" for o in OUTCOMES], "measure": ["deaths"]}
    keys |= {"region": range(1, REGIONS + 1), "sex": ["female", "male"], "age": ["20-34", "35-49", "50-64", "65+"]}
    table = pd.MultiIndex.from_product(keys.values(), names=list(keys)).to_frame(index=False)
    table.assign(value=np.random.default_rng(0).poisson(300, len(table))).to_csv(path, index=False)


def ratio(risk, outcome):
    rr = 1 + 0.02 * risk + 0.03 * outcome
    return {"rr": rr, "ci": [rr / 1.03, rr * 1.03], "per": 1, "source": "Synthetic"}


def make_project(folder, years=YEARS, people=PEOPLE, design=CLUSTERS, **more):
    (folder / "config").mkdir(parents=True)
    (folder / "data").mkdir()
    for year in years:
        write_survey(folder / f"data/{year}.csv", year, people, 80 if design is REPLICATES else 0)
    write_burden(folder / "data/deaths.csv")
    variables = {name: name for name in ("region", "sex", "age", *(f"x{risk}" for risk in RISKS))}
    risks = {
        f"risk{risk}": {
            "exposure": f"x{risk}",
            "reference": 0,
            "outcomes": {f"outcome{outcome}": ratio(risk, outcome) for outcome in OUTCOMES},
            "scenarios": {"halve": {"scale": 0.5}, "less": {"shift": -1}},
        }
        for risk in RISKS
    }
    config = {
        "report": {"title": "A synthetic national benchmark"},
        "surveys": {year: {"files": f"data/{year}.csv", "design": design, "variables": variables} for year in years},
        "groups": {
            "region": list(range(1, REGIONS + 1)),
            "sex": ["female", "male"],
            "age": {"breaks": [20, 35, 50, 65]},
        },
        "risks": risks,
        "methods": ["empirical"],
    }
    (folder / "config/config.yaml").write_text(yaml.safe_dump(config | more, sort_keys=False))
    return folder


def measured(label, folder, *arguments, environment=None):
    """Print the wall time of the whole process, and the peak memory of its largest job."""
    started = time.perf_counter()
    command = [sys.executable, "-m", "burdenflow.cli", *arguments]
    process = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, env=environment)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - started
    if status:
        sys.exit(f"{label}: burdenflow failed")
    print(f"{label}: {seconds:.2f} s, largest process {usage.ru_maxrss / 1e6:.2f} GB", flush=True)
    return seconds


def tables(folder):
    seconds = measured("tables, 10 years of 100,000 people", make_project(folder), "run", "tables", *TWO_CORES)
    if not shutil.which("Rscript"):
        sys.exit("The comparison needs R with `survey`: on Debian, apt-get install r-cran-survey.")
    command = ["Rscript", Path(__file__).with_suffix(".R"), folder / f"data/{YEARS[0]}.csv", folder / "r.csv"]
    in_r = float(subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout)
    keys = ["column", "region", "sex", "age"]
    ours = pd.read_csv(folder / "reports/tables/fractions.csv", dtype={"region": str, "flags": str}).query(
        "year == @YEARS[0]"
    )
    ours = ours.assign(column=ours["risk"] + "_" + ours["outcome"] + "_" + ours["scenario"]).set_index(keys)
    theirs = pd.read_csv(folder / "r.csv", dtype={"region": str}).set_index(keys)
    worst = (ours[theirs.columns] / theirs - 1).abs().max(skipna=False).max(skipna=False)
    print(f"R survey, one year: {in_r:.1f} s, so ten take {len(YEARS) * in_r / seconds:.1f} times as long as ours")
    print(f"largest relative difference in {len(theirs):,} estimates and their errors: {worst:.1e}")
    if not worst < 1e-7:
        sys.exit("The numbers differ from R's.")


def report(folder):
    make_project(folder, methods=["empirical", "standard", "mixture"], **COUNTS)
    measured("whole report, with burden, joint risks and both baselines", folder, "run", *TWO_CORES)


def study(folder):
    """Beside the first release, whose code comes from the repository's history."""
    (release := folder / "release").mkdir(parents=True)
    code = subprocess.check_output(["git", "archive", FIRST_RELEASE], cwd=Path(__file__).parents[2])
    subprocess.run(["tar", "x", "-C", release], input=code, check=True)
    old = os.environ | {"PYTHONPATH": str(release / "workflow")}

    def whole_report(label, joint, **options):
        return measured(label, make_study(folder / label, joint), "run", *TWO_CORES, **options)

    first = whole_report("full study, 8 joint risks, first release", {"risks": MANY_RISKS[:8]}, environment=old)
    eight = whole_report("full study, 8 joint risks", {"risks": MANY_RISKS[:8]})
    twelve = whole_report("full study, 12 independent risks", {"risks": MANY_RISKS, "assume": "independent"})
    print(f"the first release takes {first / eight:.2f} and {first / twelve:.2f} times as long")


def growth(folder):
    def one_year(label, **options):
        return measured(label, make_project(folder / label, YEARS[:1], **options), "run", "tables", *TWO_CORES)

    small, large = one_year("100,000 people"), one_year("1,000,000 people", people=10 * PEOPLE)
    print(f"ten times the people take {large / small:.1f} times as long")
    for label, design in {"no PSUs": {"weight": "weight"}, "80 replicate weights": REPLICATES}.items():
        one_year(f"1,000,000 people, {label}, burden and joint risks", people=10 * PEOPLE, design=design, **COUNTS)


def example(folder):
    folder.mkdir()
    measured("--help", folder, "--help")
    init = [sys.executable, "-m", "burdenflow.cli", "init", folder, "--example", "national"]
    subprocess.run(init, check=True, stdout=subprocess.DEVNULL)
    measured("default report", folder, "run", *TWO_CORES)
    measured("nothing to do", folder, "run", *TWO_CORES)


def handover(folder):
    """One year's counts from the estimates that were handed on, and from estimates that are computed again."""
    make_study(folder, {"risks": MANY_RISKS[:8]})
    measured("full study, tables", folder, "run", "tables", *TWO_CORES)
    with contextlib.chdir(folder):
        config, year = load_config(CONFIG), "2024"
        survey = read_samples(JOBS.glob(f"ingest_survey/{year}*/tables"))
        burden, cells = read_tables(JOBS / "ingest_burden/tables"), JOBS.glob(f"estimate_fractions/{year}*/cells.zip")
        for label, files in {"handed on": list(cells), "computed again": None}.items():
            started = time.perf_counter()
            attribute_burden(config, year, survey, burden, files)
            print(f"one year's counts, with the estimates {label}: {time.perf_counter() - started:.1f} s")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (example, tables, study, growth, report, handover)}
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or parts:
            parts[name](Path(scratch) / name)
