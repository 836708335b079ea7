# The paper's operators against the field's solvers, on the field's instances. See docs/field.md.
study: field
algorithms: [rls, annealing, gsemo, gsemo_pmut_1.5, greedy, double_greedy]
dicut:
  graphs: [paper67_mirrored]
  runs: 30
suites:
  gset:
    instances: [maxcut:G1, maxcut:G6, maxcut:G11, maxcut:G14, maxcut:G18, maxcut:G22,
      maxcut:G27, maxcut:G32, maxcut:G35, maxcut:G39, maxcut:G43, maxcut:G55]
    runs: 30
  coverage:
    instances: [ioh:2100, ioh:2101, ioh:2102, ioh:2103, ioh:2104, ioh:2105, ioh:2106, ioh:2107,
      ioh:2108, ioh:2109, ioh:2110, ioh:2111, ioh:2112, ioh:2113, ioh:2114, ioh:2115,
      ioh:2116, ioh:2117, ioh:2118, ioh:2119, ioh:2120, ioh:2121, ioh:2122, ioh:2123,
      ioh:2124, ioh:2125, ioh:2126, ioh:2127, ioh:2128, ioh:2129, ioh:2130, ioh:2131,
      ioh:2132, ioh:2133, ioh:2134, ioh:2135, ioh:2136, ioh:2137, ioh:2138, ioh:2139]
    runs: 30
mi:
  k: []
theory:
  operators: []
