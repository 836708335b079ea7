"""Puts the workflow's own files into the wheel, where heavytail.bundle finds them."""

from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

BUNDLED = [
    "Snakefile",
    "config/*",
    "envs/*.txt",
    "envs/*.yaml",
    "resources/*",  # its folders hold downloads
    "results/reference/*.json",
    "results/reference/figures/*.png",
    "results/reference/paper/*.csv",
    "results/reference/paper/*.png",
    "results/reference/paper/*.tex",
    "results/reference/tables/*",
    "workflow/Snakefile",
    "workflow/profiles/*/*",
    "workflow/report/**/*",
    "workflow/rules/**/*.smk",
    "workflow/schemas/*.yaml",
]


class Bundle(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return
        root = Path(self.root)
        for pattern in BUNDLED:
            for file in filter(Path.is_file, root.glob(pattern)):
                name = file.relative_to(root).as_posix()
                # Snakemake looks for profiles beside the Snakefile. A wheel cannot hold the checkout's link.
                name = name.replace("workflow/profiles/", "profiles/")
                build_data["force_include"][str(file)] = f"heavytail/bundled/{name}"
