"""The script that every job runs, with its order on standard input and its log files as arguments."""

import gc
import os
import sys
from importlib.util import module_from_spec, spec_from_file_location


def load_package() -> None:
    """Use the package that this file is in, and nothing from beside it: conda has its own libraries."""
    folder = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    spec = spec_from_file_location("heavytail", os.path.join(folder, "__init__.py"))
    assert spec and spec.loader
    sys.modules["heavytail"] = module_from_spec(spec)
    spec.loader.exec_module(sys.modules["heavytail"])
    # Importing numba makes a few hundred thousand objects that never die. Searching them for garbage, during
    # the imports and again at exit, would be a good part of a short job.
    gc.set_threshold(200_000)


if __name__ == "__main__":
    load_package()
    from heavytail.jobs.work import work

    work(sys.stdin.read(), *sys.argv[1:])
    gc.freeze()
