# A simulated stock. Every setting is described in yearclass's docs/settings.md.
format_version: 1
name: Example stock
simulated: true

data:
  path: data/example
  plus_group: 10

fbar_ages: [3, 6]

tuning:
  method: xsa
  xsa:
    plateau_age: 6

forecast:
  average_years: 3
  recruitment: {method: geometric_mean, years: 10}
  interim: {basis: status_quo_f}   # or {basis: catch, value: TONNES}
