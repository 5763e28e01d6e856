# yaml-language-server: $schema=config.schema.json
#
# Three surveys, with the estimators side by side, a mediated risk, DALYs with limits, and a contingency analysis.
# The surveys and deaths are synthetic, and most relative risks are illustrative, so none of its results is real.

report:
  title: The burden of sugary drinks, body weight and smoking
  subtitle: Adults aged 20 and over in a synthetic country, 2020 to 2024
  institute: Example Institute of Public Health
  edition: Example edition
  language: en # or es
  names: # how the report words the keys below, as in the middle of a sentence
    scenarios:
      halve: halving sugary drinks
      one_lower: one BMI point less
      half_quit: half of smokers quitting
      all_three: all three policies

surveys:
  2020: &survey # later years repeat all of this with <<: *survey
    files: [data/derived/synthetic/survey_2020.csv] # for several files, add key: the column that joins them
    design: {weight: weight, strata: stratum, psu: psu}
    variables:
      sex: {column: sex, labels: {1: male, 2: female}}
      age: age
      ssb_ml: {column: ssb_ml, missing: [9999]}
      ssb: {formula: ssb_ml / 336} # in servings, the unit of its relative risk
      bmi: bmi
      smoking:
        cases: # the first match wins, and no match is missing
          never: ever_smoked == 0
          former: ever_smoked == 1 and smokes_now == 0
          current: smokes_now == 1
      hypertension: hypertension
  2022:
    <<: *survey
    files: [data/derived/synthetic/survey_2022.csv]
  2024:
    <<: *survey
    files: [data/derived/synthetic/survey_2024.csv]

groups: # results are given for every combination; any other value is outside the population
  sex: [female, male]
  age: {breaks: [20, 45, 65]} # 20-44, 45-64 and 65+

risks:
  ssb:
    exposure: ssb
    unit: servings/day
    reference: 0 # the exposure at which the relative risk is 1
    outcomes:
      diabetes: {rr: 1.27, ci: [1.16, 1.38], per: 1, source: "Stern et al. 2019, as quoted by Chan et al. 2022"}
    scenarios: # scale, shift, ceiling, floor, move or formula; removing the risk (paf) is always there
      halve: {scale: 0.5}
  bmi:
    exposure: bmi
    unit: kg/m²
    reference: 22.5
    cap: 45 # the relative risk stops growing here
    outcomes:
      diabetes: {rr: 1.8, ci: [1.65, 1.96], per: 5, source: Illustrative value}
      ihd:
        per: 5
        source: Illustrative value
        rows: # ratios by age; a file can hold them too
          - {for: {age: 20-64}, rr: 1.4, ci: [1.3, 1.51]}
          - {for: {age: 65+}, rr: 1.2, ci: [1.14, 1.26]}
      stroke: {rr: 1.2, ci: [1.14, 1.26], per: 5, source: Illustrative value}
    scenarios:
      one_lower: {shift: -1}
  smoking:
    exposure: smoking
    reference: never
    outcomes:
      ihd:
        source: Illustrative value
        levels:
          former: {rr: 1.3, ci: [1.18, 1.43]}
          current: {rr: 2.0, ci: [1.75, 2.29]}
      stroke:
        source: Illustrative value
        levels:
          former: {rr: 1.15, ci: [1.03, 1.28]}
          current: {rr: 1.6, ci: [1.4, 1.83]}
    scenarios:
      half_quit: {move: {from: current, to: former, share: 0.5}}

joint: # risks that overlap in the same people, so that their burdens do not simply add up
  combined:
    risks: [ssb, bmi, smoking]
    mediation:
      - {risk: ssb, through: bmi, outcome: diabetes, share: 0.3}
    scenarios:
      all_three: {ssb: halve, bmi: one_lower, smoking: half_quit}

methods: [empirical, approximate, standard, mixture] # also kernel, huber and bounds
interval: {method: mover_skew, level: 0.95}

burden: # year, outcome, measure, the groups and value; or a CDC WONDER or GBD export as downloaded
  - file: data/derived/synthetic/burden.csv
rates:
  population: data/derived/synthetic/population.csv # without it, the survey's weights give the population

contingency: # for a disease that the survey itself measures
  obesity_and_hypertension: {exposed: bmi >= 30, case: hypertension == 1, adjust_for: [age]}

seed: 1
