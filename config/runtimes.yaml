# Our run times beside those that three other groups measured. See docs/findings/runtimes.md.
study: runtimes
paper: false
operators: [unif_1, pmut_1.5, fmut_1.5]
algorithms:
  - rls
  - one_plus_lambda_lambda
  - {use: one_plus_lambda_lambda, with: {log_cap: 2}}
  - config/generational.py:generational_gsemo
suites:
  scaling:
    instances:
      - use: onemax
        with:
          n: [16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768, 65536, 131072, 262144]
    solvers: [unif_1, one_plus_lambda_lambda, one_plus_lambda_lambda(log_cap=2)]
    stop: optimum
    runs: 100
    budgets: [20_000_000]
    published: {files: [buzdalov_doerr_2017], unmatched: skip}  # their n goes up to 2^24
  pbo:
    instances:
      - {use: onemax, with: {n: 100}}
      - {use: leadingones, with: {n: 100}}
    solvers: [rls, unif_1, pmut_1.5, fmut_1.5]
    stop: optimum
    runs: 1000
    budgets: [1_000_000]
    published: {files: [pbo_2019]}
  max3sat:
    instances:
      - use: config/max3sat.py:planted
        with: {n: [128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768, 65536]}
    solvers: [unif_1, one_plus_lambda_lambda(log_cap=2)]
    stop: optimum
    runs: 30
    budgets: [20_000_000]
    published: {files: [buzdalov_doerr_2017_max3sat], unmatched: skip}  # their n goes up to 2^20
  fronts:
    instances:
      - {use: oneminmax, with: {n: 100}}
      - {use: lotz, with: {n: 100}}
      - {use: cocz, with: {n: 100}}
    solvers: [generational_gsemo]
    stop: front
    runs: 200
    budgets: [10_000_000]
    published: {files: [ye_gsemo]}
