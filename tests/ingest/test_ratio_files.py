"""Curves of relative risks that are kept in files. All ratios are made up."""

from burdenflow.config.model import Config
from burdenflow.ingest.ratio_files import resolved_risks


def test_a_level_in_two_spellings_has_one_curve(project):
    project.write("curve.csv", "sex,at,rr\nFemale,20,1\nFemale,25,1.1\nfemale,30,1.3\nfemale,35,1.6\n")
    risks = {"bmi": {"exposure": "bmi", "outcomes": {"ihd": {"file": "curve.csv", "ci": "none"}}}}
    (curve,) = resolved_risks(Config(groups={"sex": ["female", "male"]}, risks=risks))["bmi"].outcomes["ihd"].rows
    assert [point.at for point in curve.points] == [20, 25, 30, 35]
