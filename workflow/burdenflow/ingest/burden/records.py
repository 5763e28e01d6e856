"""Under `tally`, each row counts 1 if no column of values is named. Refuse a file that has counts all the same."""

import re

import numpy as np
import pandas as pd

from burdenflow.errors import InputError
from burdenflow.ingest.burden.words import COUNT, header
from burdenflow.readers import Table

# Names that a column of counts may have. In Spanish, "nombre" is a name and "numero" often that of a certificate.
_COUNT_NAMES = {*COUNT, "n", "freq", "frequency", "total", "cases", "casos", "cuenta", "cantidad", "conteo", "obitos"}
_COUNT_NAMES = (_COUNT_NAMES - {"nombre", "numero", "nr"}) | {"deces", "effectif", "quantidade", "qtd", "obs value"}
_COUNT_NAMES |= {"observation", "nb", "nbr", "pop", "population", "valeur", "wert"}
_COUNT_WORDS = {"deaths", "count", "counts", "obitos", "defunciones", "muertes", "decessi", "sterbefalle", "gestorbene"}
_COUNT_WORDS |= {"overlijdens", "sterfgevallen", "aantal", "anzahl", "effectif", "effectifs", "freq", "frequency"}
_COUNT_PHRASE = re.compile(r"ms (n|nb|nbr|num|population)\b.*|(n|nb|nbr|num|number|nombre)( of| de)? (deces|dead|died)")
_SAMPLE = 20_000
_SURE_PAIRS = 7  # where chance gives so many pairs of equal records, one file in a thousand has none


def refuse_counts_by_name(names: list[str]) -> None:
    for name in names:
        words = set(re.findall("[a-z]+", header(name)))
        if header(name) in _COUNT_NAMES or words & _COUNT_WORDS or _COUNT_PHRASE.fullmatch(header(name)):
            raise _holds_counts(name)


def refuse_counts_by_shape(table: Table, read: list[str]) -> None:
    """Some deaths are alike by chance. In a table of counts no two rows are, even before its columns of numbers."""
    table = table.take(np.arange(min(len(table), _SAMPLE)))
    numeric = [name for name in table.columns if name not in read and _holds_amounts(table, name)]
    keys = dict.fromkeys([*read, *(name for name in table.columns if name not in numeric), *numeric])
    size, cells = len(table), np.zeros(len(table), int)
    pairs = by_chance = size * (size - 1) / 2
    for name in keys if numeric and pairs else ():
        if cells.max() + 1 == size and name in numeric and by_chance >= min(_SURE_PAIRS, size / 8):
            raise _holds_counts(name)
        codes = table.codes(name).codes.astype(int) + 1
        finer = pd.factorize(cells * (size + 1) + codes)[0]
        if finer.max() > cells.max():  # a name beside its code tells no more rows apart
            times = np.bincount(codes)
            cells, by_chance = finer, by_chance * (times * (times - 1) / 2).sum() / pairs


def _holds_amounts(table: Table, name: str) -> bool:
    """Mostly numbers, which are neither all the same nor serial."""
    cells = pd.Series(table.codes(name)).dropna().astype(str)
    numbers = pd.to_numeric(cells.str.replace(r"[.,\s]", "", regex=True), errors="coerce").dropna()
    return 2 * len(numbers) > len(cells) and bool(set(numbers.diff().dropna()) - {0, 1})


def _holds_counts(name: str) -> InputError:
    return InputError(
        f"each row would count as one, but the column {name} seems to hold counts. If so, set "
        f"`columns: {{value: {name}}}`. If each row is one death, set `variables: {{value: {{formula: 1}}}}`."
    )
