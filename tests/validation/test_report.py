from pathlib import Path

import pandas as pd
import pypdf

from burdenflow.system.table_store import read_tables
from burdenflow.validation.schedule import simulate

ABSENT_SURVEY = {
    "surveys": {"2020": {"files": "data/absent.csv", "variables": {"a": "a", "b": "b"}}},
    "contingency": {"it": {"exposed": "a == 1", "case": "b == 1"}},
}


def test_the_target_needs_no_survey_file_and_its_text_follows_its_tables(project):
    project.configure(ABSENT_SURVEY | {"validation": {"runs": 10}, "report": {"institute": "<b>Ours</b>"}, "seed": 7})
    project.run("validation")
    coverage = pd.read_csv("reports/validation/coverage.csv")
    assert len(coverage.drop_duplicates(["family", "p0", "n", "method", "interval"])) == len(coverage) == 45 * 3 * 3
    assert (coverage["runs"] == 10).all()
    assert coverage["published_coverage"].count() == 42 + 45

    default = coverage.query("method == 'empirical' and interval == 'mover_skew'")["coverage"]
    page = Path("reports/validation/report.html").read_text(encoding="utf-8")
    printed = " ".join(pypdf.PdfReader("reports/validation/report.pdf").pages[1].extract_text().split())
    for text in (page, printed):
        assert f"{default.min():.1%} to {default.max():.1%} of runs" in text
        assert "A reduced run" in text
    assert "&lt;b&gt;Ours" in page

    # A scenario gives the same numbers in whichever job it falls.
    alone = simulate(part=4, parts=1000, runs=10, seed=7)["coverage"]
    dealt = read_tables(Path("data/derived/jobs/simulate_studies/1/tables"))["coverage"].query("task == 4")
    assert alone["bias"].tolist() == dealt["bias"].tolist()
