# The study behind results/reference/: the paper's settings on the real data that can be had.
study: real
dicut:
  graphs: [paper67]
  leave_out: [socfb-Indiana, socfb-Texas84, socfb-UF, socfb-UIllinois]  # we could not get these
  runs: 100
extra:
  graphs: [facebook90]
  controls: true
  runs: 30
mi:
  data: china2019
  k: [200, 250, 300, 350, 400, 450, 500, 550, 600, 650, 700, 750, 800, 850]
  runs: 100
theory:
  operators: [cmut_0.5, cyclic, fmut_1.5, fmut_3.5, pmut_1.5, pmut_2.5, pmut_3.5, unif_1, unif_1_plain, unif_1_shift]
  runs: 100
  onemax:
    n: [10, 20, 50, 100, 200, 500, 1000]
  jump:
    n: [20, 50, 100, 1000]
    m: [2, 3, 5, 10, 18, 19]
  guarantees:
    n: [8, 12, 16, 20]
    instances: 2
    budget: 5000
