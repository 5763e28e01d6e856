"""Link each row's cause to an outcome: by its name, or by its ICD-10 code."""

from collections.abc import Mapping

import pandas as pd

from burdenflow.config.count_tables import BurdenTable, MeasureTable
from burdenflow.config.model import Config
from burdenflow.errors import InputError, listing, located, suggestion
from burdenflow.ingest.burden.causes import check_disjoint
from burdenflow.ingest.burden.layout import TAKEN_AS_ZERO, Doubt, Layout
from burdenflow.ingest.burden.rows import OTHER_CAUSES, each, labelled, refuse
from burdenflow.ingest.burden.tally import FEWEST_TO_SHOW
from burdenflow.ingest.burden.words import means_all_causes
from burdenflow.ingest.slips import check_slips
from burdenflow.notation import icd
from burdenflow.notation.codes import level_key

EVERY_CAUSE = "all causes"


def with_outcomes(
    rows: pd.DataFrame, layout: Layout, entry: BurdenTable, config: Config
) -> tuple[pd.DataFrame, dict[str, str]]:
    """Add `cause` and `outcome`. Also returns the outcome of each key under `outcomes`, as the risks spell it."""
    known = {level_key(outcome): outcome for risk in config.risks.values() for outcome in risk.outcomes}
    column = layout.roles.get("outcome")
    if column is None:
        if entry.outcome is None:
            raise InputError(
                "there is no column 'outcome'. Give `outcome: ...` beside the file, or map it under `columns`."
            )
        outcome = known.get(level_key(entry.outcome), entry.outcome)
        return rows.assign(cause=layout.cause or entry.outcome, outcome=outcome), {}
    may_sum = layout.breakdowns.pop(column, False)
    causes = _causes(rows, layout, entry, [*entry.outcomes, *known.values()])
    present = list(causes.unique())
    mapping = entry.outcomes
    if layout.kind == "CDC WONDER":
        mapping = {cause.removeprefix("#"): outcome for cause, outcome in mapping.items()}
    with located("outcomes"):
        if entry.outcome:
            linked = dict.fromkeys(_of_one_outcome(present, entry.outcome, may_sum), entry.outcome)
        elif mapping:
            linked = _linked(present, mapping, layout)
        else:
            codes = {outcome: outcome for outcome in known.values() if icd.is_code(outcome)}
            linked = {cause: cause for cause in present} | _linked(
                list(filter(icd.is_code, present)), codes, layout, True
            )
    linked = {cause: known.get(level_key(name), name) for cause, name in linked.items()}
    outcomes = each(causes, lambda cause: linked.get(cause, OTHER_CAUSES))
    if not mapping and not entry.outcome:
        counts = outcomes.value_counts()
        is_used = counts.index.isin(list(known.values()))
        fix = "Correct it, or name the causes to take under `outcomes`."
        check_slips(counts[is_used].to_dict(), counts[~is_used].to_dict(), fix)
        if layout.is_records:  # later messages list the outcomes that no risk has
            if not is_used.any():
                raise InputError("no cause is named like an outcome. Link them, as in `outcomes: {I20-I25: ihd}`.")
            outcomes = outcomes.mask(outcomes.isin(counts.index[~is_used & (counts < FEWEST_TO_SHOW)]), OTHER_CAUSES)
    mapping = {key: known.get(level_key(name), name) for key, name in mapping.items()}
    for outcome in dict.fromkeys(linked.values()):
        if len(parts := [_with_code(cause, layout) for cause, name in linked.items() if name == outcome]) > 1:
            check_disjoint(parts, f"the outcome {outcome}")
            # The codes that occur in a small register say what somebody died of.
            keys = [key for key, name in mapping.items() if name == outcome]
            layout.notes[f"causes of {outcome}"] = " + ".join((keys or ["all"]) if entry.tally else parts)
    rows = rows.assign(cause=each(causes, lambda cause: _with_code(cause, layout)), outcome=outcomes)
    return _without_uncoded_years(rows, layout) if any(map(icd.is_codes, mapping)) else rows, mapping


def _without_uncoded_years(rows: pd.DataFrame, layout: Layout) -> pd.DataFrame:
    """A long series starts in ICD-9. In those years no code matches, which does not mean that nobody died."""
    is_coded = each(rows["cause"], lambda cause: bool(icd.spans_in(cause))).astype(bool)
    # ICD-9 writes its external causes as E800 to E999, which look like ICD-10 codes. So most rows decide.
    is_old = each(rows["cause"], lambda cause: cause[:3].isdigit()).astype(bool) & ~is_coded
    is_kept = (is_old & (rows["outcome"] == OTHER_CAUSES)).groupby(rows["year"]).transform("mean") <= 0.5
    is_kept |= (~is_coded & (rows["outcome"] != OTHER_CAUSES)).groupby(rows["year"]).transform("any")
    if is_kept.all() or not is_kept.any():
        return rows
    layout.notes["years without ICD-10 codes"] = listing(sorted(rows["year"][~is_kept].unique()), 30)
    return rows[is_kept]


def of_all_causes(rows: pd.DataFrame, layout: Layout, entry: MeasureTable) -> pd.DataFrame:
    """The table's own rows of all causes, if it has them. Otherwise every cause, to be added up."""
    column = layout.roles.get("outcome")
    if column is None:
        if layout.cause:
            raise InputError(f"its query is limited to {layout.cause[:80]}. Export all causes.")
        return rows.assign(cause=EVERY_CAUSE, outcome=OTHER_CAUSES)
    is_asked = column in map(layout.column, [*entry.select, *entry.sum_over])
    layout.breakdowns.pop(column, None)
    causes = each(_causes(rows, layout, entry, []), lambda cause: _with_code(cause, layout))
    present = list(causes.unique())
    if totals := list(filter(means_all_causes, present)):
        if len(totals) > 1:
            raise InputError(
                f"the column {column} has several rows for all causes: {listing(totals)}. "
                f"Take one, as in `select: {{{column}: {totals[-1]!r}}}`."
            )
        layout.notes["all causes"] = totals[0]
        return rows[causes == totals[0]].assign(cause=EVERY_CAUSE, outcome=OTHER_CAUSES)
    if not (is_asked or entry.tally):
        raise InputError(
            f"the column {column} has no row for all causes, only {listing(present)}. If these make up all causes, "
            f"add them up with `sum_over: {column}`. If one is the total, take it with `select: {{{column}: ...}}`."
        )
    check_disjoint(present, "the sum of all causes")
    return rows.assign(cause=causes, outcome=OTHER_CAUSES)


def _causes(rows: pd.DataFrame, layout: Layout, entry: MeasureTable, keep: list[str]) -> pd.Series:
    column = layout.roles["outcome"]
    causes = labelled(layout, column, entry.labels.get("outcome", {}), keep)[rows.index]
    if not layout.is_records:  # a record without a cause is still a death
        refuse(
            rows[causes == ""],
            f"the column {column} is empty. Fill it in, or set `fill_down` if a label stands once for several rows.",
        )
    spelled: dict[str | float, str] = {}
    return each(causes, lambda cause: spelled.setdefault(_key(cause), cause))


def _key(cause: str) -> str | float:
    """Equal for E11.2 and E112."""
    return repr(icd.spans_in(cause)) if icd.is_codes(cause) else level_key(cause)


def _with_code(cause: str, layout: Layout) -> str:
    return f"{cause} ({layout.codes[cause]})" if cause in layout.codes else cause


def _of_one_outcome(present: list[str], outcome: str, may_sum: bool) -> list[str]:
    present = [cause for cause in present if level_key(cause) == level_key(outcome)] or present
    if len(present) > 1 and not may_sum:
        raise InputError(
            f"it holds several causes: {listing(present, 10)}. In place of `outcome`, name those to take, "
            f"as in `outcomes: {{{present[0]!r}: {outcome}}}`."
        )
    return present


def _linked(
    present: list[str], mapping: Mapping[str, str], layout: Layout, is_optional: bool = False
) -> dict[str, str]:
    """The outcome of each cause that has one. A name wins over a code, and a narrow code over a wide one."""
    codes = {cause: icd.spans_in(_with_code(cause, layout)) for cause in present}
    by_name = {level_key(cause): cause for cause in present}
    linked: dict[str, str] = {}
    widths: dict[str, int] = {}
    for key, outcome in mapping.items():
        if icd.is_codes(key) and any(codes.values()):
            found, width = causes_within(key, codes, is_required=not icd.is_code(key)), icd.width(icd.spans_in(key))
        elif level_key(key) in by_name:
            found, width = [by_name[level_key(key)]], 0
        elif is_optional:
            continue
        else:
            raise InputError(f"no row has '{key}'. {suggestion(key, present)}")
        if not found or (width and _falls_short(key, [_with_code(cause, layout) for cause in found])):
            layout.notes[f"no rows for {'a part of ' * bool(found)}{key}"] = "taken as 0"
            layout.doubts.append(Doubt(TAKEN_AS_ZERO, key))
        for cause in found:
            if width == widths.get(cause) and linked[cause] != outcome:
                raise InputError(f"{key} overlaps an equally wide key of {linked[cause]}. Give each code one outcome.")
            if width < widths.get(cause, width + 1):
                linked[cause], widths[cause] = outcome, width
    return linked


def _falls_short(key: str, causes: list[str]) -> bool:
    """A register lacks the codes that nobody died of. A list of selected causes may lack others too."""
    wanted = [code // 100 for span in icd.spans_in(key) for code in span]
    found = [code // 100 for cause in causes for span in icd.spans_in(cause) for code in span]
    return not all(map(icd.is_code, causes)) and (min(found), max(found)) != (min(wanted), max(wanted))


def causes_within(key: str, codes: Mapping[str, tuple[icd.Span, ...]], is_required: bool) -> list[str]:
    """The causes that a code or range takes. `codes` are the spans of every cause in the file."""
    wanted = icd.spans_in(key)
    found = [cause for cause, spans in codes.items() if icd.within(spans, wanted)]
    if not found and icd.has_subcode(wanted) and not any(map(icd.has_subcode, codes.values())):
        raise InputError(f"{key} is a subcode, but the file has only three-character categories. Name a category.")
    for cause, spans in codes.items():
        if not spans and " " not in cause and icd.overlap(icd.spans_in(cause[:3]), wanted):
            raise InputError(
                f"'{cause}' starts like a code in {key}, but is none. Say what it stands for under "
                "`labels: {outcome: ...}`."
            )
        is_remainder = icd.is_code(cause)  # a bare E11 holds the deaths without a subcode, so none of E11.2
        is_chapter = found and icd.within(wanted, spans)
        if icd.overlap(spans, wanted) and not (icd.within(spans, wanted) or is_remainder or is_chapter):
            raise InputError(
                f"{key} takes only a part of the file's cause '{cause}'. Name that cause, or leave it out."
            )
    if not found and is_required:
        raise InputError(f"no code of the file lies in {key}. Check the range.")
    return found
