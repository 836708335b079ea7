# How the Snakemake workflow catalog presents this workflow.
usage:
  mandatory-flags:
    desc: >-
      The rules need this repository's Python package beside Snakemake. Install it first, at the tag or branch
      that you deployed: `pip install git+<repository>@<tag>`.
    flags: ""
  software-stack-deployment:
    conda: true
    apptainer: false
    apptainer+conda: false
  report: true
