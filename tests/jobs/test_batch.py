import numpy as np
import pytest

from heavytail.core.runfile import read_runs
from heavytail.jobs import batch
from heavytail.search.ea import run_plain
from heavytail.search.mutation import sampler

SETTINGS = {
    "instance": "ones",
    "operator": "pmut_1.5",
    "seed": 1,
    "n": 50,
    "runs": 6,
    "budgets": [30],
    "code": "a",
}


class Runner:
    """Runs OneMax, counts its calls, and dies at one of them."""

    def __init__(self, dies_at=None):
        self.calls, self.dies_at = 0, dies_at

    def __call__(self, stream, evaluations):
        self.calls += 1
        if self.calls == self.dies_at:
            raise KeyboardInterrupt
        return run_plain(np.sum, 50, sampler("pmut_1.5", 50), stream, evaluations)


@pytest.fixture
def interrupted(tmp_path, monkeypatch):
    """The output of a job that died in its fifth run."""
    monkeypatch.setattr(batch, "SAVE_EVERY_SECONDS", 0)
    monkeypatch.setattr(batch.time, "monotonic", lambda: 0)
    with pytest.raises(KeyboardInterrupt):
        batch.run_batch(Runner(dies_at=5), SETTINGS, tmp_path / "runs.npz")
    assert not (tmp_path / "runs.npz").exists()
    return tmp_path / "runs.npz"


def test_a_job_resumes_from_its_finished_runs(interrupted, tmp_path):
    batch.run_batch(runner := Runner(), SETTINGS, interrupted)
    batch.run_batch(Runner(), SETTINGS, tmp_path / "undisturbed.npz")
    assert runner.calls == 2
    assert interrupted.read_bytes() == (tmp_path / "undisturbed.npz").read_bytes()
    assert not batch.unfinished_file(interrupted).exists()


@pytest.mark.parametrize("change", [{"seed": 2}, {"code": "b"}, {"budgets": [40]}])
def test_runs_made_with_other_settings_are_not_resumed(interrupted, change):
    batch.run_batch(runner := Runner(), SETTINGS | change, interrupted)
    assert runner.calls == 6


def test_damaged_unfinished_runs_are_repeated(interrupted):
    saved = batch.unfinished_file(interrupted)
    saved.write_bytes(saved.read_bytes()[:-40])
    batch.run_batch(runner := Runner(), SETTINGS, interrupted)
    assert runner.calls == 6


def test_more_runs_extend_the_earlier_ones(tmp_path):
    for runs in (2, 6):
        batch.run_batch(Runner(), SETTINGS | {"runs": runs}, tmp_path / f"{runs}.npz")
    few, more = (read_runs(tmp_path / f"{runs}.npz").final for runs in (2, 6))
    np.testing.assert_array_equal(few, more[:2])
    assert len(np.unique(more, axis=0)) == 6
