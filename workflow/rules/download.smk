from heavytail.data import china2019, gset
from heavytail.data.catalog import downloadable
from heavytail.study.paths import DOWNLOADED_DAY, DOWNLOADED_GRAPH

snakemake_internals.limit_resource(workflow, "downloads", SETTINGS["download"]["parallel"])


rule download_graph:
    """A catalog graph that the mirror lacks, as a whole zip archive or from its second source."""
    output:
        archive=DOWNLOADED_GRAPH,
    log:
        f"{LOGS}/download_graph/{{graph}}.log",
    wildcard_constraints:
        graph=any_of(downloadable()),
    retries: 0  # the job itself retries the faults that may pass
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        downloads=1,
    params:
        command=PLAN.download_command,
    shell:
        CALL


use rule download_graph as download_gset with:
    """A Gset graph that the mirror lacks. Its edges are checked when it is read."""
    output:
        graph=gset.DOWNLOADED,
    log:
        f"{LOGS}/download_gset/{{graph}}.log",
    wildcard_constraints:
        graph=any_of(gset.NAMES),


use rule download_graph as download_no2 with:
    """A daily file of china2019 that the mirror lacks, checked against its SHA-256."""
    output:
        table=DOWNLOADED_DAY,
    log:
        f"{LOGS}/download_no2/{{day}}.log",
    wildcard_constraints:
        day=any_of(china2019.checksums()),
