# PBS, SGE, LSF and others: snakemake --profile profiles/cluster-generic
# Set the scheduler, the account and the queue in site.sh.
executor: cluster-generic
cluster-generic-submit-cmd: submit.sh
cluster-generic-status-cmd: status.sh
cluster-generic-cancel-cmd: cancel.sh
max-status-checks-per-second: 2

# For rules that state no needs of their own. Like theirs, these double with each retry.
default-resources:
  mem_mb: 2000 * 2 ** (attempt - 1)
  runtime: 5 * 2 ** (attempt - 1)

jobs: 100  # submissions in the queue at once
cores: 1  # for each submission: a group runs its jobs in turn, so it needs only the largest one's memory
local-cores: 4
retries: 2
keep-going: true
rerun-incomplete: true
latency-wait: 60
scheduler: greedy

# One submission for each graph, k and instance of a suite, one for each suite's tables, and one for ten figures.
groups:
  prepare_graph: graph_{graph}
  graph_features: graph_{graph}
  find_optimum: graph_{graph}
  store_best_set: graph_{graph}
  run_dicut: graph_{graph}
  run_mi: mi_{k}
  run_suite: suite_{suite}_{instance}
  measure_instance: suite_{suite}_{instance}
  project_suite: tables_{suite}
  measure_gaps: tables_{suite}
  collect_suite_runs: tables_{suite}
  rank_suite: tables_{suite}
  best_of_suite: tables_{suite}
  summarize_suite: tables_{suite}
  typeset_suite: tables_{suite}
  typeset_budget: tables_{suite}
  time_suite: tables_{suite}
  trace_suite: tables_{suite}
  collect_fronts: tables_{suite}
  collect_recorded: tables_{suite}
  sweep_suite: tables_{suite}
  compare_published_times: tables_{suite}
group-components:
  graph_{graph}: 1000
  mi_{k}: 1000
  suite_{suite}_{instance}: 1000
  tables_{suite}: 1000
  figures: 10
