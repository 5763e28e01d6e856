# What each flag, table and column means. The rest of the report's texts are in en.yaml.

flags:
  no_people: {label: No respondents, text: nobody in this group has a known exposure.}
  not_applicable: {label: Not applicable, text: the outcome does not apply to this group.}
  undefined:
    label: Undefined
    text: the mean relative risk is infinite or not positive, so no fraction exists.
  mean_clipped:
    label: No approximation
    text: >-
      the mean exposure lies where the curve or the scenario is flat, so the approximation says nothing. The risk
      factor’s key “method” can name another estimator.
  risk_varies:
    label: Risk varies
    text: this method needs one risk curve and one scenario for everyone in the group.
  no_fit:
    label: No fit
    text: no distribution could be fitted, because people were too few, exposures did not vary or some were negative.
  no_aic:
    label: No AIC
    text: there are only summaries, or the fit gives no chance to a value that was observed, such as 0.
  no_interval: {label: No interval, text: the limits of this estimate could not be computed.}
  no_burden: {label: No burden, text: "the total is zero, so there is no share of it."}
  no_population:
    label: No population size
    text: without the population's size there is no rate, and a change cannot be split.
  withheld:
    label: Withheld
    text: too few respondents, deaths or cases stand behind the figure to publish it. Totals include it.
  withheld_to_protect:
    label: Withheld with another
    text: the figure would reveal a withheld one by subtraction. Totals include it.
  few_psus:
    label: Few clusters
    text: the survey gives fewer than 8 degrees of freedom here, so the interval is itself uncertain.
  heavy_tail:
    label: Heavy tail
    text: >-
      a few highly exposed people carry much of the risk, so the interval may be too narrow. Setting a cap on the
      relative risk, or lowering the one that it has, would steady it.
  risk_error_only:
    label: Survey error left out
    text: any interval reflects the relative risk's error alone, so it is too narrow.
  no_risk_error:
    label: Exact relative risk
    text: the relative risk came with no measure of its error, so any interval leaves that out.
  assumes_simple_sample:
    label: Simple sample assumed
    text: the summaries give no standard error or design effect, so the interval may be too narrow.
  overlapping_surveys:
    label: Overlapping surveys
    text: the two periods share respondents, but the interval treats them as independent.
  imprecise: {label: Imprecise, text: the error is large beside the estimate. Use it with care.}
  fitted_by_parts:
    label: Fitted by parts
    text: >-
      the relative risk differs between groups, so a distribution was fitted in each. The parameters for the whole
      population are not the ones behind this estimate.
  corner:
    label: Bend in the curve
    text: the risk curve or the scenario bends sharply within the range of exposure, so the approximation may be poor.
  as_published:
    label: As published
    text: the formula as first printed, whose result depends on the unit. It serves only to reproduce that paper.
  sensitivity_only:
    label: Sensitivity analysis only
    text: the robust mean understates the fraction when risks are skewed.
  missing_covariate:
    label: Some people left out
    text: they lack a value for another variable that the estimate needs.
  borrowed:
    label: Borrowed fraction
    text: a group with no respondents, or one that the sample does not record, took the fraction of a wider group.
  burden_wider:
    label: Burden of a wider population
    text: the burden data cannot be limited to the population studied, so the count covers more people than the fraction.
  suppressed_input:
    label: Suppressed input
    text: >-
      a small count was hidden, by the source or for confidentiality, and the middle of its range stands in for it.
      The tables give the range that this allows.
  survey_population:
    label: Population from the survey
    text: the population's size is the sum of the survey's weights, not an official figure.
  odds_ratio:
    label: Odds ratio
    text: an odds ratio stands in for the relative risk, which overstates the effect when the outcome is common.
  odds_converted:
    label: Converted odds ratio
    text: a published odds ratio was turned into a relative risk, with an assumed baseline risk.
  hazard_ratio:
    label: Hazard ratio
    text: a hazard ratio stands in for the relative risk. The two are close when the outcome is rare.
  contrary_ratio:
    label: Contrary ratio
    text: the relative risk points against the risk factor's stated direction, so the fraction can be negative.
  beyond_curve:
    label: Beyond the curve
    text: some exposures lie past the published curve's last point, where the risk is held level.
  zero_cell: {label: Empty cell, text: "one of the table's counts is zero, so the interval is unreliable."}
  no_unexposed:
    label: Nobody unexposed
    text: the group, or one of its strata, has no unexposed people to compare with.
  no_cases: {label: No cases, text: "nobody is ill, so there is no share of cases."}
  undefined_draws:
    label: Undefined draws
    text: some resampled tables gave no value, and were left out of the interval.
  effective_sample:
    label: Effective sample
    text: the counts were scaled to the size of a simple random sample with the same precision.
  ignores_design:
    label: Design ignored
    text: the interval assumes a simple random sample, which this survey is not, so it may be too narrow.
  looks_like_missing_code:
    label: Possible missing code
    text: an exposure value (in brackets) stands far from the rest, and may be a code for “not known”.
  looks_like_other_unit:
    label: Possible wrong unit
    text: the typical relative risk (in brackets) is implausible, so the exposure and the ratio may be in different units.
  mostly_capped:
    label: Mostly above the cap
    text: most people (their share is in brackets) lie above the cap, so the exposure may be in another unit.
  often_missing:
    label: Exposure often missing
    text: >-
      over a third of the respondents, overall or in a group, have no known exposure, and the rest may not be like
      them.
  weights_no_population:
    label: Weights give no population
    text: the sum of the weights (in brackets) is not the size of a population, so there are no rates.
  lonely_psus:
    label: Strata with one cluster
    text: these strata (their number is in brackets) show no variance of their own, so a rule stood in for it.
  missing_weights:
    label: Missing weights
    text: records with no weight (their number is in brackets) were taken as not sampled.
  unmatched_rows:
    label: Unmatched records
    text: records of a joined file (their number is in brackets) match nobody in the first file, and were not used.
  no_design:
    label: No survey design
    text: no weights, strata or clusters were given, so a simple random sample is assumed.
  jackknife_scale:
    label: Jackknife scale assumed
    text: no scale was given for the replicates, so that of an unstratified design (in brackets) was used.
  empty_level: {label: Empty level, text: a listed level of a group or an exposure holds nobody.}
  no_effect:
    label: No effect
    text: the risk or scenario changes nobody’s relative risk, so check its reference, unit and conditions.
  outcome_without_burden:
    label: Outcome without burden
    text: the burden data have no counts of this measure for the outcome, so totals leave it out.
  group_without_burden:
    label: Group without burden
    text: the burden data are not split by this group, so it has fractions but no counts.
  method_skipped: {label: Method skipped, text: a requested method does not apply to this risk factor or survey.}
  no_survey_variance:
    label: No survey error
    text: >-
      the sample shows no variation here, as when nobody is exposed or everybody comes from one cluster. The survey’s
      error is then unknown, so the interval is too narrow or is not given.
  small_cells:
    label: Small groups
    text: >-
      this total adds up groups with few respondents each, which makes it too low. Wider groups, or smoothing over
      areas (areas.smooth), would correct it.
  method_changed:
    label: Method changed
    text: the two years were estimated by different methods, so some or all of the change may come from the method.
  weights_rescaled:
    label: Weights rescaled
    text: >-
      the weights of a pooled cycle were multiplied by a factor (in brackets), so that each cycle counts by its share.
  age_not_grouped:
    label: Age is not a group
    text: >-
      the survey and the burden data both record age, but the groups do not. One fraction is then applied to all ages,
      which can be far off. Add age to the groups.
  population_mismatch:
    label: Population differs from the survey’s
    text: >-
      the population table is far from the sum of the survey’s weights (their ratio is in brackets). If the table is
      in thousands, give it a scale.
  small_counts_solvable:
    label: Withheld counts can be worked out
    text: >-
      some small counts (their number is in brackets) are blank, but a determined reader could work them out from the
      totals and the fractions. To prevent that, set disclosure.strict.
  no_relative_index:
    label: No relative index
    text: the fitted line is not above zero at both ends, so their ratio has no meaning.
  scenario_not_applied:
    label: Scenario not applied to every cause
    text: a cause whose fraction is given has no exposure for the scenario to change, so this figure leaves it out.
  area_not_surveyed:
    label: Area not surveyed
    text: >-
      nobody was surveyed in this area, so it has the national figures for each age and sex, with a wider interval.
  joint_loses_people:
    label: Joint set leaves many out
    text: >-
      many respondents (their share is in brackets) lack at least one of the set’s exposures, and are left out of it.
      With “assume: independent”, each risk factor uses everybody who has it.
  population_from_sample:
    label: Population from one sample
    text: no table gives the population’s size, so it comes from this sample.
  taken_as_zero:
    label: Taken as zero
    text: >-
      a table of counts has nothing for this code or these people, or its parts fall short of its total. What is
      absent was taken as 0. Check that the file is no extract.
  summed_unread:
    label: Summed over a column
    text: >-
      the rows of this column were added up by “tally”. Take some with “select”, or list the column under “sum_over”
      if you want the sum.
  incomplete_year:
    label: Year looks incomplete
    text: >-
      the file has far fewer rows for this year than for another. They may be only late registrations. Use the file of
      this year.
  no_life_table:
    label: No life expectancy
    text: >-
      life expectancy needs deaths from all causes and a table of at least 5,000 people, both in five-year bands from
      age 0 to 80 or beyond.
  counts_need_method:
    label: Counts are empty
    text: >-
      the approximation gives no fraction in some group, so the totals over it are empty. Give the risk factor another
      estimator under its key “method”, such as standard_normal or standard_gamma.
  large_calibration:
    label: Large calibration factor
    text: >-
      the known mean is many times larger or smaller than the survey’s (the factor is in brackets), so the two may be
      in different units.
  where_cuts_cell:
    label: Condition inside an age group
    text: >-
      one risk factor of the set applies to only some ages of an age group, and the joint figure spreads it over the
      whole group. It can then be lower than that risk factor’s own. Give the age groups a break at that age.
  split_unknown:
    label: Part of a split unknown
    text: >-
      a condition of the split is unknown for this many exposed respondents. It counts as not met, so their burden
      goes to a later part.

tables:
  fractions: Attributable and avertable fractions by every method. Totals are pooled over people.
  attributable: Attributable and avertable counts. Totals add up the groups, and so are weighted by cases.
  shapley: Each risk factor's part of a joint set's attributable count.
  rates: Attributable and avertable counts per 100,000 people.
  changes: Changes in the counts between surveys, and their four parts.
  contingency: Attributable risk and fraction from tables of exposure by disease.
  contingency_counts: Respondents with and without the disease, by exposure.
  contingency_posterior: The posterior densities of the attributable risk and fraction.
  exposures: Mean exposures, and the prevalence of each level.
  fits: The distributions fitted to the exposures.
  bounds: The lowest and highest fraction possible with the exposure's mean, variance and range.
  histograms: The weighted distribution of each exposure.
  densities: The densities of the fitted distributions.
  truncation: The attributable fraction against the bound at which a fitted distribution is cut off.
  sensitivity_exposure: The distribution of exposure, as observed and under each scenario.
  sensitivity_parameter: The fraction under other values of the relative risk.
  sensitivity_leave_out: The fraction when respondents are left out at random.
  sensitivity_scenarios: The fraction under each scenario scale · x + shift.
  sample: What became of each survey record.
  burden_accounting: What became of the burden that was read.
  relative_risks: The published relative risks and their sources.
  notes: Warnings about the inputs.
  risk_curves: Each relative risk as a curve over the usual range of the exposure.
  split: The attributable burden of each part of the population, such as light and heavy drinkers.
  life_expectancy: Life expectancy at birth, and the years that removing a risk factor or a scenario would add.
  inequality: The slope and relative indices of inequality.
  gradients: >-
    Each level of deprivation with its rank, its figure and the fitted line behind the indices of inequality.
  areas: How far each area differs from the nation.
  calibration: The factor that scales each calibrated exposure to its known mean.
  smoothing: How far each area’s estimate leans on the national one.
  joint_blocks: Which risk factors of a joint set are combined person by person, and which are taken as independent.
  cause_quality: The deaths whose cause is ill-defined, and those that were shared out among other causes.

# A key of the form table.column replaces the column's general meaning in that table.
columns:
  group: The level of this group, or “all” for its total.
  year: The survey's year or period.
  from_year: The earlier survey.
  to_year: The later survey.
  burden_year: The year of the burden counts.
  risk: The risk factor, or the joint set.
  joint: The joint set.
  analysis: The analysis of exposure by disease.
  outcome: The disease or cause of death; “all” covers the risk factor's own outcomes.
  scenario: The scenario; “paf” removes the exposure.
  measure: The measure of burden, such as deaths.
  fractions.measure: The measure to which the relative risk is limited, or “all”.
  bounds.measure: The measure to which the relative risk is limited, or “all”.
  relative_risks.measure: The measure to which the relative risk is limited, or “all”.
  contingency.measure: “par” for the attributable risk, “paf” for the attributable fraction.
  contingency_posterior.measure: “par” for the attributable risk, “paf” for the attributable fraction.
  method: The estimator.
  contingency.method: The kind of interval.
  standard: The standard population, or “crude”.
  level: The level of the exposure, or “all” for the exposure as a whole.
  adjusted_for: The variables standardised for, or “none”.
  variable: The variable that measures the exposure.
  n: The number of respondents.
  estimate: The fraction, where 1 is 100%.
  relative_risks.estimate: The published value.
  se: The standard error.
  se_survey: The standard error from the survey alone.
  se_risk: The standard error from the relative risks alone.
  se_burden: The standard error from the burden counts alone.
  lower: The interval's lower limit.
  upper: The interval's upper limit.
  bounds.lower: The lowest possible fraction.
  bounds.upper: The highest possible fraction.
  sensitivity_leave_out.lower: The 2.5th percentile over the random removals.
  sensitivity_leave_out.upper: The 97.5th percentile over the random removals.
  df: The survey's degrees of freedom.
  interval: The method behind the interval.
  flags: What a reader must know about the row, as flags joined by semicolons.
  total: The burden from all causes, attributable or not, for these outcomes.
  total_min: The lowest total that suppressed inputs allow.
  total_max: The highest total that suppressed inputs allow.
  attributable: The count that the risk factor causes, or that the scenario averts.
  fraction: The attributable count as a share of the total.
  fraction_lower: That share's lower limit.
  fraction_upper: That share's upper limit.
  share: The weighted share of people.
  shapley.share: The risk factor's share of the joint count.
  population: The number of people in the population.
  rate: The attributable or averted count per 100,000 people.
  change: The later count minus the earlier.
  population_growth: The part of the change from the population's size.
  ageing: The part of the change from the population's structure.
  exposure: The part of the change from exposure.
  underlying_rates: The part of the change from the rates that would hold without the exposure.
  undefined_draws: The number of draws that gave no value.
  ill: Respondents with the disease.
  well: Respondents without the disease.
  x: The exposure.
  contingency_posterior.x: The value of the measure.
  density: The probability density.
  mean: The weighted mean; for a level, its prevalence.
  sensitivity_leave_out.mean: The mean fraction over the random removals.
  sd: The standard deviation.
  family: The family of distributions.
  parameter_1: The first parameter's name.
  value_1: The first parameter's value.
  parameter_2: The second parameter's name.
  value_2: The second parameter's value.
  zero_share: The weighted share of people with no exposure.
  truncate_at: The highest exposure that the fitted distribution allows.
  aic: Akaike's information criterion.
  kolmogorov: The largest gap between the fitted and the observed cumulative distribution.
  range_min: The lowest exposure allowed for.
  range_max: The highest exposure allowed for.
  bin_from: Where the bin starts.
  bin_to: Where the bin ends.
  standard_errors: By how many standard errors the risk's parameters were moved.
  ratio: The relative risk so moved.
  ratio_type: "The kind of ratio: risk, odds or hazard."
  removed: The number of respondents left out.
  scale: What multiplies the exposure.
  shift: What is then added to the exposure.
  read: How much was read.
  outside_population: How much lay outside the population.
  zero_weight: Records with a weight of zero.
  missing_exposure: Records whose exposure is unknown.
  used: How much was used.
  unknown_population: Of those outside the population, the records for which its condition is unknown.
  missing_group: Of those used, the records whose group is unknown.
  missing_covariate: Of those used, the records that lack another variable that some estimate needs.
  unknown_group: Burden whose age or other group is unknown.
  applies_to: Who the relative risk is for.
  term: The level, point or parameter.
  form: The form of the risk curve.
  per: The amount of exposure that the ratio is for.
  source: The publication.
  subject: What the warning is about.
  flag: The warning.
  value: The number that goes with the warning.
  rr: The relative risk.
  risk_curves.measure: The measure to which the relative risk is limited, or “all”.
  share_of_all: The attributable count as a share of the burden from all causes.
  share_of_all_lower: The lower limit of the share of all causes.
  share_of_all_upper: The upper limit of the share of all causes.
  part: The part of the population; “other” meets no condition, and “not_split” holds the given fractions.
  expectancy: Life expectancy at birth, in years.
  gain: The years that life expectancy would gain.
  inequality.group: The group whose levels run from the most deprived to the least.
  gradients.group: The group whose levels run from the most deprived to the least.
  quantity: “fraction” for the attributable fraction, “rate” for the attributable rate per 100,000.
  index: “sii” is the least deprived end minus the most deprived; “rii” is the first divided by the second.
  inequality.estimate: The value of the index.
  gradients.estimate: The level’s fraction or rate.
  areas.estimate: The area’s fraction or rate.
  rank: The middle of the level’s place in the population, from 0 (most deprived) to 1.
  fitted: The fitted line at the level’s rank.
  national: The figure for all areas together.
  difference: The area’s figure minus the national one. The standard error and the limits are this difference’s.
  survey_mean: The mean exposure in the survey, before calibration.
  target: The known mean exposure.
  factor: What each person’s exposure is multiplied by.
  coverage: The survey’s mean as a share of the known one.
  area: The area.
  national_weight: How far the estimate leans on the national one, from 0 (not at all) to 1 (wholly).
  block: Risk factors with the same number are combined person by person. Blocks are taken as independent.
  sample: The sample behind the figures, where a year has several.
  redistributed: Of what was used, how much was moved in from ill-defined causes.
  all_causes: The burden from every cause in the file.
  ill_defined: The burden with a cause in R00-R99.
  cause_quality.share: The ill-defined burden as a share of all.
  moved: The burden that was shared out among other causes.
  not_moved: The burden that could not be shared out, as the target causes had none in its group.
