# The paper's operators against controls and the field's solvers. See docs/findings/field.md.
study: field
paper: false
operators: [fmut_1.5, fmut_2.5, fmut_3.5, pmut_1.5, pmut_2.5, pmut_3.5, unif_1,
  fmut_1.5_redraw, fmut_2.5_redraw, fmut_3.5_redraw, unif_8]
algorithms: [rls, annealing, geometric_annealing, greedy, double_greedy, gsemo, gsemo_unif_1, gsemo_pmut_1.5,
  sliding_window_gsemo, one_plus_lambda_lambda, stagnation_detection, umda]
dicut:
  graphs: [paper67_mirrored]
  # All but the three that take seconds for a run on the larger graphs.
  solvers: [fmut_1.5, fmut_2.5, fmut_3.5, pmut_1.5, pmut_2.5, pmut_3.5, unif_1,
    fmut_1.5_redraw, fmut_2.5_redraw, fmut_3.5_redraw, unif_8,
    rls, annealing, geometric_annealing, greedy, double_greedy, gsemo, gsemo_unif_1,
    one_plus_lambda_lambda, stagnation_detection]
  runs: 20
# No two instances of a suite share a graph, since the tests over instances take them as independent.
suites:
  gset:
    # G6, G18, G22 and G35 have the edges of G1, G14, G27 and G39, with other weights.
    instances: [maxcut:G1, maxcut:G11, maxcut:G14, maxcut:G27, maxcut:G32, maxcut:G39, maxcut:G43, maxcut:G55]
    runs: 20
  coverage:
    instances:
      # The four graphs of Neumann and others: unit, linear and quadratic costs, and a chance constraint.
      - {use: "ioh:2100", with: {start: empty}}
      - {use: "ioh:2105", with: {start: empty}}
      - {use: "ioh:2110", with: {start: empty}}
      - {use: "ioh:2115", with: {start: empty}}
      # The 16 smallest graphs of paper67.
      - {use: "coverage:ca-netscience", with: &limit {k: 10, start: empty}}
      - {use: "coverage:web-polblogs", with: *limit}
      - {use: "coverage:socfb-Caltech36", with: *limit}
      - {use: "coverage:soc-wiki-Vote", with: *limit}
      - {use: "coverage:socfb-Reed98", with: *limit}
      - {use: "coverage:ia-email-univ", with: *limit}
      - {use: "coverage:ia-fb-messages", with: *limit}
      - {use: "coverage:web-google", with: *limit}
      - {use: "coverage:socfb-Haverford76", with: *limit}
      - {use: "coverage:bio-yeast", with: *limit}
      - {use: "coverage:socfb-Simmons81", with: *limit}
      - {use: "coverage:socfb-Swarthmore42", with: *limit}
      - {use: "coverage:ca-CSphd", with: *limit}
      - {use: "coverage:tech-routers-rf", with: *limit}
      - {use: "coverage:socfb-Amherst41", with: *limit}
      - {use: "coverage:socfb-Bowdoin47", with: *limit}
    runs: 20
