# A study of your own, to start from. The manual's tutorial adds your own algorithm and data.
study: mine
paper: false
operators: [pmut_1.5, unif_1]
algorithms: [rls]  # or your own, as in mine.py:search
suites:
  first:
    # Or your own, as in maxcut:roads.txt, mi:stations.csv and mine.py:problem.
    instances: [dicut:links-600, dicut:community-800, {use: leadingones, with: {n: 50}}]
    runs: 10
    budgets: [1000, 10000]
