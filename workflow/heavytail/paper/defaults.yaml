# What a study has unless it says `paper: false`: the paper's experiments in small, on synthetic data.
operators: [fmut_1.5, fmut_2.5, fmut_3.5, pmut_1.5, pmut_2.5, pmut_3.5, unif_1]
dicut:
  graphs: [demo]
mi:
  k: [10, 20, 30, 40, 60, 90, 130, 180]
theory:
  operators: [cmut_0.5, cyclic, fmut_1.5, pmut_1.5, pmut_3.5, unif_1, unif_1_plain, unif_1_shift]
