import os
from pathlib import Path

import pytest
import yaml
from hypothesis import settings

from heavytail.runtime import user_code
from tests.forked import run_snakemake

ROOT = Path(__file__).resolve().parents[1]

# Tests' subprocesses use this checkout's package too.
os.environ["PYTHONPATH"] = str(ROOT / "workflow")
# Tests run side by side, and threads of linear algebra would only wait for each other.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def outside_any_job(monkeypatch):
    """A real job has a process of its own, so what it notes of a user's code reaches no other."""
    monkeypatch.setattr(user_code, "_reads", None)
    monkeypatch.setattr(user_code, "_seed", None)


@pytest.fixture(autouse=True)
def compiling_at_once(monkeypatch):
    """Otherwise, the order of the tests would decide which of them try the default's compiled stages."""
    monkeypatch.setattr("heavytail.solving.default.left_in_python", 0)


@pytest.fixture(scope="session")
def mirror():
    """The folder of real data."""
    folder = Path(os.environ.get("HEAVYTAIL_MIRROR", ROOT.parent / "shared" / "data"))
    if not (folder / "graphs").is_dir():
        pytest.skip(f"no real data in {folder}; set HEAVYTAIL_MIRROR to a mirror")
    return folder


@pytest.fixture(scope="session")
def snakemake():
    """Run the workflow in a folder, with settings over the demo's. Standard error joins `.stdout`."""

    def run(folder, *arguments, config=None, root=ROOT, check=True):
        command = [*map(str, arguments), "-s", str(root / "Snakefile")]
        if "--cores" not in arguments:
            command += ["--cores", "2"]
        if config is not None:
            Path(folder, "settings.yaml").write_text(yaml.safe_dump(config), encoding="utf-8")
            command += ["--configfile", "settings.yaml"]
        done = run_snakemake(command, folder)
        assert not check or done.returncode == 0, done.stdout
        return done

    return run
