# One machine. Snakemake applies this unasked, as profiles/default beside the Snakefile.
# It would overrule any --profile, so it steps aside when a profile or an executor is named.
__use_yte__: true
__definitions__:
  - import os, sys, psutil
  - flags = {argument.partition("=")[0] for argument in sys.argv}

?if not (flags & {"--profile", "--executor", "-e"} or os.environ.get("SNAKEMAKE_PROFILE")):
  rerun-incomplete: true
  scheduler: greedy
  scheduler-subsample: 100  # else each choice of a job looks at the files of thousands
  resources:
    # What the jobs that run at once may ask for together: 80% of this machine's memory.
    mem_mb: ?int(0.8 * psutil.virtual_memory().total / 1e6)
