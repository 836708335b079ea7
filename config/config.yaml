# The demo study, on synthetic data. Every other config is merged over this one; README.md lists all settings.
# The settings after a # are the defaults under `paper: true`. With `paper: false`, they are empty.
study: demo
paper: true
seed: 1
mirror: null
# operators: [fmut_1.5, fmut_2.5, fmut_3.5, pmut_1.5, pmut_2.5, pmut_3.5, unif_1]
formats: [pdf, png]
dicut:
  # graphs: [demo]
  direction: stored
  runs: 10
  budgets: [10000, 100000]
mi:
  data: demo
  # k: [10, 20, 30, 40, 60, 90, 130, 180]
  runs: 10
  budgets: [1000, 2500, 5000]
