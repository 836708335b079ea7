"""`heavytail init`: the files that a user may edit."""

import os
import shutil
from pathlib import Path

from heavytail.bundle import ROOT

EDITABLE = ("config", "profiles")
STUDY = Path("config", "mine.yaml")


def init(folder: Path) -> None:
    """Copy the configs and profiles into a folder. What is there already stays."""
    for name in EDITABLE:
        for source in sorted(filter(Path.is_file, (ROOT / name).rglob("*"))):
            target = folder / source.relative_to(ROOT)
            if os.path.lexists(target):
                print(f"kept   {target}")
                continue
            target.parent.mkdir(parents=True, exist_ok=True)
            # Not the source's mode, which is read-only in some installations.
            shutil.copyfile(source, target)
            if source.read_bytes().startswith(b"#!"):
                target.chmod(target.stat().st_mode | 0o111)
            print(f"wrote  {target}")
    print(f"For a study of your own, edit {STUDY}, and run: heavytail run --cores all --configfile {STUDY}")
