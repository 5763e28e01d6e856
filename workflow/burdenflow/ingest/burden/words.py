"""The usual words for a table's columns, measures, totals and unknowns. All are in the form that `fold` gives."""

import re

from burdenflow.notation.bands import NAMING_PREFIX, SORTING_PREFIX
from burdenflow.notation.codes import fold

MEASURES = ("deaths", "dalys", "ylls", "ylds", "incidence", "prevalence")

HEADERS = {
    "year": ("year", "year id", "ano", "anio"),
    "outcome": ("outcome", "cause name", "cause", "causa"),
    "measure": ("measure name", "measure", "medida"),
    "metric": ("metric name", "metric", "metrica"),
    "value": ("value", "val", "valor"),
    "lower": ("lower", "lower bound"),
    "upper": ("upper", "upper bound"),
    "se": ("se",),
    "location": ("location name", "location"),
    "sex": ("sex name", "sex", "gender", "sexo"),
    "age": ("age name", "age group name", "age", "age group", "age band", "edad", "grupo de edad"),
}

TOTAL = re.compile(
    rf"(?:{SORTING_PREFIX}|{NAMING_PREFIX})?(?:"
    r"all( (ages?|sexes|genders|races|persons|years|regions|origins))?|both( sexes| genders)?( combined)?|btsx"
    r"|persons|overall|global|(grand |sub-?)?total(s|es)?|tod[ao]s( las edades| as idades)?|ambos( os)?( sexos)?"
    r"|total,? \(?all [a-z]+\)?|totale|totaal|total general|insgesamt|ensemble|tous( (les )?(ages|sexes))?"
    r"|les deux sexes|total - (sex|gender|age)|totalt|(alder )?i alt|yhteensa|alle aldre|bada konen|begge kjønn)"
)
ALL_CAUSES = re.compile(
    r"([a-z]?[0-9][a-z0-9,.-]* )*([ivx-]+\. ?)?"  # as in "001-102 I-XXII.Todas las causas"
    r"(total,? )?(deaths? (from )?)?(all.?causes?|tod[ao]s (las |as )?causas|toutes (les )?causes|alle todesursachen)"
    r"( (of death|mortality|deaths?|de muerte|de morte|de deces|confondues|combined))?(, all ages)?( ?[\[(].*)?"
    r"|(total|all) (deaths|mortality)|.* \(gbd 294\)|a-r v-y|a00-[yz][0-9]{2}"
)
WHOLE_COUNTRY = ("national", "nacional")
COUNT = ("number", "numbers", "count", "counts", "numero", "nombre", "anzahl", "nr")
UNKNOWN = re.compile(
    rf"|(?:{SORTING_PREFIX}|{NAMING_PREFIX})?(?:"
    r"ns|unk|ign|(age )?(unknown|unspecified|not (stated|known|specified|reported|available))( age)?|missing"
    r"|(edad |idade |sexo )?(desconocid[ao]|(no|nao) (especificad|informad)[ao]|ignorad[ao]|se ignora|sin especificar)"
    r"|no consta"
    r"|(age |sexe )?(inconnue?|non (declare|precise)e?)|(alter )?unbekannt)"
)
_MEASURE_NAMES = {"death": "deaths", "muertes": "deaths", "defunciones": "deaths"} | {
    spelling: measure for measure in MEASURES for spelling in (measure, measure.removesuffix("s"))
}


def header(name: str) -> str:
    return fold(name.replace("_", " "))


def measure_of(label: str) -> str | None:
    """The standard measure behind a label such as "DALYs (Disability-Adjusted Life Years)"."""
    spelled_out = re.fullmatch(r"(\w+) \((disability.adjusted life years|years [a-z ]+)\)", fold(label))
    return _MEASURE_NAMES.get(spelled_out[1] if spelled_out else fold(label))


def means_total(label: str) -> bool:
    return bool(TOTAL.fullmatch(fold(label)))


def means_unknown(label: str) -> bool:
    return bool(UNKNOWN.fullmatch(fold(label)))


def means_all_causes(label: str) -> bool:
    return means_total(label) or bool(ALL_CAUSES.fullmatch(header(label)))
