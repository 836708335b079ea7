from typing import TYPE_CHECKING

from heavytail.analysis.latex import gaps_latex, ranks_latex
from heavytail.core.files import atomic_write
from heavytail.jobs.log import job
from heavytail.tables import read_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake.log[0]):
    with atomic_write(snakemake.output.ranks) as file:
        file.write(ranks_latex(read_table(snakemake.input.ranks), snakemake.params.synthetic).encode())
    with atomic_write(snakemake.output.gaps) as file:
        file.write(gaps_latex(read_table(snakemake.input.gaps), snakemake.params.synthetic).encode())
