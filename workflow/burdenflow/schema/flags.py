"""What a reader must know about a figure. The report's catalogues explain each flag in plain words."""

from enum import StrEnum, auto

SEPARATOR = ";"


class Flag(StrEnum):
    # Why a value is empty
    NO_PEOPLE = auto()  # nobody in the cell has a known exposure
    NOT_APPLICABLE = auto()  # the outcome's `where` excludes the cell
    UNDEFINED = auto()  # the mean relative risk is infinite, or not positive
    MEAN_CLIPPED = auto()  # the mean lies where the curve or scenario is flat, so the expansion says nothing
    RISK_VARIES = auto()  # the method needs one curve and scenario for the whole cell
    NO_FIT = auto()  # too few people, no spread, or negative exposures
    NO_AIC = auto()  # no AIC: there are only summaries, or the fit gives an observed value (such as 0) no chance
    NO_INTERVAL = auto()  # the estimate exists but its limits do not
    NO_BURDEN = auto()  # the total is zero, so there is no fraction of it
    NO_POPULATION = auto()  # no population size, so no rate and no split of a change
    NO_RELATIVE_INDEX = auto()  # the fitted line is not above zero at both ends
    WITHHELD = auto()  # disclosure control: too few respondents, deaths or cases
    WITHHELD_TO_PROTECT = auto()  # disclosure control: it would reveal a withheld cell by subtraction

    # Limits of an interval
    FEW_PSUS = auto()  # fewer than 8 degrees of freedom
    NO_SURVEY_VARIANCE = auto()  # the survey shows no variation, though it is a sample
    HEAVY_TAIL = auto()  # a few people carry much of the mean relative risk: set `cap`
    RISK_ERROR_ONLY = auto()  # the survey's error is left out (baselines; summaries without n)
    NO_RISK_ERROR = auto()  # the relative risk came without an interval or covariance
    ASSUMES_SIMPLE_SAMPLE = auto()  # summaries without `se` or `deff`
    OVERLAPPING_SURVEYS = auto()  # a change between periods that share a cycle, treated as independent
    IMPRECISE = auto()  # the interval is wide beside the estimate

    # Limits of an estimate
    CORNER = auto()  # the curve or scenario bends sharply inside the exposure's range
    FITTED_BY_PARTS = auto()  # the ratio or scenario differs between groups, so a baseline was fitted in each
    AS_PUBLISHED = auto()  # the paper's printed formula, which depends on the unit
    SENSITIVITY_ONLY = auto()  # Huber: biased downward for skewed risks
    MISSING_COVARIATE = auto()  # people left out because a variable of the curve or scenario is missing
    BORROWED = auto()  # an empty cell took the fraction of a margin
    AREA_NOT_SURVEYED = auto()  # smoothing gave an area with no respondents the national pattern
    SMALL_CELLS = auto()  # a sum over cells with few respondents, which is biased low
    METHOD_CHANGED = auto()  # the two years of a change rest on different estimators
    SCENARIO_NOT_APPLIED = auto()  # a scenario cannot change a given fraction
    BURDEN_WIDER = auto()  # the burden table cannot follow a `population` or `where` condition
    WHERE_CUTS_CELL = auto()  # a risk of a joint set applies to only some ages of a cell
    SUPPRESSED_INPUT = auto()  # a suppressed count (1-9) was taken as 5: see total_min and total_max
    SURVEY_POPULATION = auto()  # the population is the sum of the survey's weights
    ODDS_RATIO = auto()  # an odds ratio stands in for the relative risk
    ODDS_CONVERTED = auto()  # an odds ratio was converted with a baseline risk
    HAZARD_RATIO = auto()  # a hazard ratio stands in for the relative risk
    CONTRARY_RATIO = auto()  # the ratio points against the risk's stated direction
    BEYOND_CURVE = auto()  # some exposures lie past the last point of the curve, which is held flat there

    # Contingency tables
    ZERO_CELL = auto()  # one of the table's counts is zero
    NO_UNEXPOSED = auto()  # nobody is unexposed, so the measure is undefined
    NO_CASES = auto()  # nobody is ill, so the PAF is undefined
    UNDEFINED_DRAWS = auto()  # some bootstrap draws were undefined: see undefined_draws
    EFFECTIVE_SAMPLE = auto()  # the counts were scaled to the design's effective sample size
    IGNORES_DESIGN = auto()  # the interval assumes a simple random sample, but the design is complex

    # Warnings about the inputs (notes.csv; `value` holds the number in brackets)
    LOOKS_LIKE_MISSING_CODE = auto()  # an exposure value such as 999 stands far from the rest [the value]
    LOOKS_LIKE_OTHER_UNIT = auto()  # the typical relative risk is implausibly large [the median ratio]
    MOSTLY_CAPPED = auto()  # most people lie above `cap`, as if the exposure had another unit [their share]
    LARGE_CALIBRATION = auto()  # a calibration factor far from 1 [the factor]
    OFTEN_MISSING = auto()  # over a third of the respondents at risk lack the exposure [their share]
    JOINT_LOSES_PEOPLE = auto()  # over a fifth of the respondents lack one of a joint set's exposures [their share]
    WEIGHTS_NO_POPULATION = auto()  # the weights do not add up to a population, so there are no rates [their sum]
    POPULATION_MISMATCH = auto()  # the population table is far from the survey's weights [their ratio]
    POPULATION_FROM_SAMPLE = auto()  # the sample whose weights give the population
    LONELY_PSUS = auto()  # strata with one PSU were handled by `lonely_psu` [strata]
    MISSING_WEIGHTS = auto()  # missing weights were taken as zero [rows]
    WEIGHTS_RESCALED = auto()  # the weights of a pooled cycle were rescaled [the factor]
    UNMATCHED_ROWS = auto()  # rows of a joined file match nobody in the first file [rows]
    NO_DESIGN = auto()  # no `design`, so a simple random sample is assumed
    JACKKNIFE_SCALE = auto()  # no `scale`, so the unstratified (R - 1)/R is used [the scale]
    EMPTY_LEVEL = auto()  # a listed level of a group or exposure holds nobody
    NO_EFFECT = auto()  # a risk or scenario changes nobody's relative risk
    OUTCOME_WITHOUT_BURDEN = auto()  # no counts of a measure for an outcome, so totals leave it out
    GROUP_WITHOUT_BURDEN = auto()  # the burden table lacks a group, which keeps its fractions only
    AGE_NOT_GROUPED = auto()  # survey and burden both have age, but no group does
    TAKEN_AS_ZERO = auto()  # a table of counts has nothing for a code, a level or the old
    SUMMED_UNREAD = auto()  # a tally added up the rows of a column that the config does not name
    INCOMPLETE_YEAR = auto()  # a tally has far fewer rows in the year that is used than in another
    NO_LIFE_TABLE = auto()  # what is missing for life expectancy
    METHOD_SKIPPED = auto()  # a listed method does not apply to this risk or survey
    SPLIT_UNKNOWN = auto()  # a condition of a split is unknown for people with a risk [people]
    COUNTS_NEED_METHOD = auto()  # the expansion left a total empty
    SMALL_COUNTS_SOLVABLE = auto()  # withheld counts can be worked out from the published figures [cells]
