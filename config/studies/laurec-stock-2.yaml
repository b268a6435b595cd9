# A simulated stock, from the paper's Table 2. That misprints b as 0.006; its text has 0.0025.
# Its catchability of 0.1 is in other units: here F is effort / 1000.
format_version: 1
kind: collapse
name: Collapse of a stock of three ages
source: A. Laurec, A. Fonteneau and C. Champagnat, Étude de la stabilité de modèles stochastiques autorégénérants (stock 2)

stock:
  weights: [5, 40, 80]
  # The means of the weights at the start and the end of each age.
  catch_weights: [22.5, 60, 100]
  fecundity: [0, 24, 40]
  m: 1.0
  catchability: 0.001
  curve: {model: ricker, a: 0.45, b: 0.0025}
  spread: {a: 0.2, b: 72}

efforts: [600, 700, 800, 900, 1000, 1100, 1200, 1300, 1400, 1500, 1600, 1700]

cases:
  recruitment: {recruitment: true}
  catchability: {catchability_sd: 0.2}
  both: {recruitment: true, catchability_sd: 0.2}
  # The paper gives no power, so this one is assumed.
  density_dependence: {recruitment: true, catchability_sd: 0.2, density_dependence: 0.2}
  # The paper leaves these two for later. Their values are assumed.
  autocorrelated: {recruitment: true, autocorrelation: 0.5}
  correlated: {recruitment: true, catchability_sd: 0.2, correlation: -0.5}
