from pathlib import Path

import pytest

from burdenflow.config import parse_config
from burdenflow.config.report import LANGUAGES, Report
from burdenflow.errors import InputError
from burdenflow.report.catalogue import PLACEHOLDER, Catalogue, bundled, explain_flag
from burdenflow.report.edition import Edition
from burdenflow.schema.flags import Flag
from burdenflow.schema.layouts import LAYOUTS

ENGLISH = bundled("en")


@pytest.mark.parametrize("language", LANGUAGES)
def test_languages_have_the_same_keys_and_placeholders(language):
    def placeholders(texts):
        return {key: set(PLACEHOLDER.findall(text)) for key, text in texts.items()}

    assert placeholders(bundled(language)) == placeholders(ENGLISH)
    assert all(text for key, text in bundled(language).items() if key != "grammar.contractions")


def test_no_spanish_sentence_was_left_in_english():
    spanish = bundled("es")
    assert [key for key, text in ENGLISH.items() if len(PLACEHOLDER.sub("", text)) > 16 and spanish[key] == text] == []


def test_just_the_flags_that_exist_are_explained():
    explained = {key for key in ENGLISH if key.startswith("flags.")}
    assert explained == {f"flags.{flag}.{part}" for flag in Flag for part in ("label", "text")}


def test_every_table_and_column_is_in_the_dictionary():
    wanted = {f"tables.{name}" for name in LAYOUTS}
    wanted |= {f"columns.{column}" for layout in LAYOUTS.values() for column in layout.columns(["group"])}
    specific = {f"columns.{name}.{column}" for name, layout in LAYOUTS.items() for column in layout.columns([])}
    assert {key for key in ENGLISH if key.startswith(("tables.", "columns."))} - specific == wanted


def test_the_manual_lists_each_flag_as_the_report_explains_it():
    page = (Path(__file__).parents[2] / "docs/flags.md").read_text(encoding="utf-8")
    listed = [line for line in page.splitlines() if line.startswith("| `")]
    assert listed == [f"| `{flag}` | {explain_flag(flag)} |" for flag in Flag]


def test_braces_in_a_value_stay_as_typed():
    assert Catalogue(Report())("page.and", first="{last}", last="{0.__class__}") == "{last} and {0.__class__}"


@pytest.mark.parametrize(
    ("risk", "joined"),
    [
        ("el tabaco", "al tabaco"),
        ("electricidad", "a electricidad"),
        ("El Niño", "a El Niño"),
        ("x a el y", "a x a el y"),
    ],
)
def test_spanish_contracts_only_where_a_text_meets_a_value(risk, joined):
    say = Catalogue(Report(language="es"))
    assert say("summary.count_card", measure="muertes", risk=risk, year=2020) == f"muertes atribuibles {joined} en 2020"
    assert [say.series(["sexo", last]) for last in ("ingreso", "hierro")] == ["sexo e ingreso", "sexo y hierro"]


def test_a_third_language_needs_only_a_file(project):
    project.write("fr.yaml", "page:\n  contents: Sommaire\n  range: de {lower} à {upper}\n")
    edition = Edition(Report(language="fr", catalogue="fr.yaml"))
    assert edition.say("page.contents") == "Sommaire"
    assert edition.numbers.estimate(1234.56, 1230.1, 1239.2) == ("1\u202f234,6", "de 1\u202f230,1 à 1\u202f239,2")
    assert len(edition.say.untranslated) == len(ENGLISH) - 2


def test_a_catalogue_with_a_wrong_key_or_placeholder_is_refused(project):
    project.write("own.yaml", "page: {contnts: Index, table: 'Tab. {numbr}'}")
    with pytest.raises(InputError) as refusal:
        Catalogue(Report(catalogue="own.yaml"))
    assert "own.yaml: page.contnts" in refusal.value.problems[0]
    assert "'page.contents'" in refusal.value.problems[0]
    assert "Did you mean 'number'?" in refusal.value.problems[1]


def test_a_language_without_texts_is_refused():
    with pytest.raises(InputError, match="no texts for the language 'fr'"):
        parse_config({"report": {"language": "fr"}})
