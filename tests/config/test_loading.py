import json
import textwrap
from pathlib import Path

import jsonschema
import pytest
import yaml

from burdenflow import InputError
from burdenflow.config import load_config
from burdenflow.config.key_docs import generated

CONFIGS = Path(__file__).parents[2] / "config"
VALID = textwrap.dedent("""\
    surveys:
      2020:
        files: [people.csv]
        variables:
          ssb: drinks
          smokes: {column: q1, labels: {0: no, 1: yes, 2: on, 010: null_like}}
    groups:
      smokes: [no, yes]
    risks:
      ssb:
        exposure: ssb
        reference: 0
        outcomes:
          diabetes: {rr: 1.27, ci: [1.16, 1.38], per: 1e-3}
        scenarios:
          halve: {scale: 0.5}
    """)


def load(folder, text):
    (folder / "config.yaml").write_bytes(text if isinstance(text, bytes) else text.encode())
    return load_config(folder / "config.yaml")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_scalars_mean_what_the_user_meant(tmp_path, encoding):
    config = load(tmp_path, (VALID + "fit_every_cell: yes\n").replace("\n", "\r\n").encode(encoding))
    assert config.surveys["2020"].variables["smokes"].labels == {"0": "no", "1": "yes", "2": "on", "010": "null_like"}
    assert config.groups["smokes"].levels == ["no", "yes"]
    assert config.risks["ssb"].outcomes["diabetes"].per == 0.001
    assert config.fit_every_cell is True


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("reference:", "refrence:", "risks.ssb.refrence: unknown key. Did you mean 'reference'"),
        ("{scale:", "{scael:", "risks.ssb.scenarios.halve.scael: unknown key. Did you mean 'scale'"),
        ("[people.csv]", "[{pth: a.csv}]", r"files.0.pth: unknown key. Did you mean 'path'"),
        (
            "reference: 0",
            "reference: 0\n    reference: 1",
            "risks.ssb.reference: this key is given twice, on lines 12 and 13",
        ),
        ("rr: 1.27", "rr: 1.5", r"risks.ssb.outcomes.diabetes: ci \[1.16, 1.38\] does not contain rr 1.5"),
        ("rr: 1.27", "rr: 1,27", "diabetes.27: unknown key.*comma"),
        ("exposure: ssb", "exposure: sbs", "risks.ssb.exposure: there is no variable 'sbs'.*Did you mean 'ssb'"),
        ("[no, yes]", "[no, yess]", "groups.smokes: there is no label.*Did you mean 'yes'"),
        ("per: 1e-3", "per: -1", "direction: protective"),
        (", per: 1e-3", "", "add per"),
        ("    reference: 0\n", "", "add reference"),
        ("reference: 0", "reference: none", "expected a number"),
        ("{scale: 0.5}", "{scale: 0.5, shift: 1}", "list of steps"),
        ("{scale: 0.5}", "{scale: .nan}", "halve.scale: expected a number"),
        ("{scale: 0.5}", "{move: {from: a, to: b}}", "move is for an exposure with levels"),
        ("{scale: 0.5}", "{formula: x * incme}", "halve.formula: there is no variable 'incme'"),
        ("halve:", "paf:", "always exists"),
        ("ssb: drinks", "ssb: {formula: a}\n      a: {formula: ssb}", "in a circle"),
        (
            "risks:",
            "methods: [emprical]\nrisks:",
            "methods.0: 'emprical' is not a valid choice. Did you mean 'empirical'",
        ),
        ("risks:", "joint: {j: {risks: [ssb, bmi]}}\nrisks:", "joint.j.risks: there is no risk 'bmi'"),
        ("[people.csv]", "[a.csv, b.csv]", "need a key"),
        ("[people.csv]", "[people.csv", "line 4: this is not valid YAML"),
        ("[people.csv]", "&a [*a]", "contains itself"),
        ("[people.csv]", "!!python/object/apply:os.getcwd []", "not valid YAML"),
        ("2020:", "latest:", "name a survey by its year"),
    ],
)
def test_a_problem_names_its_key_and_its_fix(tmp_path, old, new, message):
    with pytest.raises(InputError, match=f"config.yaml: .*{message}"):
        load(tmp_path, VALID.replace(old, new))


def test_problems_come_all_at_once(tmp_path):
    with pytest.raises(InputError) as raised:
        load(tmp_path, VALID.replace("reference", "refrence").replace("1.27", "9") + "seed: x\n")
    assert len(raised.value.problems) == 3


def test_aliases_cannot_blow_up(tmp_path):
    lines = ["a0: &a0 [x]", *(f"a{i}: &a{i} [{', '.join([f'*a{i - 1}'] * 10)}]" for i in range(1, 30))]
    with pytest.raises(InputError, match="aliases expand"):
        load(tmp_path, "\n".join(lines))


@pytest.mark.parametrize("name", ["config", "starter", "estimators", "paper", "nhanes"])
def test_shipped_configs_load_and_satisfy_the_schema(name):
    path, schema = CONFIGS / f"{name}.yaml", json.loads((CONFIGS / "config.schema.json").read_text(encoding="utf-8"))
    assert load_config(path).is_synthetic == (name not in ("paper", "nhanes"))
    as_an_editor_sees_it = json.loads(json.dumps(yaml.safe_load(path.read_text(encoding="utf-8"))))
    jsonschema.validate(as_an_editor_sees_it, schema)
    as_an_editor_sees_it["surveys"]["2030"] = {"fils": []}
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(as_an_editor_sees_it, schema)


def test_the_schema_and_the_reference_are_current():
    """If not, run `python -m burdenflow.config.key_docs`."""
    for path, text in generated(CONFIGS).items():
        assert path.read_text(encoding="utf-8") == text
