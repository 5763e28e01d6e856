# yaml-language-server: $schema=config.schema.json
#
# A small study that runs as it is: `burdenflow run`. Its data are synthetic and its relative risks are illustrative,
# so none of its results is real. To make it yours, put your files in data/ and work through the five parts below.
# `burdenflow inspect FILE` shows a file's columns, and `burdenflow check` lists what is left to fix.

report:
  title: The burden of body weight and smoking
  language: en # or es

# 1. The survey, with one row for each person: CSV, Excel, Stata, SPSS, SAS or R.
surveys:
  2024:
    files: data/derived/synthetic/survey_2024.csv
    design: {weight: weight, strata: stratum, psu: psu} # the columns of weights, strata and clusters
    variables: # your name for each variable, and where it comes from
      sex: {column: sex, labels: {1: male, 2: female}}
      age: age
      bmi: bmi # if a code means "not known", write {column: bmi, missing: [999]}
      smoking:
        cases: # the first match wins, and no match is missing
          never: ever_smoked == 0
          former: ever_smoked == 1 and smokes_now == 0
          current: smokes_now == 1

# 2. The groups. Results are given for each combination, and people outside them are left out.
groups:
  sex: [female, male]
  age: {breaks: [20, 45, 65]} # 20-44, 45-64 and 65+

# 3. The risk factors, with a published relative risk (rr) and its 95% interval (ci) for each disease.
risks:
  bmi:
    exposure: bmi # one of the variables above
    unit: kg/m²
    reference: 22.5 # the relative risk is 1 up to here,
    cap: 45 # and stops growing here
    outcomes:
      ihd: {rr: 1.3, ci: [1.24, 1.36], per: 5, source: Illustrative value} # for every 5 kg/m²
      diabetes: {rr: 1.8, ci: [1.65, 1.96], per: 5, source: Illustrative value}
  smoking:
    exposure: smoking
    reference: never
    outcomes:
      ihd:
        levels:
          former: {rr: 1.3, ci: [1.18, 1.43]}
          current: {rr: 2.0, ci: [1.75, 2.29]}
        source: Illustrative value

# 4. The deaths, in the columns year, sex, age, outcome, measure and value. Without them you get fractions only.
burden: data/derived/synthetic/burden.csv

# 5. The population, in the columns year, sex, age and value. Without it, rates use the survey's weights.
rates:
  population: data/derived/synthetic/population.csv
