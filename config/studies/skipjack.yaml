# A simulated stock. The paper gave its recruitment, efforts and first weight only in figures, so these are assumed.
# Its catches, efforts and biomasses are therefore in other units than ours, and only F compares directly.
format_version: 1
kind: production
name: Biases of the production model, on a stock like skipjack
source: A. Fonteneau, Le modèle global et la dynamique du listao

stock:
  seasons: 12
  m: 0.7
  recruits: 1000
  recruit_shares: even
  # 0.5 kg at recruitment and 1 kg a year, in the middle of each month.
  weights:
    - [0.5417, 0.6250, 0.7083, 0.7917, 0.8750, 0.9583, 1.0417, 1.1250, 1.2083, 1.2917, 1.3750, 1.4583]
    - [1.5417, 1.6250, 1.7083, 1.7917, 1.8750, 1.9583, 2.0417, 2.1250, 2.2083, 2.2917, 2.3750, 2.4583]
    - [2.5417, 2.6250, 2.7083, 2.7917, 2.8750, 2.9583, 3.0417, 3.1250, 3.2083, 3.2917, 3.3750, 3.4583]

# Seven steps of three years, from F = 0.1 to 1.6.
catchability: 0.005
effort: [20, 20, 20, 70, 70, 70, 120, 120, 120, 170, 170, 170, 220, 220, 220, 270, 270, 270, 320, 320, 320]
years: [15, 21]
# As in the paper.
biomass: opening

cases:
  constant:
    published:
      15: {msy: [374, 1.3], optimal_effort: [228, 2.2], optimal_biomass: [345, 2.2], optimal_f: [0.86, 3.6]}
      21: {msy: [424, 1.6], optimal_effort: [283, 2.9], optimal_biomass: [319, 1.2], optimal_f: [1.08, 3.4]}
  recruitment:
    recruitment: 1
    published:
      15: {msy: [411, 20.7], optimal_effort: [230, 36.3], optimal_biomass: [369, 18.6], optimal_f: [0.9, 29]}
      21: {msy: [497, 11.9], optimal_effort: [315, 20.7], optimal_biomass: [338, 11.3], optimal_f: [1.18, 18]}
  catchability:
    catchability: 1
    published:
      15: {msy: [362, 60.7], optimal_effort: [236, 204.4], optimal_biomass: [342, 7.9], optimal_f: [0.88, 12.3]}
      21: {msy: [427, 23.7], optimal_effort: [299, 42.3], optimal_biomass: [310, 5.9], optimal_f: [1.26, 9.2]}
  recruitment_effort:
    recruitment: 1
    effort: [1.5, 1, 0.5]
    published:
      15: {msy: [429, 24.5], optimal_effort: [252, 40], optimal_biomass: [360, 20], optimal_f: [0.9, 31]}
      21: {msy: [487, 12.7], optimal_effort: [313, 22.3], optimal_biomass: [333, 12], optimal_f: [1.14, 19.4]}
  catchability_effort:
    catchability: 1
    effort: [1.5, 1, 0.5]
    published:
      15: {optimal_biomass: [312, 12.3], optimal_f: [1.34, 19]}
      21: {msy: [593, 60], optimal_effort: [601, 80], optimal_biomass: [219, 7.2], optimal_f: [1.72, 11.4]}

# The paper's conclusions, in our words. The bounds are ours too: 10% is close, 20% is usable, and 30% is doubtful.
claims:
  - {text: With everything constant the fit to catch rate is close., case: constant, basis: catch_rate, measure: error, at_most: 10}
  - {text: So is the fit to biomass., case: constant, basis: biomass, measure: error, at_most: 10}
  - {text: Varying recruitment leaves the estimate usable., case: recruitment, basis: catch_rate, measure: departure, at_most: 20}
  - {text: But that fit is no longer close., case: recruitment, basis: catch_rate, measure: error, at_least: 10}
  - {text: Varying catchability makes the fit to catch rate doubtful., case: catchability, basis: catch_rate, measure: error, at_least: 30}
  - {text: The fit to biomass then stays usable., case: catchability, basis: biomass, measure: departure, at_most: 20}
  - text: With varying recruitment, effort that follows the catch rate changes little.
    case: recruitment_effort
    against: recruitment
    basis: catch_rate
    measure: departure
    at_most: 20
  - text: With varying catchability, such effort puts the estimate from catch rate far out.
    case: catchability_effort
    basis: catch_rate
    measure: departure
    at_least: 30
  - {text: The fit to biomass stays usable even then., case: catchability_effort, basis: biomass, measure: departure, at_most: 20}
