import logging

import numpy as np
import pytest

from heavytail import Problem, UniformMatroid
from heavytail.core.runfile import read_runs, unfinished_file
from heavytail.errors import HeavytailError
from heavytail.jobs import runs as job
from heavytail.problems.interface import Instance
from heavytail.search.engine import Engine
from heavytail.search.solvers import solver

SETTINGS = {"instance": "ones", "operator": "pmut_1.5", "seed": 1, "n": 50, "runs": 6}
IDENTITY = {"code": "a", "settings": {"solver": "x", "runs": "6"}, "inputs": {"file": "f"}}


def run_batch(engine, settings, path, identity=IDENTITY):
    job.run_batch(engine, settings, path, identity=identity)


class Runner(Engine):
    """Runs OneMax in sevenths, counts its runs, and dies in one of them."""

    def __init__(self, dies_at=None, function=lambda bits: bits.sum() / 7 - 4):
        super().__init__(Instance(50, function), solver(), range(1, 31))
        self.calls, self.dies_at = 0, dies_at

    def run(self, stream):
        self.calls += 1
        if self.calls == self.dies_at:
            raise KeyboardInterrupt
        return super().run(stream)

    def up_to(self, evaluations):
        """A copy, which counts for itself: the start of a run serves only a check."""
        other = super().up_to(evaluations)
        other.dies_at = None
        return other


@pytest.fixture
def interrupted(tmp_path, monkeypatch):
    """The output of a job that died in its fifth run."""
    monkeypatch.setattr(job, "SAVE_EVERY_SECONDS", 0)
    monkeypatch.setattr(job.time, "monotonic", lambda: 0)
    with pytest.raises(KeyboardInterrupt):
        run_batch(Runner(dies_at=5), SETTINGS, tmp_path / "runs.npz")
    assert not (tmp_path / "runs.npz").exists()
    return tmp_path / "runs.npz"


def test_a_job_resumes_from_its_finished_runs(interrupted, tmp_path):
    run_batch(runner := Runner(), SETTINGS, interrupted)
    run_batch(Runner(), SETTINGS, tmp_path / "undisturbed.npz")
    assert runner.calls == 2
    assert interrupted.read_bytes() == (tmp_path / "undisturbed.npz").read_bytes()
    assert not unfinished_file(interrupted).exists()


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"code": "b"}, "its code"),
        ({"settings": {"solver": "y", "runs": "6"}}, "'solver' in its settings"),
        ({"settings": {"runs": "6"}}, "'solver' in its settings"),
        ({"settings": {"solver": "x", "runs": "6", "stop": "z"}}, "'stop' in its settings"),
        ({"inputs": {"file": "g"}}, "'file' in its inputs"),
    ],
)
def test_runs_of_another_job_are_replaced_and_the_log_says_why(interrupted, change, reason, caplog):
    with caplog.at_level(logging.INFO):
        run_batch(runner := Runner(), SETTINGS, interrupted, IDENTITY | change)
    assert runner.calls == 6
    assert f"replacing 4 finished runs: {reason} has changed" in caplog.text


def test_runs_that_no_longer_come_out_the_same_are_replaced_with_a_warning(interrupted, caplog):
    run_batch(runner := Runner(function=lambda bits: bits.sum() / 7 - 3), SETTINGS, interrupted)
    assert runner.calls == 6 and "one of them now comes out differently" in caplog.text


def test_damaged_unfinished_runs_are_repeated(interrupted):
    saved = unfinished_file(interrupted)
    saved.write_bytes(saved.read_bytes()[:-40])
    run_batch(runner := Runner(), SETTINGS, interrupted)
    assert runner.calls == 6


def test_more_runs_extend_the_earlier_ones_and_repeat_none(tmp_path):
    for runs in (2, 6):
        run_batch(Runner(), SETTINGS | {"runs": runs}, tmp_path / f"{runs}.npz")
    few, more = (read_runs(tmp_path / f"{runs}.npz").final for runs in (2, 6))
    np.testing.assert_array_equal(few, more[:2])
    assert len(np.unique(more, axis=0)) == 6

    run_batch(runner := Runner(), SETTINGS, tmp_path / "2.npz")
    assert (runner.calls, (tmp_path / "2.npz").read_bytes()) == (4, (tmp_path / "6.npz").read_bytes())


def test_the_run_file_has_every_improvement(tmp_path):
    run_batch(Runner(), SETTINGS, tmp_path / "runs.npz")
    runs = read_runs(tmp_path / "runs.npz")
    for run, fitness in enumerate(runs.fitness):
        values, firsts = np.unique(fitness, return_index=True)
        np.testing.assert_array_equal(runs.improvements(run), (firsts + 1, values))


def test_a_final_set_that_scores_otherwise_leaves_no_run_file(tmp_path):
    class Lying(Runner):
        def run(self, stream):
            return (found := super().run(stream))._replace(fitness=found.fitness + 1e-3)

    with pytest.raises(HeavytailError, match="from scratch"):
        run_batch(Lying(), SETTINGS, tmp_path / "runs.npz")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("other", "matroid"), [(0, None), (0, UniformMatroid(1)), (0.5, None)])
def test_whole_values_are_stored_exactly_unless_a_run_has_fractions(tmp_path, other, matroid):
    large = 2**60 + 1 if not other else 7
    engine = Engine(Problem(lambda chosen: large if chosen else other, 1, matroid).instance(), solver(), [1])
    run_batch(engine, SETTINGS | {"n": 1, "runs": 12}, tmp_path / "runs.npz")
    runs = read_runs(tmp_path / "runs.npz")
    expected = [large if runs.final_set(run)[0] else other for run in range(12)]
    assert len(set(expected)) == 2
    assert runs.fitness[:, 0].tolist() == [runs.improvements(run)[1].item() for run in range(12)] == expected
