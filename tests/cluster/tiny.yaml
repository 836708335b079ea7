# A study of very short runs, for trying a profile or an installation from the checkout's folder.
operators: [pmut_1.5, unif_1]
algorithms:
  - rls
  - tests/cluster/own/search.py:restarts
  - {use: tests/cluster/own/search.py:at_most, with: {most: [2, 3]}}  # compiled, and swept
formats: [png]
dicut:
  graphs: [cliques-300, links-600]
  runs: 2
  budgets: [100]
mi:
  k: [10]
  runs: 2
  budgets: [50]
suites:
  own:
    instances:
      - tests/cluster/own/problems.py:coverage
      - tests/cluster/own/problems.py:ring_cut
      - dicut:grid-900
    runs: 2
    budgets: [100]
  fronts:  # with a user's state, data from memory, and records
    instances:
      - {use: tests/cluster/own/problems.py:weighted_ones, with: {k: 6, start: empty}}
      - {use: tests/cluster/own/problems.py:multiples, with: {k: 6, start: empty}}
    solvers: [unif_1, at_most(most=2)]
    measure: hypervolume
    runs: 2
    budgets: [200]
theory:
  operators: [pmut_1.5]
  runs: 2
  onemax:
    n: [10, 20]
  jump:
    n: [10]
    m: [2]
  guarantees:
    n: [8]
    budget: 100
