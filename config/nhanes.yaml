# yaml-language-server: $schema=config.schema.json
#
# Real exposures from NHANES 2013-2018. Files that are absent from data/nhanes/ are downloaded from CDC. There are no
# checksums, as they could not be confirmed against the publisher. The relative risks are illustrative: replace them
# with those of your own review before you quote a result.
#
# It gives attributable fractions and their gradient by education. For counts, export the deaths yourself, as the last
# lines explain. There are no areas, because NHANES's public files do not say where people live.

report:
  title: Four risk factors in United States adults
  subtitle: NHANES 2013-2018, with illustrative relative risks
  names:
    outcomes: {cirrhosis: liver cirrhosis}
    levels:
      no_diploma: no high school diploma
      high_school: high school
      some_college: some college
      degree: college degree
      former_drinkers: former drinkers
      under_20: under 20 g a day
      from_20: 20 g a day or more
    scenarios:
      one_lower: one BMI point less
      treat_to_140: treating blood pressure to 140
      half_quit: half of smokers quitting
      fifth_less: drinking a fifth less
      all_three: all three policies

surveys:
  2014: &nhanes
    files:
      - path: data/nhanes/DEMO_H.XPT
        url: https://wwwn.cdc.gov/Nchs/Data/Nhanes/Public/2013/DataFiles/DEMO_H.xpt
        source: CDC/NCHS, NHANES 2013-2014
      - path: data/nhanes/BMX_H.XPT
        url: https://wwwn.cdc.gov/Nchs/Data/Nhanes/Public/2013/DataFiles/BMX_H.xpt
        source: CDC/NCHS, NHANES 2013-2014
      - path: data/nhanes/BPX_H.XPT
        url: https://wwwn.cdc.gov/Nchs/Data/Nhanes/Public/2013/DataFiles/BPX_H.xpt
        source: CDC/NCHS, NHANES 2013-2014
      - path: data/nhanes/SMQ_H.XPT
        url: https://wwwn.cdc.gov/Nchs/Data/Nhanes/Public/2013/DataFiles/SMQ_H.xpt
        source: CDC/NCHS, NHANES 2013-2014
    key: SEQN
    design: {weight: WTMEC2YR, strata: SDMVSTRA, psu: SDMVPSU}
    variables: &variables
      sex: {column: RIAGENDR, labels: {1: male, 2: female}}
      age: RIDAGEYR
      education:
        column: DMDEDUC2
        labels: {1: no_diploma, 2: no_diploma, 3: high_school, 4: some_college, 5: degree}
        missing: [7, 9]
      bmi: BMXBMI
      sbp: {formula: "mean(BPXSY1, BPXSY2, BPXSY3, BPXSY4)"}
      smoking:
        cases:
          never: SMQ020 == 2
          former: SMQ020 == 1 and SMQ040 == 3
          current: SMQ020 == 1 and SMQ040 in (1, 2)
  2016:
    <<: *nhanes
    files:
      - path: data/nhanes/DEMO_I.XPT
        url: https://wwwn.cdc.gov/Nchs/Data/Nhanes/Public/2015/DataFiles/DEMO_I.xpt
        source: CDC/NCHS, NHANES 2015-2016
      - path: data/nhanes/BMX_I.XPT
        url: https://wwwn.cdc.gov/Nchs/Data/Nhanes/Public/2015/DataFiles/BMX_I.xpt
        source: CDC/NCHS, NHANES 2015-2016
      - path: data/nhanes/BPX_I.XPT
        url: https://wwwn.cdc.gov/Nchs/Data/Nhanes/Public/2015/DataFiles/BPX_I.xpt
        source: CDC/NCHS, NHANES 2015-2016
      - path: data/nhanes/SMQ_I.XPT
        url: https://wwwn.cdc.gov/Nchs/Data/Nhanes/Public/2015/DataFiles/SMQ_I.xpt
        source: CDC/NCHS, NHANES 2015-2016
  2018:
    <<: *nhanes
    files:
      - path: data/nhanes/DEMO_J.XPT
        url: https://wwwn.cdc.gov/Nchs/Data/Nhanes/Public/2017/DataFiles/DEMO_J.xpt
        source: CDC/NCHS, NHANES 2017-2018
      - path: data/nhanes/BMX_J.XPT
        url: https://wwwn.cdc.gov/Nchs/Data/Nhanes/Public/2017/DataFiles/BMX_J.xpt
        source: CDC/NCHS, NHANES 2017-2018
      - path: data/nhanes/BPX_J.XPT
        url: https://wwwn.cdc.gov/Nchs/Data/Nhanes/Public/2017/DataFiles/BPX_J.xpt
        source: CDC/NCHS, NHANES 2017-2018
      - path: data/nhanes/SMQ_J.XPT
        url: https://wwwn.cdc.gov/Nchs/Data/Nhanes/Public/2017/DataFiles/SMQ_J.xpt
        source: CDC/NCHS, NHANES 2017-2018
      - path: data/nhanes/ALQ_J.XPT
        url: https://wwwn.cdc.gov/Nchs/Data/Nhanes/Public/2017/DataFiles/ALQ_J.xpt
        source: CDC/NCHS, NHANES 2017-2018
    variables:
      <<: *variables
      drinking: # a former drinker has drunk before, but not in the last 12 months
        cases: {never: ALQ111 == 2, former: ALQ121 == 0, current: ALQ121 >= 1 and ALQ121 <= 10}
      days: # of drinking in a year, from "every day" (1) to "once or twice" (10)
        column: ALQ121
        labels: {0: 0, 1: 365, 2: 286, 3: 182, 4: 104, 5: 52, 6: 30, 7: 12, 8: 9, 9: 4.5, 10: 1.5}
        missing: [77, 99]
      drinks: {column: ALQ130, missing: [777, 999]} # on each of those days
      alcohol: {formula: 'ifelse(drinking == "current", days * drinks * 14 / 365, 0)'} # a US drink has 14 g

groups:
  sex: [female, male]
  age: {breaks: [25, 45, 65]}
  education: [no_diploma, high_school, some_college, degree] # from the most deprived to the least
inequality: education

risks:
  bmi:
    exposure: bmi
    unit: kg/m²
    reference: 22.5
    cap: 45
    outcomes:
      diabetes: {rr: 1.8, ci: [1.65, 1.96], per: 5, source: Illustrative value}
      ihd: {rr: 1.3, ci: [1.24, 1.36], per: 5, source: Illustrative value}
    scenarios:
      one_lower: {shift: -1}
  sbp:
    exposure: sbp
    unit: mmHg
    reference: 115
    cap: 200
    outcomes:
      ihd: {rr: 0.8, ci: [0.75, 0.85], per: -10, source: Illustrative value}
    scenarios:
      treat_to_140: {ceiling: 140}
  smoking:
    exposure: smoking
    reference: never
    outcomes:
      ihd:
        source: Illustrative value
        levels:
          former: {rr: 1.3, ci: [1.18, 1.43]}
          current: {rr: 2.0, ci: [1.75, 2.29]}
    scenarios:
      half_quit: {move: {from: current, to: former, share: 0.5}}
  alcohol:
    exposure: alcohol
    years: [2018] # earlier cycles asked other questions
    unit: g/day
    reference: 0
    cap: 100
    # People under-report their drinking. To scale it up to sales, add calibrate: {mean: GRAMS_A_DAY_PER_ADULT}.
    split: {former_drinkers: drinking == "former", under_20: x < 20, from_20: x >= 20}
    outcomes:
      cirrhosis:
        rr: 1.28
        ci: [1.22, 1.34]
        per: 10
        except: {for: {drinking: former}, rr: 2.5, ci: [1.8, 3.47]}
        source: Illustrative value
    scenarios:
      fifth_less: {scale: 0.8}

joint:
  combined:
    risks: [bmi, sbp, smoking]
    mediation:
      - {risk: bmi, through: sbp, outcome: ihd, share: 0.3}
    scenarios:
      all_three: {bmi: one_lower, sbp: treat_to_140, smoking: half_quit}

# For attributable deaths and years of life lost, export each cause from CDC WONDER's "Underlying Cause of Death" for
# 2014, 2016 and 2018. Group it by year, sex and five-year age group, and show zero and suppressed values. Then take the
# "# " off these lines.
#
# burden:
#   - {file: data/wonder/ihd.txt, outcome: ihd} # I20-I25
#   - {file: data/wonder/diabetes.txt, outcome: diabetes} # E10-E14
#   - {file: data/wonder/cirrhosis.txt, outcome: cirrhosis} # K70, K73 and K74
# years_lost: {table: gbd_2019} # IHME's terms allow non-commercial use only
