# A simulated stock, from the paper's Table 1. Its catchability of 0.1 is in other units: here F is effort / 1000.
format_version: 1
kind: collapse
name: Collapse of a stock of eight ages
source: A. Laurec, A. Fonteneau and C. Champagnat, Étude de la stabilité de modèles stochastiques autorégénérants (stock 1)

stock:
  weights: [1, 2.7, 10.5, 30, 50, 76, 99, 100]
  # The means of the weights at the start and the end of each age.
  catch_weights: [1.85, 6.6, 20.25, 40, 63, 87.5, 99.5, 100]
  fecundity: [0, 0, 6, 20, 50, 60, 60, 60]
  m: 0.7
  catchability: 0.001
  curve: {model: ricker, a: 1.47, b: 0.006}
  spread: {a: 0.2, b: 30}

efforts: [400, 500, 550, 600, 650, 700, 750, 800, 850, 900, 950]

cases:
  recruitment: {recruitment: true}
  catchability: {catchability_sd: 0.2}
  both: {recruitment: true, catchability_sd: 0.2}
  # The paper gives c. This a keeps the critical effort.
  depensation:
    recruitment: true
    curve: &depensatory {model: depensatory, a: 4.2366, b: 0.006, c: 0.01}
  depensation_both: {recruitment: true, catchability_sd: 0.2, curve: *depensatory}
  # The paper gives no power, so this one is assumed.
  density_dependence: {recruitment: true, catchability_sd: 0.2, density_dependence: 0.2}
  # The paper leaves these two for later. Their values are assumed.
  autocorrelated: {recruitment: true, autocorrelation: 0.5}
  correlated: {recruitment: true, catchability_sd: 0.2, correlation: -0.5}
