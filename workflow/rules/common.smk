import atexit
import gc
import sys
from importlib.util import find_spec
from pathlib import Path

import snakemake

# Snakemake's imports leave very many objects that never die. Searching them for garbage is a fifth of an idle run.
gc.freeze()
atexit.register(gc.freeze)

WORKFLOW = Path(str(workflow.current_basedir)).resolve().parent

# In a checkout, this Snakefile and its jobs use the package beside them, whatever else is installed.
if (WORKFLOW / "heavytail").is_dir():
    sys.path.insert(0, str(WORKFLOW))

if not find_spec("heavytail"):
    raise WorkflowError(
        "Used by its address, this workflow needs its package: pip install git+<that repository>"
    )

from heavytail.reporting.ending import end_interrupts_without_trace

end_interrupts_without_trace()  # before the slow imports

from heavytail.bundle import HAS_PAPER, ROOT
from heavytail.runtime import snakemake_internals
from heavytail.study.calls import Caller, any_of, needing, or_stop
from heavytail.study.from_snakemake import written_config
from heavytail.study.suite import Suite

if HAS_PAPER:
    from heavytail.paper.plan import PaperPlan as Plan
else:
    from heavytail.study.plan import Plan

USES_CONDA = snakemake_internals.uses_conda(workflow)
ENVIRONMENT = str(ROOT / "envs" / "environment.yaml")
CALL = "{params.command} {log:q}"

call = Caller("python" if USES_CONDA else sys.executable, lambda: snakemake_internals.goes_by_dates(workflow))
PLAN = or_stop(Plan)(or_stop(written_config)(config, workflow.configfiles, workflow, snakemake), call)
SETTINGS = PLAN.settings
RESULTS, PREPARED, RUNS, TABLES, FIGURES, REPORT, LOGS, BENCHMARKS = PLAN.paths


wildcard_constraints:
    budget=r"\d+",
    data=r"[\w.-]+",
    ext="pdf|png|svg",
    graph=r"[\w.-]+",
    instance=r"[\w.-]+",
    operator=r"[\w.-]+",
    suite=any_of(PLAN.suites),
