# A simulated stock. Every setting is described in yearclass's docs/reference/settings.md.
format_version: 1
name: Example stock
simulated: true

data:
  path: data/example
  plus_group: 10

# Last year's assessment, as written by `yearclass archive`. The sheet then says why the advice changed.
previous: data/example/previous.zip

fbar_ages: [3, 6]

tuning:
  method: xsa
  xsa:
    plateau_age: 6

forecast:
  average_years: 3
  recruitment: {method: geometric_mean, years: 10}
  interim: {basis: status_quo_f}   # or {basis: catch, value: TONNES}

# The growth curve is the simulation's. The mesh, its selection and the fecundities are invented, to show what they add.
growth: {k: 0.24, t0: -0.4, linf: 70}
gears:
  Trawl: {mesh: 100, l50: 36, selection_range: 12}
  Gillnet: {}
equilibrium:
  fecundity: [0, 80000, 200000, 360000, 520000, 680000, 820000, 950000, 1050000, 1150000]

fleets:
  scenarios:
    No gillnets: {text: Had there been no gillnets since 2015., without: {Gillnet: 2015}}
    Less trawling: {text: Trawl effort falls by half in two steps., effort: {Trawl: {2027: 75, 2028: 50}}}
    Minimum age: {text: No fish under age 3 is caught from 2027., minimum_age: 3, start: 2027}
    Winter closure: {text: The first quarter is closed from 2027., closed_seasons: [1], start: 2027}
    Trawl quota: {text: Trawls stop at 15 000 t from 2027., catch_quota: {Trawl: 15000}, start: 2027}

advice:
  # Invented too, but for the last advice, which is the previous archive's.
  history:
    2024: {advice: 36000, tac: 44000}
    2025: {advice: 35000, tac: 39000}
    2026: {advice: 34273, tac: 34000}

# A small test of the rule, with XSA refitted every year. For real advice, keep the default 1 000 replicates and 20 years.
closed_loop:
  replicates: 100
  years: 15
  catch_error: 0.1
  rules:
    advice: {}
    fixed_tac: {catch: 34000}
  grid: {target_f: [0.25, 0.35, 0.45, 0.55], trigger: [0, 130000, 250000]}
  chosen: advice
  robustness:
    poor_recruits: {recruitment_failure: {years: 5, factor: 0.2}}
