"""Where the workflow's own files are: in a checkout, or inside the installed package.

`ROOT` is the folder that holds the `Snakefile` and `config/`, and `RESOURCES` is its `resources/`.

>>> from heavytail.bundle import RESOURCES, ROOT
>>> (ROOT / "Snakefile").is_file(), (RESOURCES / "graph_catalog.csv").is_file()
(True, True)
"""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent

ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parents[1]
RESOURCES = ROOT / "resources"

PAPER_DEFAULTS = _PACKAGE / "paper" / "defaults.yaml"
HAS_PAPER = PAPER_DEFAULTS.is_file()  # the tool works without its folders `paper/`
