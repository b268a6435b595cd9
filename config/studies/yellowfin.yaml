# The real catch and effort of 1956-1973, and the biology, are from the paper's Tables 1, 2 and 5.
# Its catchabilities survive only as a lost figure, so they are estimated here.
format_version: 1
kind: gears
name: Eastern Atlantic yellowfin, by gear
source: A. Fonteneau, Programme de simulation de la pêcherie d'albacores de l'Atlantique (1975)

stock:
  seasons: 4
  m: 0.8
  recruits: 33000
  # The paper counts the first year of life as age 1, and leaves the first weight blank.
  weights:
    - [1, 1.3, 1.5, 1.8]
    - [2.7, 3.3, 4.5, 5.5]
    - [10.5, 16.2, 20, 25]
    - [30, 35, 40, 45]
    - [50, 58, 65, 70]
    - [76, 82, 88, 94]
    - [99, 100, 100, 100]
    - [100, 100, 100, 100]

fecundity:
  index_1:
    - [0, 0, 0, 0]
    - [0, 0, 0, 0.04]
    - [0.1, 0.2, 0.35, 0.5]
    - [0.6, 0.75, 0.9, 1.1]
    - [1.35, 2, 2.3, 2.6]
    - [2.75, 3.5, 3.8, 4.2]
    - [4.7, 5, 5, 5]
    - [5, 5, 5, 5]
  index_2:
    - [0, 0, 0, 0]
    - [0, 0, 0, 0]
    - [0.1, 0.2, 0.35, 0.5]
    - [0.6, 0.75, 0.9, 1]
    - [1.1, 1.25, 1.35, 1.45]
    - [1.6, 1.75, 1.85, 1.95]
    - [2.1, 2.2, 2.3, 2.6]
    - [2.6, 2.6, 2.6, 2.6]

first_year: 1956
years: 5
error_years: [1966, 1973]

# Effort is in days at sea, and for the longliners in thousand hooks a 5-degree square. Their catch is not tabled.
gears:
  baitboat_jag:
    catchability: {peak_age: 1}
    effort: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 400, 1100, 3000, 5000]
    catch: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1000, 2500, 6200, 11500]
  baitboat_fis:
    catchability: {peak_age: 2}
    effort: [600, 1760, 2500, 4000, 5800, 6200, 9500, 10440, 12700, 11900, 9948, 7822, 7787, 10900, 6900, 7190, 5587, 5024]
    catch: [2550, 7200, 7850, 6300, 16200, 17300, 18800, 22700, 20700, 19500, 19300, 17700, 23000, 16000, 8100, 8400, 8400, 6200]
  medium_seiner:
    catchability: {peak_age: 2.5}
    effort: [0, 0, 0, 0, 0, 0, 0, 296, 1800, 2848, 3841, 4229, 6237, 6229, 7285, 8533, 7908, 9711]
    catch: [0, 0, 0, 0, 0, 0, 0, 600, 4900, 7000, 15250, 18100, 23700, 21800, 18000, 19600, 22600, 21200]
  large_seiner:
    catchability: {peak_age: 3}
    effort: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 620, 2978, 3152, 3069, 5268, 5000]
    catch: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 6200, 22750, 16300, 11750, 24500, 22700]
  longline:
    catchability: {peak_age: 4}
    effort: [0, 22, 58, 94, 130, 150, 250, 300, 380, 435, 200, 205, 265, 415, 460, 450, 450, 450]

groups:
  surface: [baitboat_jag, baitboat_fis, medium_seiner, large_seiner]

scenarios:
  recruitment_a:
    text: Recruitment varies as first estimated.
    recruits: {1966: 30100, 1967: 35300, 1968: 25000, 1969: 62700, 1970: 33300, 1971: 33900, 1972: 32600}
  recruitment_b:
    text: The same, with weaker year classes in 1968 and 1969.
    recruits: {1966: 30100, 1967: 35300, 1968: 20000, 1969: 45700, 1970: 33300, 1971: 33900, 1972: 32600}
  hypothesis_1:
    text: Seiners and longliners grow until 1977, while the FIS baitboats decline.
    effort: &trends
      baitboat_fis: &fis {1974: 90, 1975: 80, 1976: 70, 1977: 60, 1978: 50}
      medium_seiner: &medium {1974: 110, 1975: 120, 1978: 100}
      large_seiner: &growing {1974: 120, 1975: 140, 1976: 160, 1977: 180, 1978: 100}
      longline: &longline {1974: 110, 1978: 100}
  hypothesis_2:
    text: As hypothesis 1, and the JAG baitboats grow too.
    effort: {baitboat_jag: *growing, baitboat_fis: *fis, medium_seiner: *medium, large_seiner: *growing, longline: *longline}
  hypothesis_3:
    text: As hypothesis 1, but the JAG baitboats stop in 1974.
    effort: *trends
    without: {baitboat_jag: 1974}
  hypothesis_4:
    text: As hypothesis 1, had the JAG baitboats never fished.
    effort: *trends
    without: {baitboat_jag: 1970}
  age_limit_12_months: {text: No fish under a year (2.7 kg) is caught from 1974., minimum_age: 1}
  age_limit_18_months: {text: None under 18 months (4.5 kg)., minimum_age: 1.5}
  age_limit_24_months: {text: None under two years (10.5 kg)., minimum_age: 2}
  # The paper's conclusion asks these questions, but gives no figures for them.
  closed_quarter: {text: The first quarter is closed from 1974., closed_seasons: [1]}
  seiner_quotas:
    text: The large seiners have 15 000 t a year, and the medium ones 8 000 days.
    catch_quota: {large_seiner: 15000}
    effort_quota: {medium_seiner: 8000}
  failed_year_class: {text: The recruits of 1974 are a tenth of the usual., recruitment: {1974: 0.1}}

published:
  - {quantity: maximum_catch, of: baitboat_jag, value: 25000, fit: true}
  - {quantity: maximum_catch, of: baitboat_fis, value: 43000, fit: true}
  - {quantity: maximum_catch, of: medium_seiner, value: 55000, fit: true}
  - {quantity: maximum_catch, of: large_seiner, value: 60000, fit: true}
  - {quantity: maximum_catch, of: longline, value: 63000, fit: true}
  - {quantity: catch, of: longline, value: 3000, year: 1977, scenario: hypothesis_1, fit: true}
  - {quantity: effort_at_maximum, of: baitboat_jag, value: 35000}
  - {quantity: effort_at_maximum, of: baitboat_fis, value: 55000}
  - {quantity: effort_at_maximum, of: medium_seiner, value: 37500}
  - {quantity: effort_at_maximum, of: large_seiner, value: 27500}
  - {quantity: effort_at_maximum, of: longline, value: 18000}
  - {quantity: catch, of: surface, value: 45000, equilibrium: true}
  - {quantity: catch, of: surface, value: 52000, scenario: hypothesis_4, equilibrium: true}
  - {quantity: fecundity, of: index_1, value: 19}
  - {quantity: fecundity, of: index_1, value: 12, equilibrium: true}
  - {quantity: fecundity, of: index_1, value: 18, scenario: hypothesis_4, equilibrium: true}
  - {quantity: fecundity, of: index_2, value: 24}
  - {quantity: fecundity, of: index_2, value: 16, equilibrium: true}
  - {quantity: fecundity, of: index_2, value: 23, scenario: hypothesis_4, equilibrium: true}
  - {quantity: catch, of: surface, value: 58000, year: 1974, scenario: hypothesis_1}
  - {quantity: catch, of: surface, value: 50000, year: 1977, scenario: hypothesis_1}
  - {quantity: catch, of: surface, value: 48000, year: 1977, scenario: hypothesis_1, equilibrium: true}
  - {quantity: catch_rate, of: medium_seiner, value: 1.35, year: 1977, scenario: hypothesis_1}
  - {quantity: catch_rate, of: large_seiner, value: 2.2, year: 1977, scenario: hypothesis_1}
  - {quantity: catch, of: surface, value: 50000, year: 1977, scenario: hypothesis_2}
  - {quantity: catch, of: surface, value: 43500, year: 1977, scenario: hypothesis_2, equilibrium: true}
  - {quantity: catch_rate, of: medium_seiner, value: 1.2, year: 1977, scenario: hypothesis_2}
  - {quantity: catch_rate, of: large_seiner, value: 2.3, year: 1977, scenario: hypothesis_2}
  - {quantity: catch, of: surface, value: 56000, year: 1977, scenario: hypothesis_3}
  - {quantity: catch, of: surface, value: 56000, year: 1977, scenario: hypothesis_3, equilibrium: true}
  - {quantity: catch_rate, of: medium_seiner, value: 1.8, year: 1977, scenario: hypothesis_3}
  - {quantity: catch_rate, of: large_seiner, value: 3.2, year: 1977, scenario: hypothesis_3}
  - {quantity: catch, of: surface, value: 58000, year: 1977, scenario: hypothesis_4}
  - {quantity: catch, of: surface, value: 56000, year: 1977, scenario: hypothesis_4, equilibrium: true}
  - {quantity: catch_rate, of: medium_seiner, value: 2.0, year: 1977, scenario: hypothesis_4}
  - {quantity: catch_rate, of: large_seiner, value: 3.4, year: 1977, scenario: hypothesis_4}
  - {quantity: fecundity, of: index_1, value: 10, year: 1977, scenario: hypothesis_1}
  - {quantity: fecundity, of: index_1, value: 9, year: 1977, scenario: hypothesis_2}
  - {quantity: catch_rate, of: medium_seiner, value: 2.4, year: 1977, scenario: age_limit_24_months}
  - {quantity: catch_rate, of: large_seiner, value: 4.7, year: 1977, scenario: age_limit_24_months}
  - {quantity: fecundity, of: index_1, value: 22, year: 1977, scenario: age_limit_24_months, equilibrium: true}
