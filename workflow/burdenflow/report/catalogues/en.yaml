# Every text of the report. A word in braces is a placeholder: keep it as it is, wherever it fits best.

grammar:
  articles: the # a heading drops these from the start of a risk factor's name
  contractions: "" # where a word meets a placeholder, such as "a el = al; y i* = e i*"
  conditions: {and: and, or: or, not: not, in: in}
  numbers: two three four five six seven eight nine ten
  from: from # deaths from stroke
  of: of # cases of stroke

page:
  and: "{first} and {last}"
  range: "{lower} to {upper}"
  quoted: “{text}”
  skip: Skip to the report
  contents: Contents
  appendix: Appendix {letter}
  table: Table {number}
  figure: Figure {number}
  figure_flags: Some values are flagged.
  logo: The publisher's logo
  fingerprint: Fingerprint {fingerprint}
  synthetic: Synthetic data
  synthetic_long: "Synthetic data: these figures describe no real population."

common:
  year: Year
  survey_year: Survey
  risk: Risk factor
  outcome: Outcome
  scenario: Scenario
  measure: Measure
  exposure: Exposure
  density: Density
  cases: cases
  everyone: Whole population
  share_of_cases: Share of cases
  per_100000: Per 100,000 people
  too_little: too little {risk}
  not_estimated: Not estimated
  paired_year: "{year} (survey of {survey})"
  many_outcomes: the {count} linked outcomes
  many_risks: "{count} risk factors"
  intervals: With {level} intervals.
  case_weighted: Totals are weighted by cases.
  pooled: "Pooled over people, which assumes one baseline risk for all. Method: {method}."
  no_adding: Risk factors overlap, so their counts must not be added.
  cut: The {shown} largest of {total} are shown; {file} has them all.
  first: Of {total} rows, {shown} are shown; {file} has them all.
  highest: "{group}: the {half} highest of {total}"
  lowest: "{group}: the {half} lowest of {total}"
  with_value: "{group}: the {total} with a value"
  without_value: "{group}: no value"
  one_without_value: "{group}: one of {empty} with no value"
  everyone_line: The dashed line marks the whole population's estimate.
  runs_from: The fraction runs from {low} to {high}.
  together: "{risks} combined"
  one_in: one in {count}
  years: "{count} years"
  share_of_all: Share of all {measure}
  by_age: "{what} by age, {year}"
  over_time: "{what} over time"
  joint_set: the joint set “{name}”

names:
  risks:
    bmi: body mass index
    sbp: systolic blood pressure
    ssb: sugar-sweetened beverages
    smoking: smoking
    alcohol: alcohol
    combined: the risk factors combined
  outcomes:
    all: all linked outcomes
    ihd: ischaemic heart disease
    chd: coronary heart disease
    cvd: cardiovascular disease
    copd: chronic obstructive pulmonary disease
    ckd: chronic kidney disease
    stroke: stroke
    diabetes: diabetes
    lung_cancer: lung cancer
  scenarios:
    paf: risk removed
    observed: observed
    except: people with a ratio of their own
  groups: {sex: sex, age: age, region: region, area: area, state: state, deprivation: deprivation, income: income, education: education}
  levels:
    all: all
    female: female
    male: male
    never: never
    former: former
    current: current
    smoking: {never: never smokers, former: former smokers, current: current smokers, "yes": smokers, "no": non-smokers}
    drinking: {never: lifetime abstainers, former: former drinkers, current: current drinkers}
    "yes": "yes"
    "no": "no"
    exposed: exposed
    unexposed: unexposed
    other: other
    not_split: not split by level
  samples: {interview: interview, examination: examination}
  measures:
    all: all
    deaths: deaths
    dalys: DALYs
    ylls: years of life lost
    ylds: years lived with disability
    incidence: new cases
    prevalence: existing cases
    mortality: mortality
    morbidity: morbidity
    par: PAR
    paf: PAF
  methods:
    empirical: empirical
    approximate: approximate
    approximate_published: approximate, as published
    kernel: kernel
    huber: robust (Huber)
    smoothed: smoothed over areas
    given: given fraction
    mixed: a different one for each risk factor
    standard: standard, {family}
    mixture: mixture, {family}
    mixture_truncated: truncated mixture, {family}
  fits: {standard: standard, mixture: mixture, kernel: kernel}
  families: {gamma: gamma, lognormal: lognormal, normal: normal, weibull: Weibull}
  parameters: {shape: shape, scale: scale, mean: mean, sd: SD, meanlog: log mean, sdlog: log SD, zeros: zeros}
  standards:
    crude: crude
    who: WHO standard
    european: European standard
    us: US standard
    own: own standard
  rules: # for a stratum with one cluster
    adjust: deviation from the overall mean
    average: average of the other strata
    certainty: no variance
  intervals:
    bayes: Bayesian
    bootstrap: bootstrap
    delta: delta method
    jackknife: jackknife
    logit: logit
    design: design-based
  lacking: # what a life table cannot be made without
    groups: {age: age bands}
    all_causes: deaths from all causes
    rates: {population: the population table}
    burden: deaths by age

people:
  everyone: people
  adults:
    female: women
    male: men
  any_age:
    female: females
    male: males
  aged: "{people} aged {low}"
  aged_between: "{people} aged {low} to {high}"
  aged_over: "{people} aged {low} and over"
  in_place: "{people} in {level}"
  in_group: "{people} with {group} “{level}”"
  in_named_group: "{people} in the {group} group “{level}”"

steps:
  then: ", then "
  lower: exposure lower by {by}
  higher: exposure higher by {by}
  ceiling: no exposure above {value}
  floor: no exposure below {value}
  formula: exposure x becomes {formula}
  move: "{share} of {origin} moved to {target}"
  share: "{change}, for {share} of people"
  where: "{change}, where {condition}"

parts:
  population_growth: population growth
  ageing: ageing
  exposure: exposure
  underlying_rates: underlying rates

drivers:
  population_growth: population growth
  ageing: the ageing of the population
  exposure: changes in exposure
  underlying_rates: changes in the underlying rates of disease

claims:
  count: the number of attributable {measure}
  rate: the rate of attributable {measure}
  share: the attributable share
  highest: "{what} was highest among {people}"
  higher: "{what} was higher among {high} than among {low}"
  ranged: "{what} ranged from {low} to {high} across groups"
  rose: "{what} rose between {first} and {last}"
  fell: "{what} fell between {first} and {last}"
  unclear: "{what} showed no clear change between {first} and {last}"
  overlapping: "{what} ranged from {low} to {high} across groups, with overlapping intervals"
  highest_level: By {group}, {what} was highest in {levels}
  higher_level: By {group}, {what} was higher in {high} than in {low}
  level: the “{level}” group

findings:
  count: An estimated {amount} in {year}{share} were attributable to {risk}.
  joint: An estimated {amount} in {year}{share} were attributable to {risks} together.
  of_total: They made up {share} of {measure} {of} {outcomes}.
  fraction: In {year}, {risk} accounted for an estimated {shares}.
  joint_fraction: In {year}, {risks} together accounted for an estimated {shares}.
  fraction_range: >-
    In {year}, the share of cases of {outcome} attributable to {risk} ranged from {low} among {low_group} to {high}
    among {high_group}.
  share_of_cases: "{share} of cases of {outcome}"
  trend: The share of cases of {outcome} attributable to {risk} was {then} in {first}, and {now} in {last}.
  pooled: There are no counts for it, so its shares are pooled over people.
  averts: The scenario “{scenario}”{change} would avert {amount}.
  adds: The scenario “{scenario}”{change} would add {amount}.
  negative: A negative figure means that the exposure goes with less disease, not more.
  rose: From {first} to {last}, the number of {measure} attributable to {risk} rose by {change}.
  fell: From {first} to {last}, the number of {measure} attributable to {risk} fell by {change}.
  change: From {first} to {last}, the number of {measure} attributable to {risk} changed by {change}.
  unclear_change: That is too uncertain to be called a rise or a fall.
  contingency: >-
    Before any adjustment, the share of cases attributable to the exposure is {paf}. As a share of the whole
    population, those cases are {par}.
  bounds: >-
    Whatever the shape of the exposure's distribution, the same mean and variance on the range from {min} to
    {max} give a fraction of {outcome} between {lower} and {upper}. These bounds show how far a method that uses
    the mean and variance alone can err. They leave out sampling error and the error of the relative risk.
  missing: No overall figure can be given.
  missing_in: No overall figure can be given for {year}.
  aside: ", {text},"
  of_all: "{share} of all {measure}"
  others: The analysis also attributes {shares}.
  share_to: "{share} in {year} to {risk}"
  years_lost: The attributable burden came to {amounts}.
  life_expectancy: Without the attributable deaths, life expectancy at birth would be {gain} longer.
  risk_with: "{risk} ({count})"
  clear_leader: "{risk} accounted for the most {measure}, at {count}, followed by {others}."
  close_leaders: The largest estimates of {measure} were for {risks}.
  leading_outcome: The largest part of the burden came from {outcome}, with {amount}.
  largest_outcome: The largest estimate was for {outcome}, at {amount}.
  who: The most attributable {measure} were among {people}.
  raised: "{raised} did most to raise the number"
  lowered: "{lowered} did most to lower the number"
  raised_and_lowered: "{raised} did most to raise the number, and {lowered} did most to lower it"

summary:
  title: Key findings
  foreword: Foreword
  trend: Over time
  groups: Between groups
  count_card: "{measure} attributable to {risk} in {year}"
  averted_card: "{measure} in {year} that the scenario “{scenario}” would avert"
  fraction_card: of cases of {outcome} attributable to {risk} in {year}
  scenario_card: of cases of {outcome} that the scenario “{scenario}” would avert
  contingency_card: of cases attributable to the exposure ({name})
  ranking: Attributable {measure} by risk factor, {year}
  fractions: Share of cases attributable to each risk factor, for its leading outcome, {year}
  scenarios: Share of cases of {outcome} that each scenario would avert, {year}
  how: How to read this report
  ages: The results cover people aged {age} and over.
  reading_counts: >-
    An attributable count is the part of the burden that would not occur if everyone had the reference exposure.
    Counts, and the shares beside them, add up the groups' own burdens, so they are weighted by cases.
  reading_fractions: >-
    An attributable fraction is the share of cases that would not occur if everyone had the reference exposure.
    These fractions pool people, which assumes one baseline risk for all.
  reading_contingency: >-
    The figures compare how common the disease is in the whole population and among the unexposed. They show an
    association, and show a cause only if the two groups are otherwise alike.
  dalys: A DALY (disability-adjusted life year) is a year of healthy life lost to illness or early death.
  reading: Brackets hold {level} intervals, and each figure is rounded to the precision that its interval supports.
  no_intervals: The figures have no intervals, so they do not show how uncertain they are.
  years: Years lost
  risks: Leading risk factors
  people: Where the burden falls
  scenario: What could be averted
  others: Other risk factors
  share_card: of all {measure} in {year} were attributable to {risk}
  life_card: of life expectancy at birth lost to {risk}
  places: Between areas
  inequality: Inequality

overview:
  rest: Other outcomes
  withheld: Other or withheld outcomes
  leaders: "{risks} accounted for the most {measure}"
  no_leader: no single risk factor clearly accounted for the most {measure}
  cell: "{risk} accounted for {share} of {measure} {of} {outcome}"
  matrix: Share of each outcome's {measure} attributable to each risk factor, {year}
  matrix_note: >-
    A blank means that this report does not link the two. The shares in a row overlap, and must not be added. Their
    intervals are in each risk factor's chapter.

burden:
  title: Attributable burden
  lead: >-
    This chapter gives the burden attributable to each risk factor. Each count covers only the outcomes
    that this report links to that risk factor.
  ranking: Burden attributable to each risk factor, in {measure}, {year}
  by_outcome: By outcome
  by_group: Who bears the burden
  by_group_figure: Number of {measure} attributable to {risk}, by {groups}, {year}
  by_age_figure: Number of {measure} attributable to {risk}, by {groups}, {year}
  rates: Rates
  crude_text: A crude rate divides the attributable count by the size of the population.
  rates_text: >-
    A crude rate divides the attributable count by the size of the population. A standardised rate gives every
    population the same age structure, so that places and years can be compared.
  rates_table: Attributable {measure} per 100,000 people, {year}
  rates_figure: Rate of {measure} attributable to {risk}, by {groups}, {year}
  trends: Over time
  change: What lies behind the change
  scenarios: What each scenario would avert
  scenarios_text: >-
    Each bar is the part of the year's burden that would not occur once the scenario had taken its full effect. A
    negative count is added burden. The chapter on each risk factor defines its scenarios.
  scenarios_figure: Number of {measure} that each scenario would avert, {year}
  life_expectancy: Life expectancy
  life_text: >-
    The table shows how much longer a newborn could expect to live, at this year's death rates, if the deaths
    attributable to a risk factor did not occur.
  life_table: Years of life expectancy at birth lost to each risk factor, {year}
  life_note: The years lost to different risk factors must not be added.
  earlier_only: For {risks}, there are estimates for earlier years only.

trends:
  figure: Attributable {measure} by risk factor, {first} to {last}
  overlap: All years share the same relative risks, so a change can be clear even where the intervals overlap.
  split_text: >-
    An attributable count can change because the population grows, because it ages, because exposure changes, or
    because the disease becomes more or less common for other reasons (the underlying rates). The four parts add up to
    the change.
  change_table: Change in attributable {measure} from {first} to {last}
  change: Change
  parts_note: The parts have no intervals, and may not add up exactly once rounded.
  split_figure: The change in attributable {measure} from {first} to {last}, split into its parts
  split_note: The bars are the parts. The diamond and its line are the net change and its interval, weighted by cases.
  axis: Change in {measure}
  lead_figure: Burden attributable to {risk}, in {measure}, {first} to {last}
  one_scale: All panels share one scale.
  rose: Attributable {measure} clearly rose for {rose}
  fell: Attributable {measure} clearly fell for {fell}
  rose_and_fell: Attributable {measure} clearly rose for {rose}, and fell for {fell}
  none_moved: No risk factor showed a clear change in attributable {measure}
  since: "{risk}, since {year}"
  for_risk: For {risk}, {text}

risks:
  exposure_in: Exposure in {year}
  mean: mean {mean}, standard deviation {sd}
  among: "{exposure} ({n} respondents)"
  compared_with: Point of comparison
  reference: The reference exposure is {value}.
  protective: The exposure protects, so the risk lies in falling short of the reference.
  cap: The relative risk changes no further above {value}.
  fraction_table: Share of cases attributable to {risk}{scenarios}, {year}
  count_table: Number and share of {measure} attributable to {risk}{scenarios}, {year}
  and_scenarios: " and averted by each scenario"
  paf_rows: Attributable (everyone at the reference exposure)
  scenario_rows: Averted by “{name}” ({change})
  added: Under a scenario, a negative figure is added burden.
  pooled: Fraction, pooled
  case_weighted: Fraction, weighted by cases
  two_totals: The method behind the pooled fractions is “{method}”.
  axis: Attributable share of {measure}
  by_group: Who is affected
  group_figure: Share of {measure} {of} {outcome} attributable to {risk}, by group, {year}
  share_of_outcome: Share of the outcome's {measure}
  averted_rows: Averted by each scenario, over all linked outcomes
  uncounted: These outcomes have no counts.
  share_figure: Share of {measure} {of} {outcome} attributable to {risk}
  split_heading: Which exposures carry the burden
  split_figure: Number of {measure} attributable to {risk}, by level of exposure, {year}
  split_finding: The category “{part}” accounted for {count} {measure}
  sample: Survey
  split_shares: Share of cases of {outcome} attributable to {risk}, by level of exposure, {year}

exposure:
  heading: Who is exposed
  mean: mean
  figure: "{risk}: exposure in the population"
  mean_finding: Exposure averaged {mean} in {year}
  share_finding: In {year}, {share} of people were classed as “{level}”
  note: Weighted estimates from the survey. Their standard errors, where known, are in exposures.csv.

evidence:
  heading: How risk changes with exposure
  figure: "{risk}: the relative risk of each outcome, by level of exposure"
  people: Distribution of the population
  note: >-
    The line is the relative risk, and the dashed line marks no excess risk. The grey area shows how common each
    exposure was in {year}, on a scale of its own.
  thinned: Where an outcome has more than {count} curves, the first, middle and last are drawn.
  at: At an exposure of {amount}, the relative risk of {outcome} is {ratio}
  level: The relative risk of {outcome} is {ratio} for “{level}”

joint:
  members: This set joins {risks}, person by person.
  mediation: For {outcome}, {share} of the excess risk from {risk} is taken to act through {mediator}.
  more_mediation: The analysis's settings list {count} more such links.
  heading: Why the single risk factors do not add up
  why: >-
    One person can have several risk factors, and removing any one of them might prevent the same case. Each risk
    factor's own figure includes that case, so a sum counts it more than once. The joint figure counts it once.
  shapley_text: >-
    The Shapley share divides the joint burden fairly. It is what removing a risk factor averts, averaged over every
    order in which the risk factors could be removed. These shares do add up.
  table: Attributable {measure} for each risk factor alone, and its share of the joint burden, {year}
  figure: Attributable {measure}, jointly and for each risk factor, {year}
  fraction_figure: Share of cases of {outcome} attributable to the risk factors, jointly and alone, {year}
  alone: Taken alone
  shapley: Shapley share
  share: Part of the joint burden
  together: All together
  sum: Sum
  sum_note: The sum of the risk factors taken alone only shows the overlap, and is not an estimate of burden.
  independent: This set joins {risks}, taking them to occur independently within each group.
  largest: "{risk} made up the largest part of the joint burden, at {share}"
  no_largest: No single risk factor clearly made up the largest part of the joint burden
  set: This set joins {risks}.
  by_person: "These are combined person by person, where they share an outcome: {groups}."
  otherwise: Otherwise, those that share an outcome are taken to occur independently within each group.
  apart: This set joins {risks}. They share no outcome, so their burdens add up.

compared:
  rate_what: the rate of {measure} attributable to {risk}
  standardised_what: the age-standardised rate of {measure} attributable to {risk}
  rate_axis: attributable {measure} per 100,000 people
  rate_unit: "{measure} per 100,000"
  share_what: the share of {measure} {of} {outcome} attributable to {risk}
  share_axis: attributable share of {measure}
  share_unit: percentage points
  standardised: Rates are standardised by age ({standard}).
  crude: Rates are crude, so differences in age structure can affect them.
  pooled: Shares are pooled over people, and are not standardised by age.
  own_burden: Shares are weighted by cases, and are not standardised by age.
  whole_burden: >-
    The burden is not known by {group}, so each level's shares are weighted by the whole population's burden. They
    reflect differences in exposure only, and not in the underlying rates of disease.
  rate_value: "{value} per 100,000"

places:
  title: Differences between areas
  range: In {year}, {what} ranged from {low} in {low_area} to {high} in {high_area}, and was {overall} overall.
  flat: In {year}, {what} was {low} in every area with a figure.
  some_empty: "Areas without a figure: {count}."
  higher: the figure was clearly above the overall one in {higher}
  lower: the figure was clearly below the overall one in {lower}
  higher_and_lower: the figure was clearly above the overall one in {higher}, and clearly below it in {lower}
  none_differs: no area clearly differed from the overall figure
  none_tested: the differences have no intervals, so no area can be said to differ from the overall figure
  so_many: "{count} of the {total} areas"
  how: >-
    The overall figure is that of all areas together. An area differs clearly from it if the interval of the difference
    leaves out zero. That interval allows for the respondents and the relative risks that the two share. It does not
    allow for the number of areas, so among many areas a few may stand out by chance.
  overview: The areas beside the overall figure, for each risk factor, {year}
  overall: Overall
  lowest: Lowest
  highest: Highest
  areas_higher: Areas clearly higher
  areas_lower: Areas clearly lower
  not_drawn: The first {count} are drawn below; areas.csv has them all.
  ends: The estimates ranged from {low} in {low_area} to {high} in {high_area}
  map: "{what}, by area, {year}"
  ranking: "{what}: each area's difference from the overall figure, {year}"
  axis: Difference ({unit})
  zero: Zero marks the overall figure, which is {overall}.
  ranked: The {count} areas, from the highest to the lowest
  clear: Areas that clearly differ in {what}, {year}
  verdicts:
    higher: Clearly higher
    unclear: No clear difference
    lower: Clearly lower
    untested: No interval
    empty: No figure
  smoothed: The areas' figures are smoothed.
  direct: Each area's figure rests on its own data.
  smoothing_heading: How far the areas lean on the overall figure
  smoothing: >-
    Split by area, a survey has few respondents in each group, and its figures jump about by chance. A smoothed figure
    is a model's estimate: it pulls the area's own result towards the overall one. An area with a large sample keeps
    most of its own result, and one with a small sample takes mostly the overall one. This report's results rest on
    the smoothed fractions, and fractions.csv also has the direct ones.
  smoothing_limits: >-
    Smoothing makes the highest and lowest areas look less extreme than they may be. Within an area, it repeats the
    overall pattern of the groups, so it cannot show that one group stands out in one area.
  few_respondents: >-
    A smoothed figure rests on all the respondents of its area, and on those of its group in all areas. It is withheld
    if either are fewer than {count}, unless the area was not surveyed at all. So it can be published where the direct
    figure for the same group is withheld.
  weights: Weight of the overall figure in the areas' smoothed estimates
  least: Least
  median: Median
  most: Most
  weights_note: >-
    At 0% an area rests on its own respondents alone, and at 100% on the overall figure alone. Each risk factor's
    leading outcome is shown; smoothing.csv has every area and outcome.
  unsurveyed: "Nobody was surveyed in: {names}."

map:
  without_outline: "Areas that the map file lacks: {names}."
  without_level: "Outlines in the map file that match no area: {names}."
  joined: "Areas drawn from several outlines of the same name: {names}."
  unnamed: "Outlines without a name: {count}."
  without_polygon: "Features left out because they are empty, points or lines: {count}."
  dots: "Too small to see, and drawn as dots: {names}."

profiles:
  title: Area profiles
  lead: >-
    Each area has a page that sets its figures beside the overall ones. A difference is clear if its interval leaves
    out zero.
  points: Differences between shares are in percentage points.
  cut: The first {shown} of {total} risk factors are shown; areas.csv has them all.
  finding: In {year}, {what} was {value} in this area, and {overall} overall.
  higher: The area was clearly higher.
  lower: The area was clearly lower.
  unclear: That is no clear difference.
  count: In all, an estimated {amount} were attributable here.
  missing: The leading figure cannot be given for this area.
  table: "{area} beside the overall figures, {year}"
  area: This area
  overall: Overall
  difference: Difference
  verdict: Comparison
  weight: In this area's smoothed estimates, the overall figure has a weight of {low}.
  weights: In this area's smoothed estimates, the overall figure has a weight of {low} to {high}.
  exposures: "{area}: exposure in the population"
  exposures_note: Direct estimates, neither smoothed nor standardised by age. Their standard errors are in exposures.csv.

inequality:
  title: Inequality
  deprived: by {group}, {what} was clearly higher among the more deprived
  advantaged: by {group}, {what} was clearly higher among the less deprived
  unclear: by {group}, {what} showed no clear gradient
  ends: In {year}, it was {first} in the most deprived group, and {last} in the least deprived.
  both: In {year}, the slope index of inequality, in {unit}, was {slope}, and the relative index was {ratio}.
  slope_only: In {year}, the slope index of inequality, in {unit}, was {slope}.
  missing: No index can be given for {what} in {year}.
  how: >-
    People are ranked from the most deprived to the least, and a straight line is fitted through the levels. The slope
    index is the line's least deprived end minus its most deprived end, so it is negative where the deprived bear more.
    The relative index divides the one end by the other: 0.5 means that the least deprived bear half as much.
  figure: Attributable burden by {group}, with the fitted line, {year}
  figure_note: Each bar is as wide as its level's share of the population.
  line: Fitted line
  axis: The population, ranked from the most deprived to the least
  table: Slope and relative indices of inequality by {group}, {year}
  table_note: With no gradient, the slope index is 0 and the relative index is 1.
  unit: Unit of the slope
  sii: Slope index
  rii: Relative index
  by_outcome: "{risk}, by outcome"
  by_year: "{risk}, in earlier years"

comparison:
  title: Comparison of methods
  lead: >-
    The same data and relative risk can give different fractions, depending on how people are added up and how their
    exposure is described. This chapter compares the choices for each risk factor's leading outcome.
  spread: For {outcome}, the methods give fractions from {low} to {high}. The other chapters use the method “{method}”.
  table: Fraction of {outcome} attributable to {risk}, by method, {year}
  method: Method
  parameters: Parameters
  paf: Attributable fraction
  difference: Relative difference
  cut_at: the same, cut off at {bound}
  aic: AIC
  kolmogorov: Distance
  note: Fractions are pooled over people. Each difference is relative to the first row ({method}).
  fit_note: A lower Akaike criterion (AIC), among fits of one kind, or a lower Kolmogorov distance means a closer fit.
  bounds: Bounds
  forest: Fraction of {outcome} attributable to {risk} under each method, {year}
  forest_note: Pooled over people. The dashed line marks the first method's estimate.
  axis: Attributable fraction
  observed: Survey, weighted
  histogram: Distribution of exposure to {risk}, with the fitted densities, {year}
  densities: Densities of exposure to {risk} fitted to its summaries, {year}
  histogram_alt: A curve for each family of distributions shows how common each level of exposure is under it.
  histogram_note: Bars are merged where respondents are few, so that none shows an individual. Far tails are cut off.
  truncation: Fraction of {outcome} attributable to {risk}, by where the fitted distribution is cut off, {year}
  bound: Highest exposure allowed
  truncation_note: >-
    Point estimates, pooled over people. Where a curve keeps rising, the result rests on exposures that the fit invents.
  two_heading: Weighted by cases, or pooled over people
  two_text: >-
    Wherever there are counts, this report gives the fraction weighted by cases: each group counts by its own burden.
    Many studies instead pool the whole population, so that each group counts by its size. The pooled fraction is the
    higher one when the groups with the most disease, usually the oldest, are less exposed than the rest or have lower
    relative risks. It is the lower one when they are more exposed.
  two_table: The two fractions of {measure} for each risk factor's leading outcome, {year}

sensitivity:
  title: Sensitivity analyses
  lead: >-
    These analyses show how the fractions respond to the inputs. They cover the whole population, pooled over people,
    and each risk factor's leading outcome.
  exposure: Exposure to {risk}, as observed and under each scenario, {year}
  exposure_alt: Each series shows how people are spread over the levels of exposure under one scenario.
  share_of_people: Share of people
  share_below: Share of people below
  parameter: Fraction of {outcome} under other relative risks for {risk}, {year}
  parameter_note: The {level} intervals hold the survey's error alone.
  ratio: Relative risk
  standard_errors: Shift in standard errors
  leave_out: Fraction of {outcome} for {risk} when respondents are left out at random, {year}
  leave_out_note: The mean over the random removals, and the range of their central 95%.
  removed: Respondents left out
  scenarios: Share of cases of {outcome} averted if exposure x to {risk} became a·x + b, {year}
  scenarios_note: Point estimates, pooled over people. A negative share is added burden.
  scale: Multiplier a
  shift: Shift b

contingency:
  title: Attributable risk within the survey
  lead: >-
    Where exposure and disease are measured in the same people, no outside relative risk is needed. The disease's
    frequency in the whole population is compared with its frequency among the unexposed.
  condition: A person counts as exposed if {exposed}, and as ill if {case}.
  levels: The exposure is {variable}, with “{level}” as the unexposed level. A person counts as ill if {case}.
  counts: Respondents by exposure and disease ({name})
  counts_note: Numbers of people, unweighted.
  ill: With the disease
  well: Without it
  total: Total
  estimates: Attributable risk and fraction ({name})
  estimates_note: PAR is the share of all people, and PAF the share of cases, that the exposure accounts for.
  interval: Kind of interval
  par: Attributable risk (PAR)
  paf: Attributable fraction (PAF)
  crude: Crude
  adjusted: Standardised for {variables}
  part: Part due to “{level}”
  posterior: Posterior distributions ({name})
  posterior_note: Dashed lines mark the {level} credible interval of the crude figure.
  by_group: Crude attributable fraction, overall and in detail ({name})
  earlier: Earlier surveys

explorer:
  title: Explore the results
  attributable: Attributable and averted counts
  fractions: Pooled fractions
  count: Number
  any: (any)
  status: "Rows shown: {shown} of {found}."
  more: Show more rows
  cut: This page holds the {shown} broadest and latest of {total} rows; {file} has them all.
  introduction: >-
    Choose what to see, and the charts and the table follow. The page's address keeps your choices, so you can
    bookmark or share them.
  no_script: The explorer needs JavaScript. The workbook and the CSV files hold the same numbers.
  show: Show as
  fraction: Share of the outcome
  share_of_all: Share of all causes
  pooled: Cases
  hint: >-
    Point at a bar, or reach it with Tab and the arrow keys, to read its interval. Select it to follow that risk
    factor below.
  download: Download as CSV
  panels:
    ranking: Risk factors
    trend: Over time
    age: By age
    map: Map
    area: By area
    table: The numbers shown
  what: "{measure} attributable to each risk factor"
  averted: "{measure} that the scenario “{scenario}” would avert"
  no_value: Withheld or not estimated

revisions:
  title: Revisions since the previous edition
  lead: "The previous edition has the fingerprint {fingerprint}. Figures compared: {compared}. Figures that moved: {moved}."
  limits: "Figures that stayed, but have another interval: {count}."
  causes: What changed between the editions
  no_causes: No input, setting or software version changed.
  what: What
  inputs: Input files
  settings: Settings
  versions: Software
  more: "Other changes: {count}"
  old: Previous edition
  new: This edition
  figures: The figures that moved most
  figure: Figure
  outside: Outside its old interval
  "yes": "Yes"
  "no": "No"
  note: Figures from fractions.csv are pooled over people; counts and rates are weighted by cases.

limitations:
  title: Limitations
  assumptions: What the estimates assume
  synthetic:
    label: Synthetic data
    text: >-
      This report uses synthetic data, generated to demonstrate the method. Its results do not describe any real
      population.
  causal:
    label: Cause and effect
    text: >-
      Each relative risk is taken as causal and free of confounding. If part of the association has another cause, the
      burden is misstated.
  transport:
    label: Relative risks from elsewhere
    text: >-
      The relative risks are taken from the sources that this report lists. They are assumed to hold in this population,
      for the exposure as the survey measures it, and in every group to which they are applied.
  timing:
    label: Timing
    text: >-
      Exposure at the time of the survey stands in for the past exposure that caused today's disease. A scenario shows
      a steady state in which nothing else changes, and is no forecast.
  cross_section:
    label: One point in time
    text: >-
      A table of exposure by disease cannot show which came first, and people may change their habits once they are
      ill. Standardising removes confounding only by the variables named.
  measurement:
    label: Measurement and non-response
    text: >-
      Errors of measurement and of self-report are not corrected. People with missing values are assumed to resemble
      the others in their group.
  counts:
    label: Burden data
    text: >-
      The counts of deaths and disease are taken as given, with any gaps in registration or coding. Outcomes that this
      report does not list are left out, so a risk factor's whole burden may be larger.
  raised: What the analysis flagged
  none: The analysis raised no flag and no warning.
  flags: Flags raised on the results
  flags_note: In brackets, how many rows of the file hold the flag in their column “flags”.
  flag: Flag
  meaning: What it means
  rows: Rows affected
  warnings: Warnings about the inputs
  warning: Warning
  where: Where
  more: and {count} more
  calibrated: >-
    Calibration corrects the mean exposure for {risks}, and assumes that everybody misreports in the same proportion.
    Other errors of measurement are not corrected. People with missing values are assumed to resemble the others in their
    group.
  redistributed: >-
    Ill-defined deaths are shared out by simple rules, which may not match their true causes. Other gaps in registration
    or coding remain. Outcomes that this report does not list are left out, so a risk factor's whole burden may be larger.

methods:
  title: Methods
  population_heading: Population and data
  surveys: The estimates rest on survey data for {years}.
  groups: Results are split by {groups}. People known to fall outside these levels are outside the population.
  many_levels: "{count} levels"
  no_groups: Results are for the surveyed population as a whole.
  condition: The population is limited to people who meet the condition “{condition}”.
  missing: Each estimate uses the people whose exposure is known.
  missing_group: Someone whose group is unknown counts in that group's total only.
  fractions_heading: Attributable fractions
  definition: >-
    The potential impact fraction (PIF) of a scenario is the share of cases that would not occur if exposure were as
    the scenario says. It compares the population's mean relative risk under the scenario with the mean observed.
  formula: PIF = 1 − mean relative risk under the scenario ÷ mean relative risk observed
  curves: >-
    The population attributable fraction (PAF) is the case in which everyone has the reference exposure, so that the
    numerator is 1. Means use the survey's weights. Unless another form is stated, a relative risk per amount of
    exposure multiplies again with each further amount beyond the reference. The means were estimated as follows.
  estimators:
    empirical: The weighted mean of each respondent's own relative risk. It assumes no shape for the exposure.
    approximate: A second-order expansion around the mean exposure, which needs only its mean and variance.
    approximate_published: The approximation as Chan and colleagues printed it. It serves only to reproduce their figures.
    standard: A distribution is matched to the exposure's mean and variance, and the relative risk is averaged over it.
    mixture: >-
      The share of people with no exposure is kept apart, and a distribution is fitted to the others: by weighted
      maximum likelihood, or to their mean and variance where there are only summaries. The truncated form allows no exposure above a bound.
    kernel: The relative risk is averaged over a smoothed version of the observed exposures.
    huber: A robust mean that limits the pull of extreme relative risks. It is a sensitivity analysis.
  burden_heading: From fractions to counts
  two_totals: >-
    In each of the finest groups that the burden data allow, the burden is multiplied by the group's fraction, and the
    products are added up. A total made this way is weighted by cases. A pooled fraction instead treats all people as
    one group with one baseline risk. The two differ where the groups with most disease are more, or less, exposed.
  rates: >-
    Standardised rates weight the rates of this report's own age bands by a standard population, limited to those ages.
    Wide bands leave some of the effect of age in them.
  changes: >-
    A change is the difference between two surveys' counts, with the surveys independent and the relative risks shared.
    Das Gupta's method splits it into parts.
  uncertainty_heading: Uncertainty
  sources: >-
    The {level} intervals combine the survey's sampling error, under its design, with the error of the published
    relative risks. One relative risk stands behind many groups and years, so its error does not average out in a total.
  intervals:
    mover_skew: >-
      Each estimate is recomputed at the limits of each relative risk, and those distances are combined with the
      survey's margin of error (the MOVER method). Where a few clusters pull the estimate one way, that margin is
      widened on that side. The intervals need not be symmetric.
    mover: >-
      Each estimate is recomputed at the limits of each relative risk, and those distances are combined with the
      survey's margin of error (the MOVER method). The intervals need not be symmetric.
    wald: Each interval is the estimate plus or minus a multiple of its standard error (Wald).
    bootstrap: Limits come from {draws} Rao–Wu resamples of the survey, each with relative risks drawn anew.
    bayesian_bootstrap: Limits come from {draws} Bayesian bootstrap draws, each with relative risks drawn anew.
    linear: Limits come from a linear approximation of the fraction.
    loglinear: Limits come from a linear approximation of the logarithm of one minus the fraction.
    inverse: Limits are found for the mean relative risk, and then turned into limits for the fraction.
    one2one: Limits come from the fraction at the limits of the relative risk, with the survey's error added.
  burden_together: Where burden counts have limits, their errors are added, and taken to move together within a year.
  burden_independent: Where burden counts have limits, their errors are added, and taken to be independent.
  left_out: >-
    The intervals leave out bias in the survey or in the source studies, and doubt about the reference exposure and the
    shape of the risk curve.
  contingency_heading: Attributable risk within the survey
  contingency: >-
    The population attributable risk (PAR) is the share of all people who are ill, minus that share among the
    unexposed. Dividing it by the share of all people who are ill gives the attributable fraction (PAF). A standardised
    figure makes the comparison within each stratum. The intervals are these.
  table_intervals:
    bayes: Equal-tailed quantiles of the posterior, under a Dirichlet prior on the table's cells.
    bootstrap: Percentiles over tables resampled from the observed one.
    delta: A normal interval, with the standard error from a linear approximation.
    jackknife: A normal interval, with the standard error from leaving out one person at a time.
    logit: The interval of Leung and Kupper, which is built on the logit scale.
    design: An interval that follows the survey's weights, strata and clusters.
  disclosure_heading: Confidentiality and rounding
  min_respondents: A figure that rests on fewer than {count} respondents is withheld.
  min_count: A figure that rests on fewer than {count} deaths or cases is withheld, unless there are none.
  secondary: Where subtraction would reveal a withheld figure, a second is withheld too. Totals still include both.
  rounding: >-
    A figure is flagged as imprecise when its standard error is more than {share} of it. Figures are rounded to about the
    second digit of their margin of error, so parts may not add up exactly. A dash marks a value that is withheld or
    does not exist.
  funding: Funding
  evidence_heading: Evidence and exposure
  contrasts_heading: Areas and inequality
  left_out_with_constants: >-
    The intervals leave out bias in the survey or in the source studies. They include doubt about the reference exposure
    and the shape of the risk curve only where a named constant carries it.
  strict: >-
    Every count of deaths or cases from 1 to {most} was replaced by {value} before anything was computed, so that no table
    can reveal it. Totals can therefore differ slightly from the official ones.

study:
  samples: >-
    Where a year has several surveys, they are of different people, and each has its own design and sampling error.
  sample_table: The survey behind each risk factor
  no_survey: None, as its fractions are given
  exceptions:
    label: People with a ratio of their own
    text: >-
      For {risks}, some people have one flat relative risk in place of the curve, whatever their exposure. The table of
      relative risks says who they are.
  given:
    label: Given fractions
    text: >-
      For {risks}, the attributable fraction of at least one outcome is taken as given, and rests on no survey. It is
      100% for a cause that is wholly attributable. No scenario changes such a fraction.
  curves:
    label: Curves given as points
    text: >-
      For {risks}, the relative risk is interpolated between published points on the log scale, and is flat beyond the
      first and the last.
  files:
    label: Evidence from tables
    text: For {risks}, the published values were read from files, which the provenance appendix lists.
  constants:
    label: Named constants
    text: >-
      For {risks}, some settings are constants, listed with the relative risks. Where one has an interval or a range,
      its error enters every result that depends on it.
  split:
    label: Split of the burden
    text: >-
      For {risks}, the burden is divided among kinds of people, in proportion to the excess risk that each kind carries.
      A person counts in the first part that fits, so the parts add up.
  calibration:
    label: Calibration
    text: >-
      For {risks}, everybody's exposure is multiplied by one factor, so that the population's mean equals a known
      figure. The intervals allow for the error of that factor.
    table: Calibration of the survey's exposure to a known mean
    survey_mean: Survey's mean
    target: Known mean
    coverage: Coverage
    factor: Factor
    note: Coverage is the survey's mean as a share of the known mean.
    sentence: >-
      The survey's mean of {survey_mean} is {coverage} of the known mean of {target}, so every exposure in this
      chapter is multiplied by {factor}.
  own_method:
    label: Chosen estimator
    text: The results for {risk} rest on the method “{method}”.
    bounds: Its distribution is limited to the range from {low} to {high}.
  joint:
    by_person: >-
      Where the risk factors of a joint set are combined person by person, each respondent's relative risks are
      multiplied, so the way in which they cluster in the same people counts.
    independent: >-
      Where the risk factors of a joint set are taken to occur independently within each group, the joint fraction is 1
      minus the product of what each leaves unattributed. That misses any clustering in the same people.
    mediation: Where one risk factor acts through another in the set, only its direct part enters.
  population_table: The sizes of the population come from a table.
  population_weights: The sizes of the population are the sums of the survey's weights.
  population_sample: "These samples give them: {samples}."
  redistribution:
    label: Ill-defined causes
    rule: from {sources} to {targets}
    text: >-
      Within each group, deaths under ill-defined ICD-10 codes are shared among other causes in proportion to those
      causes' own deaths, in this order: {rules}. The intervals leave out doubt about these rules.
  years_lost:
    label: Years of life lost
    text: >-
      Each death counts for the years that remain at that age according to {table}, with no discounting or age
      weighting.
    gbd_2019: the GBD 2019 Reference Life Table
    own: the population's own life table
    file: the life table in the file {file}
    open_age: The mean age at death in the open top band is taken as {age}.
  all_causes:
    label: Share of all causes
    text: The attributable count is divided by the count from all causes in the same ages and groups.
  life_table:
    label: Life expectancy
    text: >-
      Chiang's abridged life table is computed twice: with the observed death rates, and with each rate reduced by the
      attributable share of deaths at that age. Rates below the ages of this report stay as they are. Deaths from all
      causes are taken as exact.
  quality:
    table: Deaths with an ill-defined cause
    all_causes: All deaths
    ill_defined: Ill-defined (R00–R99)
    share: Share
    moved: Redistributed
    not_moved: Left in place
    note: As registered, before any redistribution.
    moved_note: The redistributed deaths are those under the codes that the rules name, which need not be R00–R99.
  smoothing:
    label: Smoothing
    text: >-
      A Fay–Herriot model pulls each area's mean relative risk towards that of all areas. The pull is stronger where the
      area's sampling error is large beside the variation between areas. The model does not use which areas are
      neighbours, and its own error is part of the intervals.
  differences:
    label: Differences between areas
    text: >-
      Each area's difference from the overall figure has an interval of its own, in which the errors that the two share
      cancel. There is no adjustment for the number of comparisons.
  indices:
    label: Indices of inequality
    text: >-
      Each level stands at the midpoint of its share of the ranked population, and a line is fitted by least squares,
      weighted by those shares. The slope index is the line's slope. The relative index is its least deprived end
      divided by its most deprived end, and is given only if both are above zero.

references:
  title: References
  methods: Methods
  ratios: Relative risks
  data: Data

inputs:
  title: Data and sample
  surveys: The surveys and their designs
  design: Design
  summaries: Published summaries, with no individual records.
  simple: Individual records, treated as a simple random sample.
  complex: Individual records, with {features}.
  cycles: "{count} cycles are pooled."
  features:
    weight: sampling weights
    strata: strata
    psu: clusters
    fpc: a finite population correction
    replicates: replicate weights
  sample: What became of each survey record
  sample_note: Numbers of records. Each is counted under the first reason that applies.
  burden_accounting: What became of the burden that was read
  burden_accounting_note: Counts, under the survey with which they are paired.
  columns:
    read: Read
    outside_population: Outside the population
    zero_weight: Zero weight
    missing_exposure: Value missing
    unknown_group: Group unknown
    used: Used
    redistributed: Of which redistributed
  ratios: The relative risks and their sources
  ratios_note: As published, with 95% intervals.
  term: Applies to
  source: Source
  value: Value
  per: Per {amount}
  per_unit: Per unit
  per_less: Per {amount} less
  per_doubling: Per doubling
  at: At {amount}
  parameter: "{name} in {formula}"
  linear: linear
  quadratic: a quadratic curve
  formula: the formula
  given_fraction: The attributable fraction itself
  per_tenfold: Per tenfold increase
  exception: In place of the curve
  constant: Constant
  uniform: "{name}, equally likely anywhere in the range in brackets"
  long_curve: At {last}, the last of {count} points from {first}
  no_limits: As published, without intervals.

gather:
  title: GATHER checklist
  lead: >-
    The GATHER statement lists 18 things that a publication of health estimates should report. The table puts each in
    brief. Some need knowledge that only the authors have.
  table: Where this report meets each item
  item: Item
  asks: What to report
  place: Where
  status: Status
  reported: Reported
  to_complete: Authors to complete
  to_supply: Authors to supply
  items:
    1: What was estimated, for whom, where and when
    2: Who paid for the work
    3: How the data were found and obtained
    4: Which data were kept and which were left out
    5: Each data source, with its population, method, years and size
    6: Inputs that may carry an important bias
    7: Other inputs, with their sources
    8: The inputs as usable files, or whom to ask for them
    9: An outline of the analysis
    10: Each step of the analysis, with its formulas
    11: How the candidate models were judged and one was chosen
    12: Checks of the model, and sensitivity analyses
    13: How uncertainty was computed, and what it leaves out
    14: Where to get the code
    15: The estimates as usable files
    16: A measure of each estimate's uncertainty
    17: The results beside other evidence and earlier estimates
    18: The limitations of the estimates

provenance:
  title: Provenance
  lead: >-
    This edition was built with the open-source program burdenflow. Its fingerprint identifies the data, the settings
    and the code behind it. The command “burdenflow verify” checks a copy against the file manifest.json, which lists
    a checksum for every input and output.
  files: >-
    The results are published in full as CSV files in the folder “tables”, which datapackage.json describes. The
    workbook report.xlsx holds the same tables, and the folder “figures” holds each figure with its data.
  untranslated: "{count} texts had no translation, and appear in English."
  edition: This edition
  record: Record
  value: Value
  fingerprint: Fingerprint
  code: Checksum of the code
  seed: Random seed
  versions: Main software
  inputs: The input files
  inputs_note: Checksums are the first 16 digits of the SHA-256; manifest.json has them in full.
  path: File
  source: Source
  licence: Licence
  sha256: Checksum
  graph: The steps that made this edition
  graph_note: Each box is a rule of the workflow. It can use the results of every rule from which arrows lead to it.
  reads: "{rule} reads from {rules}."
  retired: "{count} texts in the publisher's catalogue are no longer used, and were ignored."

workbook:
  contents: Contents
  dictionary: Dictionary
  flags: Flags
  table: Table
  column: Column
  rows: Rows
  meaning: Meaning
  part: "{table} (part)"
  cut: The sheet holds only the {shown} broadest and latest rows. All of them are in {file}.
  left: Too long for a sheet. See {file}.
  reading: >-
    Fractions run from 0 to 1. The level “all” is a total, and the scenario “paf” removes the exposure. An empty cell
    is withheld or does not exist, and the column “flags” says why.
