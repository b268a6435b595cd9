# A simulated stock, assessed by the state-space model. Every setting is described in yearclass's docs/reference/settings.md.
format_version: 1
name: Example pelagic stock
simulated: true

data:
  path: data/pelagic

fbar_ages: [3, 6]

tuning:
  method: sam
  sam:
    config: data/pelagic/model.cfg

forecast:
  average_years: 3
  recruitment: {method: geometric_mean, years: 10}
  interim: {basis: status_quo_f}
