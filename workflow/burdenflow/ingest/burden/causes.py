"""Whether one cause is part of another, so that adding them would count deaths twice."""

import functools
import itertools
import re
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from burdenflow.config.model import Config
from burdenflow.errors import InputError
from burdenflow.ingest.burden.gbd_causes import gbd_lineage
from burdenflow.ingest.burden.words import header, means_all_causes
from burdenflow.notation import icd


class Cause(NamedTuple):
    label: str
    outcome: str
    measure: str
    entry: int
    """Which table under `burden` has it."""


# In a numbered list, "053-061 Circulatory" holds "055 Infarction", and "7. Circulatory" holds "7.1. Ischaemic".
_NUMBERED = re.compile(r"([0-9]+(?:(?:\.[0-9]+)+|(?=-([0-9]+))|))(?:-[0-9]+)?\.? +[^\W\d]")
_CANCERS = r"cancer|malignant|leukemia|lymphoma|myeloma|mesothelioma|sarcoma|blastoma"

# GBD's causes whose parts do not all repeat their name, each with the words that mark a part one level down.
_PARTS = {
    "communicable, maternal, neonatal, and nutritional diseases": (
        "^(hiv|respiratory infections|enteric|neglected|other infectious|maternal|nutritional)"
    ),
    "hiv/aids and sexually transmitted infections": "^hiv|sexually transmitted",
    "sexually transmitted infections excluding hiv": "syphilis|chlamyd|gonococ|trichomon|genital herpes|other sexually",
    "respiratory infections and tuberculosis": "respiratory infections|^(?!hiv).*tuberculosis|^covid|otitis",
    "enteric infections": "diarrheal|typhoid|intestinal infectious",
    "typhoid and paratyphoid": "typhoid fever",
    "neglected tropical diseases and malaria": (
        "malaria|chagas|leishman|trypanos|schistos|cysticerc|echinococ|filaria|onchocerc|trachoma|dengue|yellow fever"
        "|rabies|nematode|trematod|leprosy|ebola|zika|guinea worm|neglected"
    ),
    "intestinal nematode infections": "ascariasis|trichuriasis|hookworm",
    "other infectious diseases": (
        "meningitis|encephalitis|diphtheria|pertussis|whooping|tetanus|measles|varicella|acute hepatitis"
        "|unspecified infectious"
    ),
    "maternal and neonatal disorders": "^(maternal|neonatal) disorders",
    "maternal disorders": "maternal(?!,| and)|ectopic",
    "neonatal disorders": "(?<!maternal and )neonatal(?!,)",
    "nutritional deficiencies": "malnutrition|(iodine|vitamin a|iron) deficiency",
    "non-communicable diseases": (
        "^(neoplasms|cardiovascular|chronic respiratory|digestive|neurological|mental|substance|diabetes and|skin and"
        "|sense organ|musculoskeletal|other non-communicable)"
    ),
    "neoplasms": f"{_CANCERS}|neoplasm",
    "total cancers": _CANCERS,
    "total cancers excluding non-melanoma skin cancer": f"^(?!non-melanoma).*({_CANCERS})",
    "other neoplasms": "myelodysplastic|benign and in situ",
    "liver cancer": "hepatoblastoma",
    "eye cancer": "retinoblastoma|other eye cancers",
    "non-hodgkin lymphoma": "burkitt",
    "cardiovascular diseases": "stroke|heart disease|cardi|aortic|atrial|arter",
    "stroke": "(intracerebral|subarachnoid) hemorrhage",
    "cardiomyopathy and myocarditis": "cardiomyopathy|myocarditis",
    "non-rheumatic valvular heart disease": "valve disease",
    "chronic respiratory diseases": "obstructive pulmonary|asthma|pneumoconiosis|interstitial lung",
    "pneumoconiosis": "silicosis|asbestosis",
    "digestive diseases": (
        "cirrhosis|pancreatitis|biliary diseases|bowel|upper digestive|appendicitis|ileus|hernia|vascular intestinal"
    ),
    "cirrhosis and other chronic liver diseases": "cirrhosis",
    "upper digestive system diseases": "peptic|gastritis|reflux",
    "inflammatory bowel disease": "ulcerative colitis|crohn",
    "neurological disorders": "alzheimer|parkinson|epilepsy|multiple sclerosis|motor neuron|headache",
    "headache disorders": "migraine|headache",
    "mental disorders": "schizo|depressive|bipolar|anxiety|eating|autism|attention.deficit|conduct|intellectual",
    "depressive disorders": "major depressive|dysthymia",
    "eating disorders": "nervosa",
    "substance use disorders": "use disorders",
    "drug use disorders": "(opioid|cocaine|amphetamine|cannabis) use",
    "diabetes and kidney diseases": "diabetes|kidney disease|glomerulonephritis",
    "skin and subcutaneous diseases": "dermatitis|psoriasis|scabies|skin diseases|acne|alopecia|prurit|urtica|decubit",
    "bacterial skin diseases": "cellulitis|pyoderma",
    "sense organ diseases": "hearing loss|vision loss",
    "blindness and vision loss": "glaucoma|cataract|macular|refraction|vision loss",
    "musculoskeletal disorders": "arthritis|back pain|neck pain|gout",
    "other non-communicable diseases": (
        "^(congenital birth|urinary diseases|gynecological|hemoglobinopathies|endocrine|oral disorders|sudden infant)"
    ),
    "congenital birth defects": "congenital|neural tube|clefts|(down|turner|klinefelter) syndrome|chromosomal",
    "urinary diseases and male infertility": "urinary|urolithiasis|prostatic hyperplasia|^male infertility",
    "gynecological diseases": "fibroids|polycystic ovar|female infertility|endometriosis|prolapse|premenstrual",
    "hemoglobinopathies and hemolytic anemias": "thalassemia|sickle|g6pd",
    "endocrine, metabolic, blood, and immune disorders": "thyroid diseases",
    "oral disorders": "caries|periodontal|edentulism",
    "injuries": "self-harm and|injuries",
    "transport injuries": "road injuries",
    "unintentional injuries": (
        "falls|drowning|fire, heat|poisonings|forces|medical treatment|animal contact|foreign body|cold exposure"
        "|electrocution"
    ),
    "poisonings": "poisoning by",
    "exposure to mechanical forces": "unintentional firearm",
    "self-harm and interpersonal violence": "self-harm|violence|conflict",
    "interpersonal violence": "(physical|sexual) violence",
    "total burden related to hepatitis b": "hepatitis b",
    "total burden related to hepatitis c": "hepatitis c",
    "total burden related to non-alcoholic fatty liver disease (nafld)": "nafld|nash|fatty liver",
}


def check_totals(causes: Collection[Cause], config: Config) -> None:
    """A risk or joint set adds up its outcomes, whichever files they come from."""
    totals = {f"the risk {name}": set(risk.outcomes) for name, risk in config.risks.items()}
    for name, joint in config.joint.items():
        totals[f"the joint set {name}"] = {outcome for risk in joint.risks for outcome in config.risks[risk].outcomes}
    labels: dict[tuple[str, str, int], list[str]] = {}
    for label, outcome, measure, entry in sorted(causes):
        labels.setdefault((outcome, measure, entry), []).append(label)
    for one, other in itertools.combinations(labels, 2):
        name = next((name for name, outcomes in totals.items() if {one[0], other[0]} <= outcomes), "")
        if name and one[0] != other[0] and one[1] == other[1]:
            pairs = _pairs(labels[one], labels[other], in_one_table=one[2] == other[2])
            _refuse(overlapping([(a, b) for a, b in pairs if a != b or icd.is_codes(a)]), f"the total of {name}")


def check_disjoint(causes: Collection[str], total: str) -> None:
    """For causes of one table."""
    _refuse(first_overlap(causes), total)


def first_overlap(causes: Collection[str]) -> tuple[str, str] | None:
    """Among the causes of one table. There may be thousands of codes, so those are compared in their order."""
    open_spans: list[tuple[int, str]] = []
    for (first, last), label in sorted((span, cause) for cause in causes for span in icd.spans_in(cause)):
        open_spans = [(end, other) for end, other in open_spans if end >= first]
        for _, other in open_spans:
            if other != label and not (icd.is_code(label) and icd.is_code(other)):
                return other, label
        open_spans.append((last, label))
    named = sorted(label for label in causes if label and not icd.spans_in(label))
    return overlapping((one, other) for one in named for other in sorted(causes) if other and other != one)


def _pairs(labels: list[str], others: list[str], in_one_table: bool) -> Iterator[tuple[str, str]]:
    """Within a table, a death has one code: a bare E11 beside E11.2 holds the deaths that were given no subcode."""
    wider = [other for other in others if not icd.is_code(other)]
    for label in labels:
        yield from ((label, other) for other in (wider if in_one_table and icd.is_code(label) else others))


def overlapping(pairs: Iterable[tuple[str, str]]) -> tuple[str, str] | None:
    return next((pair for pair in pairs if _overlap(*pair)), None)


def _refuse(pair: tuple[str, str] | None, total: str) -> None:
    if pair:
        raise InputError(
            f"the causes '{pair[0]}' and '{pair[1]}' overlap, so {total} would count some of the burden twice. "
            "Take the wider cause or its parts, and not both, under `outcomes` or `select`. "
            "If only their names overlap, rename one under `labels: {outcome: ...}`."
        )


def _overlap(one: str, other: str) -> bool:
    codes, other_codes = icd.spans_in(one), icd.spans_in(other)
    if codes and other_codes:
        return icd.overlap(codes, other_codes)
    lineages = [gbd_lineage(label) for label in (one, other)]
    if all(lineages):
        return lineages[0][0] in lineages[1] or lineages[1][0] in lineages[0]
    return _contains(one, other) or _contains(other, one)


def _contains(whole: str, part: str) -> bool:
    if means_all_causes(whole):
        return True
    whole, part = header(whole), header(part)
    if (outer := _NUMBERED.match(whole)) and (inner := _NUMBERED.match(part)):
        is_in_range = outer[2] and inner[1].isdigit() and int(outer[1]) <= int(inner[1]) <= int(outer[2])
        if is_in_range or inner[1].startswith(f"{outer[1]}."):
            return True
    return _is_under(whole, part) or any(_is_under(middle, part) for middle in _broad_parts(whole))


@functools.cache
def _broad_parts(whole: str) -> set[str]:
    """The causes under this one, at any depth, that have parts of their own."""
    found, pending = set[str](), [whole]
    while pending:
        words = _PARTS.get(pending.pop())
        below = {name for name in _PARTS if words and re.search(words, name)} - found
        found |= below
        pending += below
    return found


def _is_under(whole: str, part: str) -> bool:
    if whole in _PARTS and re.search(_PARTS[whole], part):
        return True
    # "Liver cancer due to alcohol use" is part of "Liver cancer", but a complication is not part of what it is due to.
    return bool(re.search(rf"(?<![\w-])(?<!due to )(?<!non )(?<!excluding ){re.escape(whole)}(?![\w-])", part))
